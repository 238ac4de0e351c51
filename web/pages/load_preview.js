// What a load would do to each record.
import { differenceItem, differenceList } from "./differences.js";
import { button, el, fill } from "./dom.js";
import { commandLine } from "./messages.js";
import { pager } from "./pager.js";
import { addressOf, batchLink } from "./places.js";
import { applyBar, doneBox } from "./preview.js";
import { counted, FATES, fatesPhrase, inWords, withCommas } from "./wording.js";
import { downloadLink, run } from "./work.js";

const PAGE_SIZE = 25;

/** @param {LoadedRecord} loaded */
function fateItem({ file, record, fate, cause, difference }) {
  const detail = el("p", { class: "remark" }, `Record ${withCommas(record)} of `, el("bdi", {}, file), cause && [": ", el("strong", {}, cause)]);
  return differenceItem(difference, { fate, isStored: difference.id > 0 && fate !== "added", detail });
}

/**
 * @param {Preview<LoadSummary>} preview
 * @param {AbortSignal} signal
 */
function fatesView({ ticket, summary }, signal) {
  const [outcome, list] = [el("div"), el("div")];
  /** @type {("" | Fate)[]} */
  const filters = ["", ...FATES.filter((fate) => summary[fate] > 0)];
  const show = async (/** @type {"" | Fate} */ fate, offset = 0) => {
    for (const [index, tab] of tabs.entries()) tab.setAttribute("aria-pressed", String(filters[index] === fate));
    const page = await run(outcome, "Reading", "fates", { ticket, fate, offset, limit: PAGE_SIZE }, signal);
    fill(list, page && [differenceList(page.records.map(fateItem)),
      pager({ offset, size: PAGE_SIZE, shown: page.records.length, hasMore: offset + PAGE_SIZE < summary[fate || "read"] }, (next) => show(fate, next))]);
  };
  const tabs = filters.map((fate) => button(`${inWords(fate || "all")} ${withCommas(summary[fate || "read"])}`, () => show(fate)));
  // Those that are hardest to take lightly come first.
  void show(/** @type {Fate[]} */ (["set_aside", "deleted", "replaced"]).find((fate) => summary[fate] > 0) ?? "");
  return [el("div", { class: "toolbar" }, el("h2", {}, "Each record's fate"), el("div", { class: "chips", role: "group", "aria-label": "Show only" }, tabs)), outcome, list];
}

/**
 * @param {Preview<LoadSummary>} preview
 * @param {{signal: AbortSignal, again: () => unknown, onApplied: (result: Applied<LoadSummary>) => unknown}} how
 */
export function loadPreview(preview, how) {
  const { summary } = preview;
  return el("section", { "aria-label": "Preview" },
    el("div", { class: "card verdict", tabindex: -1 },
      el("h2", { "aria-live": "polite" }, `${counted(summary.read, "record")} read`, summary.read > 0 && `; would be: ${fatesPhrase(summary)}`),
      summary.added + summary.replaced > 0 && el("p", {}, `Of those that come in, ${withCommas(summary.with_errors)} with errors and ${withCommas(summary.with_warnings)} with warnings.`),
      applyBar(preview, { label: "Commit this load", ...how })),
    summary.read > 0 && fatesView(preview, how.signal), commandLine(preview.command));
}

/** @param {Applied<LoadSummary>} result */
export function loadDone({ summary, rejects, notes }) {
  return doneBox([
    el("p", {}, el("strong", {}, "Loaded. "), `${counted(summary.read, "record")} read; ${fatesPhrase(summary)}.`),
    el("div", { class: "row" }, el("a", { class: "button primary", href: addressOf("health", { batch: summary.batch > 1 ? summary.batch : null }) }, "See their health"),
      batchLink(summary.batch, `See or undo batch ${summary.batch}`), rejects && downloadLink(rejects, `Download the ${counted(summary.set_aside, "reject")}`)),
  ], notes);
}
