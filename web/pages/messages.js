// Failures, notes, and the command that does the same.
import { button, el } from "./dom.js";
import { addressOf } from "./places.js";
import { Failed } from "./server.js";

/**
 * Makes a link of a question that the message offers, and code of what stands in backquotes.
 * @param {string} message
 * @returns {Content}
 */
export function withCode(message) {
  const [, words, offered] = /^(.*?\b(?:ask|did you mean):) ((?:records|all)\b.*)$/su.exec(message) ?? [];
  if (!words || !offered) return message.split("`").map((piece, index) => (index % 2 === 1 ? el("code", {}, piece) : piece));
  const isChange = /\sthen\s/.test(offered.replaceAll(/"[^"]*"/g, ""));
  return [words, " ", el("a", { href: isChange ? addressOf("change", { c: offered }) : addressOf("ask", { q: offered }) }, el("code", {}, offered))];
}

/** @param {Note[]} notes */
export function notesList(notes) {
  return notes.length > 0 && el("ul", { class: "notes", "aria-label": "Notes" }, notes.map((note) => el("li", { class: note.kind }, withCode(note.text))));
}

/** @param {unknown} cause */
export function failureOf(cause) {
  return (cause instanceof Failed ? cause : new Failed({ reason: String(cause) })).failure;
}

/**
 * @param {Failure} failure
 * @param {boolean} showsSpan
 */
export function failureText({ reason, hints, file, line, record, span }, showsSpan = true) {
  const place = [file, line && `line ${line}`, record && `record ${record}`].filter(Boolean).join(", ");
  return [
    el("p", {}, el("strong", {}, place && `${place}: `, withCode(place ? reason : reason.charAt(0).toUpperCase() + reason.slice(1)))),
    showsSpan && span && el("pre", {}, span.before, el("mark", { class: "mistake" }, span.marked || " "), span.after),
    hints.map((hint) => el("p", {}, withCode(hint))),
  ];
}

/** @param {Failure} failure */
export function failureBox(failure) {
  if (failure.kind === "cancelled") return el("p", { class: "message notice", role: "status" }, "Cancelled. Nothing was changed.");
  return el("div", { class: "message error", role: "alert" }, failureText(failure));
}

/** @param {string} command */
export function commandLine(command) {
  const copy = button("Copy", async () => {
    await navigator.clipboard.writeText(command);
    copy.textContent = "Copied";
  }, { "aria-label": "Copy the command" });
  return el("div", { class: "command" }, el("span", {}, "In a terminal"), el("code", {}, command), copy);
}
