// The step from a preview to the change itself.
import { changedLines, differenceItem, differenceList } from "./differences.js";
import { button, el, fill } from "./dom.js";
import { commandLine, notesList } from "./messages.js";
import { batchLink } from "./places.js";
import { onStoreChange, refresh, status } from "./store.js";
import { counted, findingsPhrase, withCommas } from "./wording.js";
import { blocking, run } from "./work.js";

/**
 * The button that applies a preview, for as long as that is up to date.
 * @template Summary
 * @param {Preview<Summary>} preview
 * @param {{label: string, signal: AbortSignal, again: () => unknown, onApplied: (result: Applied<Summary>) => unknown}} how
 */
export function applyBar(preview, { label, signal, again, onApplied }) {
  const [choice, outcome] = [el("div", { class: "row" }), el("div")];
  const apply = async () => {
    const result = await blocking(outcome, label, async (inside) => {
      const reply = await run(inside, "Writing", "apply", { ticket: preview.ticket });
      await refresh().catch(() => undefined);
      return reply;
    });
    if (result) onApplied(/** @type {Applied<Summary>} */ (result));
    else fill(choice, button("Preview again", again));
  };
  const outdate = () => fill(choice, el("p", { class: "message warning", role: "alert" }, "The store has changed since this preview."), button("Preview again", again));
  if (status.is_read_only) {
    fill(choice, el("p", { class: "remark" }, "The workbench is read-only, so this cannot be applied here."));
  } else {
    fill(choice, button(label, apply, { class: "primary" }), el("span", { class: "remark" }, "Nothing has been changed yet."));
    onStoreChange(signal, () => status.state !== preview.state && outdate());
  }
  // A screen reader then says what the preview came to.
  requestAnimationFrame(() => /** @type {HTMLElement | null} */ (choice.closest(".verdict"))?.focus({ preventScroll: true }));
  return el("div", {}, choice, outcome);
}

/**
 * @param {Content} words
 * @param {Note[]} notes
 */
export function doneBox(words, notes) {
  const box = el("div", { class: "message clean", role: "status", tabindex: -1 }, words, notesList(notes));
  requestAnimationFrame(() => box.focus());
  return box;
}

/** @param {EditSummary} summary */
function editEffects({ changed, passed_over, mended, made }) {
  return [
    changed > 0 && el("p", {}, `It mends ${findingsPhrase(mended) || "no findings"}, and makes `,
      findingsPhrase(made) ? el("strong", { class: "alarm" }, `new findings: ${findingsPhrase(made)}`) : "no new ones", "."),
    passed_over > 0 && el("p", {}, `${counted(passed_over, "row")} passed over, for want of a value, a place or one right correction.`),
  ];
}

/**
 * @param {EditSummary} summary
 * @param {string} verb
 */
function editPhrase({ selected, changed, deleted, unchanged }, verb) {
  const fates = [changed && `${withCommas(changed)} ${verb}changed`, deleted && `${withCommas(deleted)} ${verb}deleted`, unchanged && `${withCommas(unchanged)} unchanged`];
  return [`${counted(selected, "record")} selected`, fates.filter(Boolean).join(", ")].filter(Boolean).join("; ");
}

/** @param {Applied<EditSummary>} result */
export function editDone({ summary, notes }) {
  return doneBox(el("p", {}, el("strong", {}, "Done. "), `${editPhrase(summary, "")}. `, summary.batch !== null && batchLink(summary.batch, `See or undo batch ${summary.batch}`)), notes);
}

/**
 * @param {EditPreview} preview
 * @param {{signal: AbortSignal, again: () => unknown, onApplied: (result: Applied<EditSummary>) => unknown}} how
 * @param {Content} [more] A way to see every difference. Without it, the preview is of the record on the screen.
 */
export function editPreview(preview, how, more) {
  const { summary, differences } = preview;
  const affected = summary.changed + summary.deleted;
  return el("section", { "aria-label": "Preview" },
    el("div", { class: "card verdict", tabindex: -1 }, el("h2", { "aria-live": "polite" }, editPhrase(summary, "would be ")), editEffects(summary),
      affected > 0 ? applyBar(preview, { label: `Apply to ${counted(affected, "record")}`, ...how }) : el("p", {}, "There is nothing to apply.")),
    affected > 0 && (more
      ? [el("div", { class: "toolbar" }, el("h2", {}, affected > differences.length ? `The first ${differences.length}, before and after` : "Before and after"), more),
        differenceList(differences.map((difference) => differenceItem(difference)))]
      : el("div", { class: "card" }, differences.map(({ lines }) => changedLines(lines)))),
    commandLine(preview.command));
}
