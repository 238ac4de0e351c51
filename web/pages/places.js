// The address holds the screen and what it shows, so that Back and bookmarks work.
import { el } from "./dom.js";

/**
 * Empty parameters are left out.
 * @param {string} screen
 * @param {Record<string, string | number | null | undefined>} parameters
 */
export function addressOf(screen, parameters = {}) {
  const query = new URLSearchParams(Object.entries(parameters).filter(([, value]) => value).map(([name, value]) => [name, String(value)])).toString();
  return `#/${screen}${query && "?"}${query}`;
}

/**
 * Shows the screen anew even if the address is the present one.
 * @param {string} address
 */
export function goTo(address) {
  if (location.hash === address) dispatchEvent(new HashChangeEvent("hashchange"));
  else location.hash = address;
}

/**
 * @param {string} question
 * @param {...Content} content
 */
export function questionLink(question, ...content) {
  return el("a", { href: addressOf("ask", { q: question }) }, content);
}

/**
 * @param {number} id
 * @param {...Content} content
 */
export function recordLink(id, ...content) {
  return el("a", { href: addressOf("record", { id }) }, content);
}

/**
 * @param {number} batch
 * @param {...Content} content
 */
export function batchLink(batch, ...content) {
  return el("a", { href: addressOf("history", { batch }) }, content);
}
