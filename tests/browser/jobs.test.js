// The three jobs from end to end, and what every screen owes its user.
import assert from "node:assert/strict";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { open } from "./workbench.js";

const FINDING = "Nonfiling mismatch";

test("auditing: from a dropped file to a finding, its record, its fix and back", async (t) => {
  const { page, folder, click, see, count, go } = await open(t, { isEmpty: true });
  await see("Drop a file here");
  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], "catalog.mrk"));
    return transfer;
  }, readFileSync(join(folder, "catalog.mrk"), "utf8"));
  await page.dispatchEvent("main", "drop", { dataTransfer });
  await see("11 records read; would be: 11 added");
  assert.ok(!existsSync(join(folder, "catalog.db")));
  await click("button", "Commit this load");
  await click("link", "See their health");
  await click("button", "Show all");
  await click("link", /1 record with nonfiling-mismatch/);
  await click("link", "The harbour lights. A history.");
  await click("button", FINDING);
  await page.getByRole("complementary").getByText("Usual fix").waitFor();
  await page.getByRole("listitem").filter({ hasText: FINDING }).getByRole("link", { name: "Fix…" }).click();
  assert.equal(await page.locator("ins mark").innerText(), "4");
  assert.equal(count("records flagged nonfiling-mismatch"), 1);
  await click("button", "Apply to 1 record");
  await see("Done.");
  assert.equal(count("records flagged nonfiling-mismatch"), 0);
  await go("History");
  await click("link", "edit");
  await click("button", "Undo…");
  await click("button", "Undo batch 2");
  await see("Undone. 0 records removed, 1 restored.");
  assert.equal(count("records flagged nonfiling-mismatch"), 1);
});

test("loading: keys, protected fields, each fate, the rejects, and a recipe", async (t) => {
  const { page, click, see, count, go, choose, downloaded } = await open(t);
  await go("Load");
  await choose("Choose files…", "vendor.mrk");
  await click("button", "Match by 001");
  await page.getByLabel("Keep these stored fields").fill("590,9XX\n856 where $u contains \"proxy\"");
  await click("button", "Preview the load");
  await see("would be: 1 added, 1 replaced, 1 deleted");
  await see("marcsift import catalog.db vendor.mrk --match 001 --protect 590,9XX");
  await click("button", "Replaced 1");
  await page.locator("ins", { hasText: "9781861972712" }).waitFor();
  await page.getByText("More options").click();
  await page.getByLabel("Set aside what").fill('records where 001 = "ex0012"');
  assert.equal(await page.getByRole("button", { name: "Commit this load" }).count(), 0);
  assert.match(await downloaded(() => click("button", "Save as a recipe")), /^match = \["001"\]\nprotect = \["590,9XX","856 where/);
  await click("button", "Preview the load");
  await click("button", "Commit this load");
  assert.match(await downloaded(() => click("link", "Download the 1 reject")), /=001 {2}ex0012/);
  assert.deepEqual([count("records"), count('records in batch 2 and 856$u contains "proxy"')], [10, 1]);
  await page.getByLabel("vendor.mrk").check();
  await choose("Use a recipe…", "vendor.toml");
  await page.waitForFunction(() => document.querySelector("[name=match]").value === "oclc, 001");
  await click("button", "Preview the load");
  await see("this file was already loaded");
  await page.getByLabel("--again").check();
  await click("button", "Preview the load");
  await see("--add '949 ##$aebook'");
});

test("exporting: a survey, its row, columns, order, Back, and downloads", async (t) => {
  const { page, click, see, go, marcsift, downloaded, origin } = await open(t);
  await go("Ask");
  const box = page.getByRole("textbox", { name: "Question" });
  const asked = (question) => page.waitForFunction((text) => document.querySelector("textarea").value === text && document.querySelector(".command"), question);
  await box.fill("count records by language");
  await box.press("Enter");
  await see("read as: records count by language");
  await page.getByRole("cell", { name: "eng" }).click();
  await asked('records where language = "eng"');
  await click("button", "title");
  await asked('records where language = "eng" sort by title');
  await page.getByText("Columns", { exact: true }).click();
  for (const name of ["id", "fields"]) await page.getByRole("checkbox", { name, exact: true }).uncheck();
  await page.getByLabel("Add", { exact: true }).fill("isbn");
  await page.keyboard.press("Enter");
  const question = 'records where language = "eng" show 001, title, isbn sort by title';
  await asked(question);
  await page.getByText("Download", { exact: true }).click();
  await page.getByLabel("These rows, as").selectOption("tsv");
  assert.equal((await downloaded(() => click("button", "Download rows"))).trim(), marcsift("query", "catalog.db", question, "--format", "tsv"));
  await page.getByText("Download", { exact: true }).click();
  await page.getByLabel("The whole records, as").selectOption("mrk");
  assert.equal((await downloaded(() => click("button", "Download records"))).trim(), marcsift("export", "catalog.db", question, "--format", "mrk"));
  const bookmark = page.url();
  assert.ok(bookmark.startsWith(`${origin}/#/ask?q=`));
  await page.goBack();
  await asked('records where language = "eng" sort by title');
  const other = await page.context().newPage();
  await other.goto(bookmark);
  await other.getByRole("columnheader", { name: "isbn" }).waitFor();
});

test("by keyboard: completion, a mistake in place, pages, and an edit by hand", async (t) => {
  const { page, see, count, origin } = await open(t);
  const { keyboard } = page;
  const tabTo = async (name) => {
    for (let presses = 0; !(await page.evaluate((text) => document.activeElement.textContent.startsWith(text) && document.activeElement.matches("a, button"), name)); ++presses) {
      assert.ok(presses < 200, `Tab does not reach ${name}`);
      await keyboard.press("Tab");
    }
    await keyboard.press("Enter");
  };
  await page.goto(`${origin}/#/ask`);
  await page.locator("textarea:focus").waitFor();
  await keyboard.type("all XXX withou");
  await page.getByRole("option", { name: "without" }).waitFor();
  await keyboard.press("Tab");
  await keyboard.type(" $x show tga");
  assert.equal(await page.locator(".typing .mistake").textContent(), "tga");
  for (let presses = 0; presses < " show tga".length; ++presses) await keyboard.press("Backspace");
  await keyboard.press("Enter");
  await see(`${count("all XXX without $x")} fields`);
  await tabTo("Next");
  await see("51–100");
  await tabTo("‹ Previous");
  await see(/^1–50/);
  await tabTo("Counting seals");
  await page.getByRole("table", { name: "Fields" }).waitFor();
  await tabTo("(XxHbr)ex0002");
  await see("001 ex0002");
  await tabTo("Edit");
  await page.locator("textarea:focus").waitFor();
  await keyboard.press("Control+End");
  await keyboard.type("\n590 ## $a Bound.");
  await tabTo("Preview");
  await see("1 would be changed");
  await tabTo("Apply");
  await see("Changed by batch 2");
  assert.equal(count('records where 001 = "ex0002" and 590$a = "Bound."'), 1);
});

test("a command beside it is noticed, and outdates a preview", async (t) => {
  const { page, click, see, count, go, marcsift } = await open(t);
  await see("11 records");
  marcsift("import", "catalog.db", "book.mrk");
  await see("12 records");
  await go("Change");
  await page.getByLabel("Tag", { exact: true }).fill("650");
  await page.getByLabel("Which ones").selectOption("whose subfield is");
  await page.getByLabel("Subfield", { exact: true }).fill("2");
  await page.getByLabel("Exactly").fill("fast");
  await page.getByLabel(/^Then/).selectOption("delete the field");
  await click("button", "Preview");
  await see("marcsift edit catalog.db 'all 650 where $2 = \"fast\" then delete field'");
  marcsift("undo", "catalog.db", "2");
  await see("The store has changed since this preview.");
  assert.equal(await page.getByRole("button", { name: "Apply" }).count(), 0);
  await click("button", "Preview again");
  await click("button", "Apply to 1 record");
  await see("Done.");
  assert.equal(count('all 650 where $2 = "fast"'), 0);
});

test("a record's text stays text, in any script, and only web addresses are links", async (t) => {
  const { page, folder, click, see, marcsift, ask, go } = await open(t);
  const markup = "<img src=x onerror=document.title='ran'><b>bold</b>";
  writeFileSync(join(folder, "odd.mrk"), `=LDR  00000nam a2200000 i 4500\n=001  ${markup}\n=100  1\\$6880-02$aAgnon\n=245  10$6880-01$a${markup}\n`
    + "=856  40$ujavascript:alert(1)$udata:text/html,x$ufile:///etc/hosts$uhttps://example.org/a\n=880  1\\$6100-02/(2/r$aעגנון\n=880  10$6245-01/(3/r$aكتاب الحيوان /$cالجاحظ.\n");
  marcsift("import", "catalog.db", "odd.mrk", "--name", markup);
  const isInert = async () => assert.equal(await page.locator("main img, main b:text-is('bold')").count(), 0);
  await ask("records in batch 2");
  await isInert();
  await click("link", markup);
  await page.getByRole("row").filter({ hasText: "Title statement" }).locator("[dir=rtl]", { hasText: "كتاب الحيوان" }).waitFor();
  await page.getByRole("row").filter({ hasText: "Agnon" }).locator("[dir=rtl]", { hasText: "עגנון" }).waitFor();
  assert.deepEqual(await page.locator("main a:not([href^='#'])").evaluateAll((links) => links.map((link) => link.href)), ["https://example.org/a"]);
  await isInert();
  await click("button", "Edit");
  await click("button", "Preview");
  await see("1 record selected; 1 unchanged");
  await go("History");
  await click("link", markup);
  await see("Its fields");
  await isInert();
});

test("without the token it shows no data, and says so", async (t) => {
  const { page, origin } = await open(t);
  const stranger = await page.context().browser().newPage();
  await stranger.goto(`${origin}/?token=${"0".repeat(32)}#/ask?q=records`);
  await stranger.getByText("does not have the workbench's token").waitFor();
  assert.equal(await stranger.locator("main").innerText(), "");
  await stranger.close();
});

test("read-only previews, and offers no way to apply", async (t) => {
  const { page, click, see } = await open(t, { options: ["--read-only"] });
  await click("link", "Preview all safe fixes…");
  await see("The workbench is read-only");
  assert.equal(await page.getByRole("button", { name: "Apply" }).count(), 0);
});

for (const colorScheme of ["light", "dark"]) {
  test(`every screen has labels and contrast, in ${colorScheme}`, async (t) => {
    const { page, origin, click, see, assertAccessible } = await open(t, { context: { colorScheme }, options: ["vendor.mrk"] });
    await click("button", "Preview the load");
    await page.getByText("More options").click();
    await see("Record 1 of");
    await assertAccessible();
    for (const [place, sign] of [["health", "Most worth fixing"], ["ask", "Or start from"], ["ask?q=all+650+count+by+$a", "In a terminal"], ["ask?q=recrods", "did you mean"],
      ["record?id=10", "Came with"], ["change", "Or preview a ready change"], ["change?ready=series", "Before and after"], ["history", "Files and options"], ["history?batch=1", "Its fields"]]) {
      await page.goto(`${origin}/#/${place}`);
      await see(sign);
      await assertAccessible();
    }
  });
}
