// The batches, what each changed, and taking one back.
import { differenceItem, differenceList } from "./differences.js";
import { button, el, fill, table } from "./dom.js";
import { commandLine } from "./messages.js";
import { pager } from "./pager.js";
import { addressOf, batchLink, goTo, questionLink } from "./places.js";
import { applyBar, doneBox } from "./preview.js";
import { onStoreChange } from "./store.js";
import { counted, fatesPhrase, localTime, withCommas } from "./wording.js";
import { download, run } from "./work.js";

const PAGE_SIZE = 25;

const STATE_WORDS = { loaded: "", undone: "Undone", final: "History dropped" };

/** @param {Batch} batch */
function stateBadge({ state }) {
  return STATE_WORDS[state] && el("span", { class: "badge" }, STATE_WORDS[state]);
}

/** @param {Batch} batch */
function origin({ files, options }) {
  return el("code", { class: "remark" }, [files, options].filter(Boolean).join(" "));
}

/**
 * @param {Batch[]} batches
 * @param {Element} place
 * @param {AbortSignal} signal
 */
function batchesTable(batches, place, signal) {
  const rows = batches.toReversed().map((batch) => el("tr", {},
    el("td", { class: "number" }, String(batch.id)), el("td", {}, batchLink(batch.id, el("bdi", {}, batch.name)), " ", stateBadge(batch)),
    el("td", { class: "short" }, localTime(batch.loaded_at)), el("td", {}, fatesPhrase(batch)), el("td", {}, origin(batch))));
  return [table("Batches", [el("th", { scope: "col", class: "number" }, "Batch"), "Name", "When", "Records", "Files and options"], rows),
    batches.some((batch) => batch.set_aside > 0 && batch.state !== "undone") && button("Download the list of what was set aside", () => download(place, "export/set-aside", {}, signal))];
}

/**
 * @param {Batch} batch
 * @param {Element} place
 * @param {Visit} visit
 */
function batchView(batch, place, { parameters, signal }) {
  const offset = Math.max(Math.trunc(Number(parameters.get("from"))) || 0, 0);
  const [undoing, reading, list] = [el("div"), el("div"), el("div")];
  const counts = (/** @type {UndoSummary} */ { removed, restored }) => `${counted(removed, "record")} removed, ${withCommas(restored)} restored`;
  const previewUndo = async () => {
    fill(undoing);
    const reply = await run(place, "Previewing", "preview/undo", { batch: batch.id }, signal);
    const onApplied = (/** @type {Applied<UndoSummary>} */ { summary, notes }) => fill(place, doneBox(el("p", {}, el("strong", {}, "Undone. "), `${counts(summary)}.`), notes));
    fill(undoing, reply && el("section", { class: "card verdict", tabindex: -1, "aria-label": "Preview" }, el("h2", { "aria-live": "polite" }, `After an undo: ${counts(reply.summary)}`),
      applyBar(reply, { label: `Undo batch ${batch.id}`, signal, again: previewUndo, onApplied }), commandLine(reply.command)));
  };
  const showDifferences = async () => {
    const page = await run(reading, "Comparing", "differences", { batch: batch.id, offset, limit: PAGE_SIZE }, signal);
    fill(list, page && [page.total > 0 ? differenceList(page.differences.map((difference) => differenceItem(difference))) : el("p", {}, "It changed no record."),
      pager({ offset, size: PAGE_SIZE, shown: page.differences.length, hasMore: offset + PAGE_SIZE < page.total }, (from) => goTo(addressOf("history", { batch: batch.id, from }))),
      commandLine(page.command)]);
  };
  const hasHistory = batch.state === "loaded";
  if (hasHistory) void showDifferences();
  return [
    el("div", { class: "card" }, el("h2", {}, `Batch ${batch.id}: `, el("bdi", {}, batch.name), " ", stateBadge(batch)),
      el("p", {}, `${localTime(batch.loaded_at)} · ${fatesPhrase(batch) || "no records"}`), el("p", {}, origin(batch)),
      batch.state !== "undone" && el("div", { class: "row" },
        hasHistory && [button("Undo…", previewUndo), button("Download every difference", () => download(place, "export/differences", { batch: batch.id }, signal))],
        questionLink(`records in batch ${batch.id}`, "Its records"), el("a", { href: addressOf("health", { batch: batch.id }) }, "Their health"))),
    undoing, reading, list];
}

/** @param {Visit} visit */
export function historyScreen(visit) {
  const wanted = visit.parameters.get("batch");
  const [loading, outcome, content] = [el("div"), el("div"), el("div")];
  const show = async () => {
    const reply = await run(loading, "Reading", "batches", {}, visit.signal);
    if (!reply) return;
    const batch = reply.batches.find(({ id }) => String(id) === wanted);
    fill(content, batch ? batchView(batch, outcome, visit) : [wanted && el("p", { class: "message warning" }, `There is no batch ${wanted}.`),
      batchesTable(reply.batches, outcome, visit.signal), commandLine(reply.command)]);
  };
  onStoreChange(visit.signal, show);
  void show();
  return [el("div", { class: "toolbar" }, el("h1", {}, "History"), wanted && el("a", { href: addressOf("history") }, "All batches")), loading, outcome, content];
}
