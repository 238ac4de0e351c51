// Shows a field that comes as one line of text.
import { el } from "./dom.js";

/**
 * Each value is isolated, so that right-to-left text does not move the codes around it.
 * @param {string[]} pieces Every second one is marked.
 * @returns {Content}
 */
export function fieldText(pieces) {
  const text = pieces.join("");
  /** @type {Content[]} */
  const parts = [];
  let start = 0;
  // Splitting keeps each code, as every second part.
  for (const [index, part] of text.split(/((?:^| )\$\S | \| )/u).entries()) {
    const content = between(pieces, start, start + part.length);
    parts.push(index % 2 === 1 ? el("span", { class: part === " | " ? "between" : "code" }, content) : el("bdi", {}, content));
    start += part.length;
  }
  return parts;
}

/**
 * @param {string[]} pieces
 * @param {number} from
 * @param {number} to
 */
function between(pieces, from, to) {
  let start = 0;
  return pieces.map((piece, index) => {
    const inside = piece.slice(Math.max(from - start, 0), Math.max(to - start, 0));
    start += piece.length;
    return inside && index % 2 === 1 ? el("mark", {}, inside) : inside;
  });
}
