// Records before and after.
import { el } from "./dom.js";
import { fieldText } from "./field_text.js";
import { recordLink } from "./places.js";
import { inWords } from "./wording.js";

/** @param {Line[]} lines */
export function changedLines(lines) {
  return lines.length > 0 && el("div", { class: "lines" }, lines.map(({ is_added, pieces }) =>
    el(is_added ? "ins" : "del", {}, el("span", { class: "unseen" }, is_added ? "Added: " : "Removed: "), fieldText(pieces))));
}

/**
 * @param {Difference} difference
 * @param {{fate?: Fate, isStored?: boolean, detail?: Content}} more
 */
export function differenceItem(difference, { fate, isStored = true, detail } = {}) {
  const title = el("bdi", {}, difference.title || "No title");
  const lines = changedLines(difference.lines);
  return el("li", {},
    el("p", {}, el("span", { class: `badge ${fate ?? difference.fate}` }, inWords(fate ?? difference.fate.replace("replaced", "changed"))), " ", isStored ? recordLink(difference.id, title) : title, " ",
      difference.control_number && el("small", {}, "001 ", el("bdi", {}, difference.control_number))),
    detail,
    difference.fate === "added" && lines ? el("details", {}, el("summary", {}, "Its fields"), lines) : lines);
}

/** @param {Content} items */
export function differenceList(items) {
  return el("ol", { class: "card differences" }, items);
}
