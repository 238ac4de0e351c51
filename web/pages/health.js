// The catalog's health. Every bar and finding leads to its records.
import { button, el, fill, form, labelled, menu, select } from "./dom.js";
import { commandLine, withCode } from "./messages.js";
import { addressOf, batchLink, questionLink } from "./places.js";
import { applyBar } from "./preview.js";
import { choices, onStoreChange, status } from "./store.js";
import { counted, findingsPhrase, inWords, percent, withCommas } from "./wording.js";
import { download, run, uploadButton } from "./work.js";

const PROBLEMS_SHOWN_FIRST = 6;

/** @type {Record<string, string>} */
const HEALTH_LABELS = { clean: "Clean", notice: "Notices", warning: "Warnings", error: "Errors" };

// Counting takes a second or more in a large store, and Back should not.
/** @type {{key: string, health: Health} | undefined} */
let latest;

/**
 * @param {HTMLElement} element
 * @param {number} share
 */
function withWidth(element, share) {
  element.style.width = `${100 * share}%`;
  return element;
}

/** @param {Health} health */
function overall({ health, records }) {
  const link = (/** @type {Bar} */ bar) => ({ href: addressOf("ask", { q: bar.question }), class: bar.label });
  return el("div", { class: "card" },
    el("div", { class: "stack", "aria-hidden": "true" }, health.map((bar) => bar.records > 0 && withWidth(el("a", { ...link(bar), tabindex: -1 }), bar.records / records))),
    el("ul", { class: "legend", "aria-label": "Records by their gravest finding" }, health.map((bar) =>
      el("li", {}, el("a", link(bar), `${HEALTH_LABELS[bar.label]} `, el("b", {}, withCommas(bar.records)), " ", el("small", {}, percent(bar.records, records)))))));
}

/** @param {Problem} problem */
function problemItem(problem) {
  const place = problem.tag === "LDR" ? "the leader" : problem.tag && [el("code", {}, problem.tag), ` ${problem.tag_name}`];
  const named = `${problem.rule} in ${problem.tag || "several fields"}`;
  const action = { none: "Change…", some: "Fix some…", all: "Fix…" }[problem.fixes];
  return el("li", {},
    el("details", {},
      el("summary", {}, el("b", {}, inWords(problem.rule)), " in ", place || "several fields", " ", el("span", { class: `badge ${problem.severity}` }, problem.severity),
        el("small", {}, "For example: ", problem.example)),
      el("p", {}, withCode(problem.explanation || "This is a house rule.")),
      problem.usual_fix && el("p", {}, el("b", {}, "Usual fix. "), withCode(problem.usual_fix))),
    questionLink(problem.question, counted(problem.records, "record"), el("span", { class: "unseen" }, ` with ${named}`)),
    el("a", { class: problem.fixes === "none" ? "button" : "button fix", href: addressOf("change", { c: problem.change }) }, action, el("span", { class: "unseen" }, ` ${named}`)));
}

/** @param {Health} health */
function problems({ problems: all, safe_fixes }) {
  if (all.length === 0) return el("p", { class: "message clean" }, "Every record is clean.");
  const list = el("ol", { class: "card problems" }, all.slice(0, PROBLEMS_SHOWN_FIRST).map(problemItem));
  const more = button(`Show all ${all.length}`, () => {
    fill(list, all.map(problemItem)).children[PROBLEMS_SHOWN_FIRST]?.querySelector("summary")?.focus();
    more.remove();
  });
  return [
    el("div", { class: "toolbar" }, el("h2", {}, "Most worth fixing"), safe_fixes && el("a", { class: "button fix", href: addressOf("change", { c: safe_fixes }) }, "Preview all safe fixes…")),
    list,
    all.length > PROBLEMS_SHOWN_FIRST && more,
  ];
}

/** @param {Health["charts"][number]} chart */
function chartCard({ title, bars }) {
  const largest = Math.max(...bars.map((bar) => bar.records));
  return el("section", { class: "card" }, el("h3", {}, title), el("ul", { class: "bars" }, bars.map((bar) =>
    el("li", {}, questionLink(bar.question, el("bdi", {}, bar.label), el("span", { class: "track" }, withWidth(el("span"), bar.records / largest)), el("span", { class: "number" }, withCommas(bar.records)))))));
}

/** @param {AbortSignal} signal */
function rulesMenu(signal) {
  const [outcome, result] = [el("div"), el("div")];
  const profile = select(choices.profiles, { onchange: () => fill(result) });
  const preview = async () => {
    fill(result);
    const reply = await run(outcome, "Checking every record", "preview/profile", { profile: profile.value }, signal);
    if (!reply) return;
    fill(result, el("p", {}, `Now: ${findingsPhrase(reply.before) || "no findings"}.`), el("p", {}, `Then: ${findingsPhrase(reply.summary) || "no findings"}. No record changes.`),
      applyBar(reply, { label: "Use these rules", signal, again: preview, onApplied: () => undefined }), commandLine(reply.command));
  };
  const useOwn = (/** @type {string[]} */ names) => profile.append(...names.map((name) => el("option", { selected: true }, name)));
  return menu(`Rules: ${status.profiles.join(", ") || choices.profiles[0]}`,
    form(preview, { class: "row" }, labelled("Check the records by", profile), el("button", {}, "Preview"), uploadButton("Upload house rules…", outcome, useOwn)), outcome, result);
}

/** @param {Visit} visit */
export function healthScreen({ parameters, signal }) {
  const batch = parameters.get("batch") ?? "";
  const [tools, outcome, content] = [el("div", { class: "row" }), el("div"), el("div")];
  const show = async () => {
    fill(tools, rulesMenu(signal), button("Download the report", () => download(outcome, "export/report", { batch }, signal)));
    const key = `${status.state} ${batch}`;
    const health = latest?.key === key ? latest.health : await run(outcome, "Counting", "health", { batch }, signal);
    if (!health) return void fill(content);
    latest = { key, health };
    const [clean, errors] = ["clean", "error"].map((label) => health.health.find((bar) => bar.label === label)?.records ?? 0);
    fill(content,
      batch && el("p", {}, "Only the records that ", batchLink(Number(batch), `batch ${batch}`), " last changed. ", el("a", { href: addressOf("health") }, "Show all")),
      health.records === 0 ? el("p", { class: "lead" }, "There are no records.") : [
        el("p", { class: "lead" }, el("b", {}, percent(clean ?? 0, health.records)), " clean out of ", el("b", {}, counted(health.records, "record")), ". ",
          el("b", {}, withCommas(errors ?? 0)), errors === 1 ? " has errors." : " have errors.", health.waived > 0 && ` Not counted: ${counted(health.waived, "waived finding")}.`),
        overall(health), problems(health), el("h2", {}, "What the records have"), el("div", { class: "grid" }, health.charts.map(chartCard))],
      commandLine(health.command));
  };
  onStoreChange(signal, show);
  void show();
  return [el("div", { class: "toolbar" }, el("h1", {}, "Health"), tools), outcome, content];
}
