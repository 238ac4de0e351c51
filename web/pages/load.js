// Choosing files and options, and then previewing and committing their load.
import { button, el, fill, form, labelled } from "./dom.js";
import { asRecipe, optionControls } from "./load_options.js";
import { loadDone, loadPreview } from "./load_preview.js";
import { status } from "./store.js";
import { fileSize } from "./wording.js";
import { run, uploadButton } from "./work.js";

// These outlast a visit to another screen.
/** @type {Members} */
let settings = {};
/** @type {Set<string>} */
const chosen = new Set();

function saveRecipe() {
  const href = URL.createObjectURL(new Blob([asRecipe(settings)], { type: "application/toml" }));
  el("a", { href, download: `${String(settings.name || "recipe")}.toml` }).click();
}

/** @param {Visit} visit */
export function loadScreen(visit) {
  const [uploading, choosing, outcome, result] = [el("div"), el("div"), el("div"), el("div")];
  const heading = el("h1");
  const zone = el("div");
  // A preview is shown only beside the very options that it is of.
  let edited = new AbortController();
  const forget = () => {
    edited.abort();
    edited = new AbortController();
    fill(outcome);
    fill(result);
  };

  const preview = async () => {
    forget();
    const signal = AbortSignal.any([visit.signal, edited.signal]);
    const reply = await run(outcome, "Reading and matching", "preview/load", { ...settings, files: [...chosen] }, signal);
    const onApplied = (/** @type {Applied<LoadSummary>} */ applied) => {
      forget();
      chosen.clear();
      settings = { ...settings, again: false };
      show();
      fill(result, loadDone(applied));
    };
    if (reply) fill(result, loadPreview(reply, { signal, again: preview, onApplied })).querySelector(".verdict")?.scrollIntoView({ block: "center" });
  };

  /** @param {{name: string, bytes: number}} upload */
  const fileChoice = ({ name, bytes }) => {
    const box = el("input", { type: "checkbox", checked: chosen.has(name) });
    box.addEventListener("input", () => (box.checked ? chosen.add(name) : chosen.delete(name)));
    return labelled([el("bdi", {}, name), " ", el("small", {}, fileSize(bytes))], box);
  };

  /** @param {string[]} names */
  const take = async (names) => {
    forget();
    for (const file of names) {
      if (!/\.toml$/i.test(file)) chosen.add(file);
      else settings = (await run(uploading, "Reading the recipe", "recipe", { file }, visit.signal))?.settings ?? settings;
    }
    show();
    if (!status.state && chosen.size > 0) await preview();
  };

  const show = () => {
    const isFirst = !status.state;
    const files = status.uploads.filter(({ name }) => !/\.toml$/i.test(name));
    fill(heading, isFirst ? "Start a catalog" : "Load");
    zone.className = files.length > 0 ? "drop" : "drop large";
    fill(zone, el("p", { class: "lead" }, "Drop a file here"),
      el("p", { class: "remark" }, "MARC, MARCXML, MarcEdit's .mrk, JSON or a spreadsheet; zipped or not. It stays on this computer."),
      uploadButton("Choose files…", uploading, take, { class: files.length === 0 && "primary" }));
    fill(choosing, files.length > 0 && form(preview, { class: "card", oninput: forget },
      el("fieldset", {}, el("legend", {}, "Files to load"), files.map(fileChoice)), optionControls(settings, isFirst),
      el("div", { class: "row" }, el("button", { class: "primary" }, "Preview the load"), uploadButton("Use a recipe…", uploading, take), button("Save as a recipe", saveRecipe))));
  };

  visit.onUploaded = take;
  show();
  // Those that were dropped on another screen, or named on the command line.
  const given = visit.parameters.getAll("file");
  if (given.length > 0) {
    history.replaceState(null, "", "#/load");
    void take(given);
  }
  return [heading, zone, uploading, choosing, outcome, result];
}
