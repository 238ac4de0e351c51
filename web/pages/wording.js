// Numbers, times and names, as the screens write them.

/** @type {Fate[]} */
export const FATES = ["added", "replaced", "unchanged", "skipped", "deleted", "set_aside"];

/** @param {number} number */
export function withCommas(number) {
  return number.toLocaleString("en-US");
}

/**
 * @param {number} number
 * @param {string} noun
 */
export function counted(number, noun) {
  return `${withCommas(number)} ${noun}${number === 1 ? "" : "s"}`;
}

/**
 * Only none is 0%, and only all is 100%.
 * @param {number} part
 * @param {number} whole
 */
export function percent(part, whole) {
  if (part === 0 || part === whole) return part === 0 ? "0%" : "100%";
  const share = (100 * part) / whole;
  return share < 0.05 ? "<0.1%" : `${Math.min(share, 99.9).toFixed(1)}%`;
}

/** @param {number} bytes */
export function fileSize(bytes) {
  return bytes < 1e6 ? `${Math.ceil(bytes / 1e3)} kB` : `${withCommas(Math.round(bytes / 1e5) / 10)} MB`;
}

/**
 * "bad-indicator" gives "Bad indicator".
 * @param {string} name
 */
export function inWords(name) {
  return name.charAt(0).toUpperCase() + name.slice(1).replaceAll(/[-_]/g, " ");
}

/** @param {string} utc */
export function localTime(utc) {
  return new Date(utc).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
}

/**
 * "3 errors, 1 warning", or empty for none.
 * @param {FindingCounts} counts
 */
export function findingsPhrase({ errors, warnings, notices }) {
  return [errors && counted(errors, "error"), warnings && counted(warnings, "warning"), notices && counted(notices, "notice")].filter(Boolean).join(", ");
}

/** @param {Record<Fate, number>} counts */
export function fatesPhrase(counts) {
  return FATES.filter((fate) => counts[fate] > 0).map((fate) => `${withCommas(counts[fate])} ${fate.replace("_", " ")}`).join(", ");
}

/**
 * The text as a question writes it.
 * @param {string} text
 */
export function inQuotes(text) {
  return `"${text.replaceAll('"', '""')}"`;
}
