// One record: its fields, what the standard says of them, its history, and editing it by hand.
import { changedLines } from "./differences.js";
import { button, el, fill, form } from "./dom.js";
import { commandLine } from "./messages.js";
import { addressOf, batchLink, goTo, questionLink } from "./places.js";
import { editDone, editPreview } from "./preview.js";
import { fieldsTable } from "./record_fields.js";
import { onStoreChange } from "./store.js";
import { counted, localTime } from "./wording.js";
import { download, run } from "./work.js";

// What was typed and not applied, by the text that it was typed over. It outlasts a visit to another screen.
/** @type {Map<string, string>} */
const drafts = new Map();

// In a line with right-to-left text, a left-to-right mark before each code keeps the subfields in their order.
/** @param {string} text */
function withDirectionMarks(text) {
  return text.split("\n").map((line) => (/[\u0590-\u08ff]/u.test(line) ? line.replaceAll(" $", " \u200e$$") : line)).join("\n");
}

/** @param {Step[]} history */
function historyList(history) {
  const verb = (/** @type {Step} */ { difference }) => ({ added: "Came with", deleted: "Deleted by" })[String(difference.fate)] ?? "Changed by";
  return [el("h2", {}, "History"), el("ol", { class: "card differences" }, history.map((step) => el("li", {},
    el("p", {}, `${verb(step)} `, batchLink(step.batch, `batch ${step.batch}, `, el("bdi", {}, step.name)), " ", el("small", {}, localTime(step.loaded_at))),
    changedLines(step.difference.lines))))];
}

/**
 * Leads back to the answer that the record was opened from, and to its neighbours there.
 * @param {Visit} visit
 * @param {Element} place
 */
function neighbours({ parameters, signal }, place) {
  const [question, row, authorities] = [parameters.get("q"), Number(parameters.get("row")), parameters.get("authorities") ?? ""];
  if (!question || !(row > 0)) return null;
  const step = async (/** @type {number} */ next) => {
    const page = await run(place, "Asking", "rows", { question, authorities, offset: next - 1, limit: 1 }, signal);
    if (page?.rows[0]) goTo(addressOf("record", { id: page.rows[0].record, q: question, row: next, authorities }));
    else if (page) fill(place, el("p", { class: "message notice", role: "status" }, "This is the last row of the answer."));
  };
  return el("nav", { class: "toolbar", "aria-label": "The answer" },
    el("span", {}, `Row ${row} of `, el("a", { href: addressOf("ask", { q: question, authorities }) }, el("code", {}, question))),
    el("div", { class: "row" }, button("‹ Previous", () => step(row - 1), { disabled: row === 1 }), button("Next ›", () => step(row + 1))));
}

/**
 * @param {number} id
 * @param {string} text
 * @param {{signal: AbortSignal, onClosed: (result?: Applied<EditSummary>) => void}} how
 */
function editor(id, text, { signal, onClosed }) {
  const [outcome, result] = [el("div"), el("div")];
  const input = el("textarea", { class: "record mono", "aria-label": "The record as text", spellcheck: "false", rows: Math.min(text.split("\n").length + 6, 28) });
  input.value = drafts.get(text) ?? withDirectionMarks(text);
  input.setSelectionRange(0, 0);
  input.addEventListener("input", () => {
    drafts.set(text, input.value);
    fill(result);
  });
  const close = (/** @type {Applied<EditSummary> | undefined} */ applied) => {
    drafts.delete(text);
    onClosed(applied);
  };
  const preview = async () => {
    fill(result);
    const typed = input.value;
    const reply = await run(outcome, "Previewing", "preview/record", { id, text: typed.replaceAll(" \u200e$", " $$"), original: text }, signal);
    if (reply && typed === input.value) fill(result, editPreview(reply, { signal, again: preview, onApplied: close })).scrollIntoView({ block: "nearest" });
  };
  requestAnimationFrame(() => input.focus());
  return [
    form(preview, {}, el("p", { class: "remark" }, "One field on each line. # is a blank in the leader, indicators and 006-008, and {dollar} is a dollar sign."), input,
      el("div", { class: "row" }, el("button", { class: "primary" }, "Preview"), button("Discard", () => close(undefined)))),
    outcome, result];
}

/** @param {Visit} visit */
export function recordScreen(visit) {
  const { signal } = visit;
  const id = Number(visit.parameters.get("id"));
  const [heading, loading, outcome, content] = [el("h1", {}, "Record"), el("div"), el("div"), el("div")];
  const described = el("div", { "aria-live": "polite" }, el("p", { class: "remark" }, "Choose a tag, a subfield code, a position or a rule to read about it here."));
  let isEditing = false;

  /** @param {ShownRecord} record */
  const showRecord = (record) => {
    const describe = async (/** @type {string} */ subject) => {
      const reply = await run(described, "Looking it up", "describe", { subject, kind: record.kind }, signal);
      if (reply) fill(described, el("pre", {}, reply.text));
    };
    const follow = async (/** @type {string} */ tag, /** @type {string} */ link) => {
      const ids = (await run(outcome, "Following the link", "link", { tag, link }, signal))?.ids;
      if (ids?.length === 0) fill(outcome, el("p", { class: "message warning", role: "alert" }, `No record in this catalog has the number ${link}.`)).scrollIntoView({ block: "center" });
      else if (ids) goTo(ids.length === 1 ? addressOf("record", { id: ids[0] }) : addressOf("ask", { q: `records where id in (${ids.join(", ")})` }));
    };
    const onClosed = (/** @type {Applied<EditSummary> | undefined} */ result) => {
      isEditing = false;
      fill(outcome, result && editDone(result));
      void show();
    };
    const edit = () => {
      isEditing = true;
      fill(outcome);
      fill(content, editor(id, record.text ?? "", { signal, onClosed }));
    };
    fill(heading, el("bdi", {}, record.title || "No title"));
    document.title = `${record.title || "Record"} · marcsift`;
    const facts = [`id ${id}`, record.control_number && `001 ${record.control_number}`, record.material || record.kind, record.findings.length > 0 ? counted(record.findings.length, "finding") : "no findings"];
    fill(content,
      el("div", { class: "toolbar" }, el("p", { class: "remark" }, facts.filter(Boolean).join(" · ")),
        record.is_deleted ? el("p", { class: "message warning" }, "This record has been deleted, and is shown as it last was.") : el("div", { class: "row" },
          button("Edit", edit, { class: "primary", disabled: record.text === null, title: record.text === null && "One of its tags cannot be written as text" }),
          el("a", { class: "button", href: addressOf("change", { c: `${record.question} then delete record` }) }, "Delete…"),
          button("Download", () => download(outcome, "export/records", { question: record.question }, signal)),
          questionLink(record.linked_from, "Records that link here"))),
      el("div", { class: "beside" }, el("div", {}, fieldsTable(record, { describe, follow }), historyList(record.history)),
        el("aside", { class: "card", "aria-label": "What the standard says", tabindex: 0 }, described)),
      commandLine(record.command));
  };
  const show = async () => {
    const record = await run(loading, "Reading", "record", { id }, signal);
    if (record) showRecord(record);
    else fill(content);
  };
  onStoreChange(signal, () => isEditing || show());
  void show();
  return [neighbours(visit, outcome), heading, loading, outcome, content];
}
