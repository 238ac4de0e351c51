// Writing a change, seeing what it would do, and applying it.
import { attachments } from "./attachments.js";
import { changeBuilder } from "./change_builder.js";
import { button, el, fill, form, labelled } from "./dom.js";
import { addressOf, goTo } from "./places.js";
import { editDone, editPreview } from "./preview.js";
import { questionBox } from "./question_box.js";
import { choices } from "./store.js";
import { download, run, uploadButton } from "./work.js";

/** @param {Element} place */
function readyChanges(place) {
  return [
    el("div", { class: "toolbar" }, el("h2", {}, "Or preview a ready change"), uploadButton("Use a file of changes…", place, ([file]) => goTo(addressOf("change", { file })))),
    el("ul", { class: "card ready" }, choices.changes.map(({ name, summary }) => el("li", {}, el("a", { href: addressOf("change", { ready: name }) }, name, el("small", {}, summary))))),
  ];
}

/**
 * @param {string} ready
 * @param {string} file
 */
function fixedChange(ready, file) {
  const known = choices.changes.find(({ name }) => name === ready);
  return el("div", { class: "card" }, el("h2", {}, ready || file), el("p", {}, known?.summary),
    known && el("details", {}, el("summary", {}, "Its steps"), el("pre", {}, known.text)), el("button", {}, "Preview"));
}

/** @param {Visit} visit */
export function changeScreen(visit) {
  const { parameters, signal } = visit;
  const [text = "", ready = "", file = "", name = "", stamp = ""] = ["c", "ready", "file", "name", "stamp"].map((key) => parameters.get(key) ?? "");
  // A change that ends in `then` was begun on another screen.
  const begun = /^(.*)\sthen\s*$/s.exec(text)?.[1] ?? "";
  const isFixed = ready !== "" || file !== "";
  const [outcome, result] = [el("div"), el("div")];
  const box = questionBox({ label: "Change", text, example: 'all 650 where $2 = "fast" then delete field', action: el("button", { class: "primary" }, "Preview") });
  const files = attachments(visit);
  const [nameInput, stampInput] = [el("input", { value: name }), el("input", { type: "checkbox", checked: stamp !== "" })];
  const members = { changes: text ? [text] : [], ready: ready ? [ready] : [], file, name, stamp: stamp !== "", authorities: files.authorities() };
  // A preview is shown only beside the very change that it is of.
  const edited = new AbortController();
  const current = AbortSignal.any([signal, edited.signal]);

  const preview = async () => {
    fill(result);
    const reply = await run(outcome, "Previewing", "preview/change", members, current);
    if (!reply) return;
    const saving = el("div");
    const onApplied = (/** @type {Applied<EditSummary>} */ applied) => {
      fill(outcome);
      fill(result, editDone(applied));
    };
    fill(result, editPreview(reply, { signal: current, again: preview, onApplied }, [button("Download every difference", () => download(saving, "export/change", members, signal)), saving]));
  };
  const submit = () => goTo(addressOf("change", { c: box.input.value.trim(), ready, file, name: nameInput.value, stamp: stampInput.checked ? "yes" : "", authorities: files.authorities() }));
  const isWhole = isFixed || (text !== "" && !begun);
  const oninput = () => {
    edited.abort();
    if (isWhole) [outcome, result].forEach((place) => fill(place));
  };

  if (isWhole) void preview();
  else fill(result, readyChanges(outcome));
  return [
    el("h1", {}, "Change"),
    el("div", { oninput },
      form(submit, {}, isFixed ? fixedChange(ready, file) : [box.element, el("details", { class: "aside", open: !isWhole }, el("summary", {}, "Build it from menus"), changeBuilder(begun, box.write))],
        el("details", { class: "aside", open: name !== "" || stamp !== "" }, el("summary", {}, "Options"),
          el("div", { class: "row" }, labelled("Name of the batch", nameInput), labelled("Put the time in the 005 of changed records", stampInput))),
        files.element)),
    outcome, result];
}
