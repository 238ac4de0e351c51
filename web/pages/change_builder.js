// Writes a change from menus.
import { el, fill, labelled, select } from "./dom.js";
import { words } from "./store.js";
import { inQuotes } from "./wording.js";

/**
 * @typedef {{label: string, example: string, write: (typed: string) => string}} Blank
 * @typedef {{label: string, text: string, blanks?: Blank[], isOfField?: boolean}} Phrase
 *   Each … in the text stands for the next blank.
 */

/** @type {(label?: string) => Blank} */
const code = (label = "Subfield") => ({ label, example: "a", write: (typed) => `$${typed.trim().replace(/^\$/, "")}` });
/** @type {(label: string, example?: string) => Blank} */
const text = (label, example = "") => ({ label, example, write: inQuotes });
/** @type {(label: string, example: string) => Blank} */
const bare = (label, example) => ({ label, example, write: (typed) => typed.trim() });

/** @type {Phrase[]} */
const CONDITIONS = [
  { label: "all of them", text: "" },
  { label: "that have a subfield", text: "with …", blanks: [code()], isOfField: true },
  { label: "that lack a subfield", text: "without …", blanks: [code()], isOfField: true },
  { label: "whose subfield is", text: "where … = …", blanks: [code(), text("Exactly")], isOfField: true },
  { label: "whose subfield contains", text: "where … contains …", blanks: [code(), text("Text")], isOfField: true },
  { label: "whose subfield starts with", text: "where … starts with …", blanks: [code(), text("Text")], isOfField: true },
  { label: "whose first indicator is", text: "where ind1 = …", blanks: [text("Indicator", "#")], isOfField: true },
  { label: "whose second indicator is", text: "where ind2 = …", blanks: [text("Indicator", "#")], isOfField: true },
  { label: "that repeat an earlier one", text: "repeated", isOfField: true },
  { label: "that have a field", text: "with …", blanks: [bare("Field", "650")], isOfField: false },
  { label: "that lack a field", text: "without …", blanks: [bare("Field", "336")], isOfField: false },
  { label: "that came with a batch", text: "in batch …", blanks: [bare("Batch number", "2")] },
];

/** @type {Phrase[]} */
const ACTIONS = [
  { label: "choose…", text: "" },
  { label: "replace text", text: "replace … with … in …", blanks: [text("Find"), text("Replace with"), code("In subfield")], isOfField: true },
  { label: "replace by a pattern", text: "replace pattern … with … in …", blanks: [text("Pattern", "^ocm(\\d+)"), text("Replace with", "\\1"), code("In subfield")], isOfField: true },
  { label: "delete the field", text: "delete field", isOfField: true },
  { label: "delete a subfield", text: "delete …", blanks: [code()], isOfField: true },
  { label: "add a subfield", text: "add … …", blanks: [code(), text("Text")], isOfField: true },
  { label: "set a subfield", text: "set … = …", blanks: [code(), text("Text")], isOfField: true },
  { label: "set the first indicator", text: "set ind1 = …", blanks: [text("To", "#")], isOfField: true },
  { label: "set the second indicator", text: "set ind2 = …", blanks: [text("To", "#")], isOfField: true },
  { label: "put text before a subfield", text: "prefix … with …", blanks: [code(), text("Text")], isOfField: true },
  { label: "put text after a subfield", text: "suffix … with …", blanks: [code(), text("Text", ".")], isOfField: true },
  { label: "trim spaces", text: "trim …", blanks: [code()], isOfField: true },
  { label: "change a subfield's code", text: "recode … as …", blanks: [code(), code("New code")], isOfField: true },
  { label: "change the tag", text: "retag …", blanks: [bare("New tag", "690")], isOfField: true },
  { label: "copy the field", text: "copy to …", blanks: [bare("To tag", "690")], isOfField: true },
  { label: "add a field", text: "add …", blanks: [text("New field", "655 #7$aMaps.$2lcgft")] },
  { label: "delete other fields", text: "delete …", blanks: [bare("Tags", "9XX")] },
  { label: "set a fixed position", text: "set … = …", blanks: [bare("Position", "008/23"), text("To", "o")] },
  { label: "sort the fields", text: "sort fields" },
  { label: "apply the safe fixes", text: "fix" },
  { label: "delete the whole record", text: "delete record" },
];

/**
 * A menu of phrases, with the blanks of the chosen one.
 * @param {string} label
 * @param {Phrase[]} phrases
 */
function phraseMenu(label, phrases) {
  const blanks = el("div", { class: "row" });
  const chosen = () => phrases[menu.selectedIndex];
  const showBlanks = () => fill(blanks, chosen()?.blanks?.map((blank) => labelled(blank.label, el("input", { placeholder: blank.example, size: Math.max(blank.example === "a" ? 3 : 14, blank.example.length), dir: "auto" }))));
  const menu = select(phrases.map((phrase) => phrase.label), { oninput: showBlanks });
  return {
    element: [labelled(label, menu), blanks],
    /** @param {boolean} isOfField */
    narrow(isOfField) {
      for (const [index, option] of [...menu.options].entries()) option.hidden = option.disabled = (phrases[index]?.isOfField ?? isOfField) !== isOfField;
      if (!menu.selectedOptions[0]?.disabled) return;
      menu.selectedIndex = 0;
      showBlanks();
    },
    text() {
      const values = [...blanks.querySelectorAll("input")].map((input, index) => chosen()?.blanks?.[index]?.write(input.value));
      return chosen()?.text.replaceAll("…", () => values.shift() ?? "") ?? "";
    },
  };
}

/**
 * @param {string} selection A question that the user came with, or empty.
 * @param {(change: string) => void} onWritten
 */
export function changeBuilder(selection, onWritten) {
  /** @type {[string, string][]} */
  const given = selection ? [["given", "what the question found"]] : [];
  const rows = select([...given, ["all", "fields with the tag"], ["records", "records"]]);
  const tags = el("datalist", { id: "tags" });
  const tag = el("input", { list: tags.id, size: 8, placeholder: "650", class: "mono" });
  const [condition, action] = [phraseMenu("Which ones", CONDITIONS), phraseMenu("Then", ACTIONS)];
  const [tagControl, conditionControls] = [labelled("Tag", tag), el("div", { class: "row" }, condition.element)];
  const arrange = () => {
    tagControl.hidden = rows.value !== "all";
    conditionControls.hidden = rows.value === "given";
    const isOfField = rows.value === "all" || (rows.value === "given" && !/^(all )?records/i.test(selection));
    condition.narrow(isOfField);
    action.narrow(isOfField);
  };
  const write = () => {
    arrange();
    const opening = rows.value === "all" ? `all ${tag.value.trim()}` : "records";
    onWritten(`${rows.value === "given" ? selection : `${opening} ${condition.text()}`.trim()} then ${action.text()}`);
  };
  arrange();
  void words().then(({ labels }) => fill(tags, Object.keys(labels).filter((name) => /^\d{3}$/.test(name)).sort().map((value) => el("option", { value }, labels[value]))));
  return el("div", { class: "builder", oninput: write }, el("div", { class: "row" }, labelled("Change", rows), tagControl, conditionControls, tags), el("div", { class: "row" }, action.element));
}
