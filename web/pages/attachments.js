// The files that a question or a change may need: a list of values, and authority records.
import { el, fill, labelled, select } from "./dom.js";
import { status } from "./store.js";
import { inQuotes } from "./wording.js";
import { uploadButton } from "./work.js";

/**
 * Files that are dropped on the screen come here too.
 * @param {Visit} visit
 */
export function attachments(visit) {
  const [outcome, inside] = [el("div"), el("div")];
  let authorities = visit.parameters.get("authorities") ?? "";
  const show = () => {
    const names = status.uploads.map(({ name }) => name);
    const choice = select([["", "Those in the store"], ...new Set([...names, authorities].filter(Boolean))], { onchange: () => (authorities = choice.value) });
    choice.value = authorities;
    fill(inside,
      el("p", {}, "Upload a list of values, as text, CSV or a workbook, and name it in the question:"),
      el("ul", {}, (names.length > 0 ? names : ["ids.txt"]).map((name) => el("li", {}, el("code", {}, `records where 001 in file ${inQuotes(name)}`)))),
      el("div", { class: "row" }, uploadButton("Upload a file…", outcome, show), labelled("Authority records to test headings against", choice)));
  };
  const element = el("details", { class: "aside", open: authorities !== "" }, el("summary", {}, "Lists and authority files"), inside, outcome);
  show();
  visit.onUploaded = () => {
    element.open = true;
    show();
  };
  return { element, authorities: () => authorities };
}
