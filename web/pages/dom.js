// Builds elements. Text only ever becomes text nodes: the pages parse no markup.

/** @typedef {Record<string, string | number | boolean | undefined | ((event: Event) => unknown)>} Attributes */

/**
 * @param {Content} content
 * @returns {(Node | string)[]}
 */
function nodesOf(content) {
  if (Array.isArray(content)) return content.flatMap(nodesOf);
  return content ? [content] : [];
}

/**
 * A function as `onclick` or the like becomes a listener, and an attribute that is false is left out.
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Attributes} attributes
 * @param {...Content} content
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function el(tag, attributes = {}, ...content) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") element.addEventListener(name.slice("on".length), value);
    else if (value !== false && value !== undefined) element.setAttribute(name, value === true ? "" : String(value));
  }
  return fill(element, content);
}

/**
 * @template {Element} Parent
 * @param {Parent} parent
 * @param {...Content} content
 */
export function fill(parent, ...content) {
  parent.replaceChildren(...nodesOf(content));
  return parent;
}

/**
 * @param {Content} label
 * @param {(event: Event) => unknown} onclick
 * @param {Attributes} attributes
 */
export function button(label, onclick, attributes = {}) {
  return el("button", { type: "button", onclick, ...attributes }, label);
}

/**
 * A control with its label above it, or after it for a checkbox.
 * @param {Content} label
 * @param {HTMLElement} control
 * @param {Content} [hint]
 */
export function labelled(label, control, hint) {
  const isCheckbox = control.getAttribute("type") === "checkbox";
  const words = el("span", {}, label);
  return el("label", { class: isCheckbox ? "check" : "control" }, isCheckbox ? [control, words] : [words, control], hint && el("small", {}, hint));
}

/**
 * @param {(string | [value: string, label: string])[]} choices
 * @param {Attributes} attributes
 */
export function select(choices, attributes = {}) {
  return el("select", attributes, choices.map((choice) => (Array.isArray(choice) ? el("option", { value: choice[0] }, choice[1]) : el("option", {}, choice))));
}

/**
 * @param {() => unknown} onSubmit
 * @param {Attributes} attributes
 * @param {...Content} content
 */
export function form(onSubmit, attributes, ...content) {
  const onsubmit = (/** @type {Event} */ event) => {
    event.preventDefault();
    onSubmit();
  };
  return el("form", { ...attributes, onsubmit }, content);
}

/**
 * A button that opens a panel below itself.
 * @param {string} label
 * @param {...Content} content
 */
export function menu(label, ...content) {
  const opener = el("summary", { class: "button" }, label);
  const details = el("details", { class: "menu", name: "menu" }, opener, el("div", { class: "card" }, content));
  details.addEventListener("keydown", (event) => {
    if (event.key !== "Escape") return;
    details.open = false;
    opener.focus();
  });
  return details;
}

/**
 * @param {string} label
 * @param {Content[]} headings Each is a whole cell, or its text.
 * @param {HTMLTableRowElement[]} rows
 */
export function table(label, headings, rows) {
  const cells = headings.map((heading) => (heading instanceof HTMLTableCellElement ? heading : el("th", { scope: "col" }, heading)));
  return el("div", { class: "card scrolls" }, el("table", { "aria-label": label }, el("thead", {}, el("tr", {}, cells)), el("tbody", {}, rows)));
}
