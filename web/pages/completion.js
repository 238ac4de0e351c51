// Offers words for the place where the user is typing.
import { el, fill } from "./dom.js";
import { words } from "./store.js";

const MOST_OFFERS = 9;

/** @typedef {{word: string, label: string}} Offer */

/**
 * The offers take the place of `typed`, with which `text` ends.
 * @param {string} text
 * @param {Words} known
 * @returns {{typed: string, offers: Offer[]}}
 */
function offersAfter(text, { words: all, labels }) {
  const typed = /(?:\$\w?|[\w-]+)$/.exec(text)?.[0] ?? "";
  if (!typed || text.split('"').length % 2 === 0) return { typed, offers: [] };
  if (typed.startsWith("$")) {
    const tag = text.match(/\b\d{3}\b/g)?.at(-1) ?? "";
    const names = Object.keys(labels).filter((name) => typed === "$" && name.startsWith(`${tag}$`));
    const digitsLast = [...names.filter((name) => !/\d$/.test(name)), ...names.filter((name) => /\d$/.test(name))];
    return { typed, offers: digitsLast.map((name) => ({ word: name.slice(tag.length), label: labels[name] ?? "" })) };
  }
  const start = typed.toLowerCase();
  const byStart = all.filter((word) => word.toLowerCase().startsWith(start));
  const byName = all.filter((word) => start.length > 3 && /^\d{3}$/.test(word) && labels[word]?.toLowerCase().includes(start));
  const found = byStart.some((word) => word.toLowerCase() === start) || start.length < 2 ? [] : [...new Set([...byStart.sort(), ...byName])];
  return { typed, offers: found.slice(0, MOST_OFFERS).map((word) => ({ word, label: Object.hasOwn(labels, word) ? labels[word] ?? "" : "" })) };
}

/**
 * Gives the list to put below `input`. The arrow keys choose, Enter and Tab take, and Escape closes.
 * @param {HTMLTextAreaElement} input
 */
export function completionFor(input) {
  const list = el("ul", { id: "offers", class: "offers", role: "listbox", "aria-label": "Completions", hidden: true });
  let current = offersAfter("", { words: [], labels: {} });
  let chosen = -1;
  const show = () => {
    fill(list, current.offers.map(({ word, label }, index) =>
      el("li", { id: `offer-${index}`, role: "option", "aria-selected": String(index === chosen), onmousedown: (event) => take(event, index) }, el("code", {}, word), " ", el("small", {}, label))));
    list.hidden = current.offers.length === 0;
    list.children[chosen]?.scrollIntoView({ block: "nearest" });
    input.setAttribute("aria-activedescendant", chosen < 0 ? "" : `offer-${chosen}`);
  };
  const offer = (/** @type {typeof current} */ next) => {
    [current, chosen] = [next, -1];
    show();
  };
  const close = () => offer({ typed: "", offers: [] });
  const take = (/** @type {Event} */ event, /** @type {number} */ index) => {
    event.preventDefault();
    input.setRangeText(current.offers[index]?.word ?? "", input.selectionStart - current.typed.length, input.selectionStart, "end");
    input.dispatchEvent(new Event("input"));
  };
  input.setAttribute("aria-autocomplete", "list");
  input.setAttribute("aria-controls", list.id);
  input.addEventListener("blur", close);
  input.addEventListener("click", close);
  input.addEventListener("input", async () => {
    const known = await words();
    if (document.activeElement === input) offer(offersAfter(input.value.slice(0, input.selectionStart), known));
  });
  input.addEventListener("keydown", (event) => {
    const count = current.offers.length;
    if (count === 0 || event.isComposing) return;
    if (event.key === "ArrowDown" || event.key === "ArrowUp") {
      event.preventDefault();
      chosen = event.key === "ArrowDown" ? (chosen + 1) % count : (Math.max(chosen, 0) + count - 1) % count;
      show();
    } else if ((event.key === "Tab" && !event.shiftKey) || (event.key === "Enter" && chosen >= 0)) {
      take(event, Math.max(chosen, 0));
    } else if (["Escape", "Enter", "ArrowLeft", "ArrowRight", "Home", "End"].includes(event.key)) {
      close();
    }
  });
  return list;
}
