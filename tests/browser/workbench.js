// Starts a workbench on the loopback address, and a headless Chromium on it.
import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { after, before } from "node:test";
import axe from "axe-core";
import { chromium } from "playwright-core";

const ROOT = resolve(import.meta.dirname, "../..");
const PROGRAM = resolve(ROOT, process.env.BUILD_DIR ?? "build", "marcsift");

let browser;
before(async () => {
  const executablePath = process.env.CHROMIUM ?? execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim();
  browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
});
after(() => browser.close());

// The test fails if the page throws, breaks its policy, or asks any other server for anything.
export async function open(test, { isEmpty = false, options = [], context = {} } = {}) {
  const folder = mkdtempSync(join(tmpdir(), "marcsift-browser-"));
  cpSync(join(ROOT, "examples"), folder, { recursive: true });
  const marcsift = (...words) => execFileSync(PROGRAM, [...words, "-q"], { cwd: folder, encoding: "utf8" }).trim();
  if (!isEmpty) marcsift("import", "catalog.db", "catalog.mrk");
  const server = spawn(PROGRAM, ["serve", "catalog.db", "--port", "0", "--no-browser", "-q", ...options], { cwd: folder, stdio: ["ignore", "pipe", "inherit"] });
  const ended = once(server, "exit");
  const window = await browser.newContext({ viewport: { width: 1280, height: 900 }, ...context });
  const troubles = [];
  test.after(async () => {
    await window.close();
    server.kill();
    const [status] = await ended;
    rmSync(folder, { recursive: true });
    assert.deepEqual([status, ...troubles], [0]);
  });
  const [address] = await once(createInterface(server.stdout), "line");
  const { origin } = new URL(address);
  const page = await window.newPage();
  page.setDefaultTimeout(60_000);
  page.on("pageerror", (error) => troubles.push(error.stack));
  page.on("console", (message) => /Content Security Policy|Trusted/.test(message.text()) && troubles.push(message.text()));
  page.on("request", (request) => new URL(request.url()).origin !== origin && troubles.push(request.url()));
  await page.goto(address);
  await page.locator("h1").waitFor();

  const click = (role, name) => page.getByRole(role, { name }).first().click();
  return {
    page, folder, origin, server, marcsift, click,
    count: (question) => Number(marcsift("query", "catalog.db", question, "--count")),
    see: (text) => page.getByText(text).first().waitFor(),
    go: (place) => page.getByRole("navigation", { name: "Places" }).getByRole("link", { name: place }).click(),
    async ask(question) {
      await page.goto(`${origin}/#/ask?${new URLSearchParams({ q: question })}`);
      await page.getByRole("button", { name: "Copy the command" }).waitFor();
    },
    async choose(button, ...names) {
      const [chooser] = await Promise.all([page.waitForEvent("filechooser"), click("button", button)]);
      await chooser.setFiles(names.map((name) => join(folder, name)));
    },
    async downloaded(start) {
      const [download] = await Promise.all([page.waitForEvent("download"), start()]);
      return readFileSync(await download.path(), "utf8");
    },
    async assertAccessible() {
      await page.evaluate(axe.source);
      const { violations } = await page.evaluate(() => globalThis.axe.run({ preload: false }));
      assert.deepEqual(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html} ${nodes[0].failureSummary}`), []);
    },
  };
}
