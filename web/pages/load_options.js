// The options of a load. Each has the name that it has in a recipe, with _ for -.
import { button, el, labelled, select } from "./dom.js";
import { choices, status } from "./store.js";

/**
 * @typedef {object} Option
 * @property {string} name
 * @property {string} label
 * @property {"flag" | "text" | "commas" | "lines" | [string, string][]} kind
 * @property {string} [example]
 * @property {() => string[]} [offers]
 */

const uploads = () => status.uploads.map(({ name }) => name);

const MATCH_KEYS = ["001", "oclc", "isbn", "issn", "lccn"];

/** @type {Option[]} */
const MATCHING = [
  { name: "match", label: "Match by, in this order", kind: "commas", example: "nothing: add every record" },
  { name: "on_match", label: "A record that matches", kind: [["", "replaces the stored one"], ["merge", "is merged into it"], ["skip", "is skipped"], ["add", "is added beside it"]] },
  { name: "on_miss", label: "One that does not", kind: [["", "is added"], ["skip", "is skipped"]] },
  { name: "protect", label: "Keep these stored fields", kind: "lines", example: "590,9XX" },
];

/** @type {Option[]} */
const FURTHER = [
  { name: "name", label: "Name of the batch", kind: "text" },
  { name: "drop", label: "Remove these incoming fields", kind: "lines", example: "938" },
  { name: "add", label: "Add these fields, one on a line", kind: "lines", example: "949 ##$aebook" },
  { name: "reject", label: "Set aside what these questions find", kind: "lines", example: "records flagged error" },
  { name: "edit", label: "Apply these changes on the way", kind: "lines", example: "all 856 with $3 then delete field" },
  { name: "ready", label: "Apply ready changes", kind: "commas", offers: () => choices.changes.map(({ name }) => name) },
  { name: "edit_file", label: "Apply an uploaded file of changes", kind: "text", offers: uploads },
  { name: "template", label: "For a spreadsheet: its template", kind: "text", offers: () => ["kbart", ...uploads()] },
  { name: "from", label: "Format, if it is not recognized", kind: "text", offers: () => choices.readable_formats },
  { name: "encoding", label: "Encoding, if it is not recognized", kind: "text", offers: () => ["utf8", "marc8", "latin1", "iso5426"] },
  { name: "profile", label: "Check by these profiles", kind: "commas", offers: () => [...choices.profiles, ...uploads()] },
  { name: "edition", label: "Check by MARC 21 of the year", kind: "text" },
  { name: "schema", label: "Check by an uploaded Avram schema", kind: "text", offers: uploads },
  { name: "authorities", label: "Uploaded authority records", kind: "commas", offers: uploads },
  { name: "delete", label: "Delete the records that the files match", kind: "flag" },
  { name: "only_newer", label: "Skip records older than their match", kind: "flag" },
  { name: "trust_key", label: "Trust an ISBN or ISSN where titles differ", kind: "flag" },
  { name: "join", label: "Join neighbours with the same 001", kind: "flag" },
  { name: "stamp", label: "Put the time in the 005 of changed records", kind: "flag" },
  { name: "again", label: "Load a file that was loaded before", kind: "flag" },
];

/**
 * @param {Option} option
 * @param {Members} settings It follows what the user enters.
 */
function control({ name, label, kind, example, offers }, settings) {
  const separator = kind === "lines" ? "\n" : ", ";
  const input = Array.isArray(kind) ? select(kind) : el(kind === "lines" ? "textarea" : "input", { placeholder: example, spellcheck: "false", list: offers && `offers-${name}` });
  input.name = name;
  if (input instanceof HTMLInputElement && kind === "flag") {
    Object.assign(input, { type: "checkbox", checked: settings[name] === true });
    input.addEventListener("input", () => (settings[name] = input.checked));
  } else {
    const given = [settings[name] ?? []].flat().join(separator);
    // A recipe may name the usual choice, which has no name here.
    input.value = Array.isArray(kind) ? kind.find(([value]) => value === given.toLowerCase())?.[0] ?? "" : given;
    input.addEventListener("input", () => {
      const isList = kind === "lines" || kind === "commas";
      settings[name] = isList ? input.value.split(separator.charAt(0)).map((value) => value.trim()).filter(Boolean) : input.value.trim();
    });
  }
  const addKey = (/** @type {string} */ key) => {
    input.value = [...new Set([...input.value.split(/\s*,\s*/), key])].filter(Boolean).join(separator);
    input.dispatchEvent(new Event("input", { bubbles: true }));
  };
  return el("div", {}, labelled([label, " ", el("code", { class: "remark" }, `--${name.replaceAll("_", "-")}`)], input),
    offers && el("datalist", { id: `offers-${name}` }, offers().map((value) => el("option", { value }))),
    name === "match" && el("div", { class: "chips" }, MATCH_KEYS.map((key) => button(key, () => addKey(key), { "aria-label": `Match by ${key}` }))));
}

/** @param {Members[string]} value */
function isSet(value) {
  return Array.isArray(value) ? value.length > 0 : Boolean(value);
}

/**
 * @param {Members} settings
 * @param {boolean} isFirstLoad There is nothing to match yet.
 */
export function optionControls(settings, isFirstLoad) {
  const further = isFirstLoad ? [...MATCHING, ...FURTHER] : FURTHER;
  const grid = (/** @type {Option[]} */ options) => el("div", { class: "options" }, options.map((option) => control(option, settings)));
  return [!isFirstLoad && grid(MATCHING), el("details", { class: "aside", open: further.some(({ name }) => isSet(settings[name])) }, el("summary", {}, "More options"), grid(further))];
}

/**
 * JSON writes texts, lists and truth as TOML does.
 * @param {Members} settings
 */
export function asRecipe(settings) {
  return Object.entries(settings).filter(([, value]) => isSet(value)).map(([name, value]) => `${name.replaceAll("_", "-")} = ${JSON.stringify(value)}\n`).join("");
}
