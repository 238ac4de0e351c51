// A record's fields as catalogers read them, with the findings at their places and each 880 beside its partner.
import { button, el } from "./dom.js";
import { addressOf } from "./places.js";
import { inWords } from "./wording.js";

/** @typedef {{describe: (subject: string) => unknown, follow: (tag: string, link: string) => unknown}} Actions */

/** @param {string} text */
function withBlanks(text) {
  return text.replaceAll(" ", "#");
}

/**
 * The class that shows the gravest of them.
 * @param {Finding[]} findings
 */
function toneOf(findings) {
  const gravest = ["error", "warning", "notice"].find((severity) => findings.some((finding) => finding.severity === severity));
  return gravest ? `flagged ${gravest}` : "";
}

/**
 * @param {Field} field
 * @param {{value: string, is_link: boolean}} holder
 * @param {Actions} actions
 */
function valueText(field, { value, is_link }, actions) {
  if (is_link) return button(value, () => actions.follow(field.tag, value), { class: "link", title: "Go to the record that this names" });
  return /^https?:\/\/\S+$/i.test(value) ? el("a", { href: value, target: "_blank", rel: "noopener noreferrer" }, value) : value;
}

/**
 * @param {Field} field
 * @param {Finding[]} findings
 * @param {Actions} actions
 */
function positionsView(field, findings, actions) {
  const at = (/** @type {Code} */ code) => findings.filter(({ part }) => part === code.part);
  return el("details", { open: field.codes.some((code) => at(code).length > 0) },
    el("summary", { class: "mono" }, withBlanks(field.value)),
    el("ul", { class: "positions" }, field.codes.map((code) => el("li", {}, button([
      el("small", {}, `${code.part.slice(1)} ${code.label}`), el("code", { class: toneOf(at(code)) }, withBlanks(code.value)), ` ${code.meaning}`,
    ], () => actions.describe(field.tag + code.part))))));
}

/**
 * @param {Field} field
 * @param {string} tag The one by which the standard describes it.
 * @param {Finding[]} findings
 * @param {Actions} actions
 */
function contentOf(field, tag, findings, actions) {
  if (!field.indicators) {
    return field.codes.length > 0 ? positionsView(field, findings, actions) : el("bdi", { class: "mono" }, valueText(field, field, actions));
  }
  const text = field.subfields.filter(({ code }) => /\D/.test(code)).map(({ value }) => value).join(" ");
  const isRightToLeft = /^\P{L}*[\p{Script=Arabic}\p{Script=Hebrew}\p{Script=Syriac}\p{Script=Thaana}]/u.test(text);
  return el("p", { dir: isRightToLeft ? "rtl" : "ltr" }, field.subfields.map((subfield, index) => [
    el("span", { class: toneOf(findings.filter(({ subfield_no }) => subfield_no === index + 1)) },
      el("bdi", { class: "code", dir: "ltr", title: subfield.label, onclick: () => actions.describe(`${tag}$${subfield.code}`) }, `$${subfield.code}`), "\u00a0",
      el("bdi", { class: /\d/.test(subfield.code) && "control" }, valueText(field, subfield, actions))),
    " "]));
}

/**
 * @param {Finding[]} findings
 * @param {Actions} actions
 */
function findingsList(findings, actions) {
  return findings.length > 0 && el("ul", { class: "findings" }, findings.map(({ severity, message, rule, fix }) =>
    el("li", {}, el("span", { class: `badge ${severity}` }, severity), ` ${message} `, button(inWords(rule), () => actions.describe(rule), { class: "link" }), " ",
      fix && el("a", { class: "button fix", href: addressOf("change", { c: fix }) }, "Fix…"))));
}

/**
 * @param {ShownRecord} record
 * @param {Actions} actions
 */
export function fieldsTable({ fields, findings }, actions) {
  const findingsOn = (/** @type {Field} */ field) => findings.filter(({ field_no, tag }) => field_no === field.number && (field_no > 0 || tag === field.tag));
  const indicators = (/** @type {Field} */ field) => [...field.indicators].map((value, index) => {
    const part = `ind${index + 1}`;
    const code = field.codes.find((other) => other.part === part);
    return el("span", { class: toneOf(findingsOn(field).filter((finding) => finding.part === part)), title: code && `${code.label}: ${code.meaning}` }, withBlanks(value));
  });
  const rows = fields.filter(({ partner }) => partner === 0).map((field) => {
    const scripts = [field, ...fields.filter(({ partner }) => partner !== 0 && partner === field.number)];
    return el("tr", {},
      el("th", { scope: "row" }, button([el("code", {}, field.tag), " ", el("small", {}, field.label)], () => actions.describe(field.tag))),
      el("td", { class: "indicators mono" }, indicators(field)),
      el("td", {}, el("div", { class: "scripts" }, scripts.map((one) => el("div", {},
        one !== field && el("small", { class: "mono" }, `${one.tag} `, indicators(one)), contentOf(one, field.tag, findingsOn(one), actions), findingsList(findingsOn(one), actions))))));
  });
  const placeless = findings.filter(({ field_no, tag }) => field_no === 0 && tag !== fields[0]?.tag);
  return el("div", { class: "card" }, findingsList(placeless, actions), el("table", { class: "fields", "aria-label": "Fields" }, el("tbody", {}, rows)));
}
