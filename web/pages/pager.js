import { button, el } from "./dom.js";
import { withCommas } from "./wording.js";

/**
 * Nothing, if all fits on one page.
 * @param {{offset: number, size: number, shown: number, hasMore: boolean}} page
 * @param {(offset: number) => unknown} turnTo
 */
export function pager({ offset, size, shown, hasMore }, turnTo) {
  if (offset === 0 && !hasMore) return null;
  return el("nav", { class: "pager", "aria-label": "Pages" },
    button("‹ Previous", () => turnTo(Math.max(offset - size, 0)), { disabled: offset === 0 }),
    el("span", {}, shown > 0 ? `${withCommas(offset + 1)}–${withCommas(offset + shown)}` : "Past the end"),
    button("Next ›", () => turnTo(offset + size), { disabled: !hasMore }));
}
