// Where a question or a change is typed. It says how the text is read, and underlines a mistake in place.
import { completionFor } from "./completion.js";
import { el, fill } from "./dom.js";
import { failureOf, failureText, notesList } from "./messages.js";
import { call } from "./server.js";

const MILLISECONDS_OF_REST = 450;

/**
 * @param {{label: string, text: string, example: string, action: Content}} box
 */
export function questionBox({ label, text, example, action }) {
  const input = el("textarea", { rows: 1, "aria-label": label, "aria-describedby": "reading", placeholder: example, spellcheck: "false", autocapitalize: "off" });
  // It has the same text behind the input, unseen but for its underline, and so gives the input its height.
  const shadow = el("div", { class: "shadow", "aria-hidden": "true" });
  const reading = el("div", { id: "reading", class: "reading", "aria-live": "polite" });
  const offers = completionFor(input);
  let [timer, version, showsOutline] = [0, 0, false];

  /** @param {Span | null} span */
  const underline = (span) => {
    fill(shadow, span ? [span.before, el("mark", { class: "mistake" }, span.marked || "\u00a0"), span.after] : input.value, "\n");
    input.setAttribute("aria-invalid", String(span !== null));
  };

  /** @param {boolean} isTyping Otherwise the answer brings the notes and any failure. */
  const read = async (isTyping) => {
    clearTimeout(timer);
    const [asked, typed] = [++version, input.value];
    underline(null);
    if (!typed.trim()) return void fill(reading);
    try {
      const { outline, notes } = await call("read", { text: typed });
      if (asked !== version) return;
      const details = el("details", { open: showsOutline }, el("summary", {}, "How this is read"), el("pre", {}, outline));
      details.addEventListener("toggle", () => (showsOutline = details.open));
      fill(reading, isTyping && notesList(notes), details);
    } catch (cause) {
      if (asked !== version) return;
      const failure = failureOf(cause);
      const { span } = failure;
      const isInPlace = span !== null && span.before + span.marked + span.after === typed;
      underline(isInPlace ? span : null);
      fill(reading, isTyping && failureText(failure, !isInPlace));
    }
  };

  const changed = () => {
    underline(null);
    ++version;
    clearTimeout(timer);
    timer = setTimeout(read, MILLISECONDS_OF_REST, true);
  };
  input.addEventListener("input", changed);
  input.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.shiftKey || event.defaultPrevented || event.isComposing) return;
    event.preventDefault();
    input.form?.requestSubmit();
  });
  input.value = text;
  void read(false);
  return {
    input,
    element: el("div", {}, el("div", { class: "asking" }, el("div", { class: "typing" }, shadow, input, offers), action), reading),
    /** @param {string} next */
    write(next) {
      input.value = next;
      input.dispatchEvent(new Event("input", { bubbles: true }));
    },
  };
}
