// What can be done with an answer. Each tool but the download rewrites the question, so that the user sees how to ask.
import { button, el, form, labelled, menu, select } from "./dom.js";
import { choices } from "./store.js";
import { download } from "./work.js";

/** @type {Record<string, string>} */
const FORMAT_LABELS = { xlsx: "Excel (.xlsx)", table: "Plain table (.txt)", mrc: "MARC (.mrc)", mrk: "MarcEdit (.mrk)", xml: "MARCXML (.xml)", text: "Plain text (.txt)" };

/** @param {...string} parts */
function joined(...parts) {
  return parts.filter(Boolean).join(" ");
}

/**
 * @param {Page} page
 * @param {Page["columns"][number]} column
 * @param {(question: string) => void} ask
 */
export function sortingHeading(page, { name, value }, ask) {
  if (!value) return el("th", { scope: "col" }, name);
  const ascending = `sort by ${value.replace(/^each /, "")}`;
  const descending = `${ascending} descending`;
  const order = { [ascending]: "ascending", [descending]: "descending" }[page.order];
  return el("th", { scope: "col", "aria-sort": order, class: page.is_survey && value === "count" && "number" },
    button(name, () => ask(joined(page.selection, page.output, order === "ascending" ? descending : ascending)), { title: `Sort by ${name}` }));
}

/**
 * @param {Page} page
 * @param {(question: string) => void} ask
 */
export function columnsMenu(page, ask) {
  const columns = page.columns.filter(({ value }) => value && !(page.is_survey && value === "count"));
  const boxes = columns.map(({ value }) => el("input", { type: "checkbox", checked: true, value }));
  const added = el("input", { placeholder: "245$a, 008/35-37, isbn, count(650)", class: "mono" });
  const show = () => {
    const values = [...boxes.filter((box) => box.checked).map((box) => box.value), added.value.trim()].filter(Boolean).join(", ");
    ask(joined(page.selection, values && `${page.is_survey ? "count by" : "show"} ${values}`, page.is_survey ? "" : page.order));
  };
  return menu("Columns", form(show, {}, boxes.map((box, index) => labelled(columns[index]?.name, box)), labelled("Add", added), el("button", { class: "primary" }, "Show")));
}

/**
 * @param {Page} page
 * @param {(question: string) => void} ask
 */
export function surveyMenu(page, ask) {
  const key = el("input", { required: true, placeholder: page.selection.startsWith("records") ? "040$a, language, material" : "$a, ind2, tag", class: "mono" });
  return menu("Count by", form(() => ask(`${page.selection} count by ${key.value}`), {}, labelled("Give a row for each value of", key), el("button", { class: "primary" }, "Count")));
}

/**
 * @param {Members} asked
 * @param {Page} page
 * @param {Element} place
 * @param {AbortSignal} signal
 */
export function downloadMenu(asked, page, place, signal) {
  /** @param {string[]} names */
  const formats = (names) => select(names.map((name) => [name, FORMAT_LABELS[name] ?? name.toUpperCase()]));
  const [rows, records] = [formats(choices.row_formats), formats(choices.record_formats)];
  [rows.value, records.value] = ["xlsx", "mrc"];
  const encoding = select([["", "UTF-8"], ["marc8", "MARC-8"]]);
  const drop = el("input", { placeholder: "590,9XX", class: "mono" });
  /**
   * @param {ExportRoute} route
   * @param {Members} members
   */
  const save = (route, members) => {
    element.open = false;
    return download(place, route, { ...asked, ...members }, signal);
  };
  const saveRecords = () => save("export/records", { question: page.selection, format: records.value, output_encoding: encoding.value, drop: drop.value ? [drop.value] : [] });
  const element = menu("Download",
    form(() => save("export/rows", { format: rows.value }), { class: "row" }, labelled("These rows, as", rows), el("button", {}, "Download rows")),
    el("hr"),
    form(saveRecords, { class: "row" }, labelled("The whole records, as", records), labelled("Encoding", encoding), labelled("Without the fields", drop), el("button", {}, "Download records")));
  return element;
}
