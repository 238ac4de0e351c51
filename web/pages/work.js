// Runs requests, with their progress and a way to cancel them.
import { button, el, fill } from "./dom.js";
import { failureBox, failureOf, notesList } from "./messages.js";
import { addressOfDownload, call, cancel, progressOf, upload } from "./server.js";
import { refresh } from "./store.js";
import { counted } from "./wording.js";

const MILLISECONDS_BETWEEN_LOOKS = 350;

/** @type {WeakMap<Element, AbortController>} */
const latestAt = new WeakMap();

/**
 * @param {string} label
 * @param {() => void} onCancel
 */
function progressBox(label, onCancel) {
  const bar = el("progress", { "aria-label": label });
  const count = el("span", { class: "remark", "aria-hidden": "true" });
  const box = el("div", { class: "working" }, el("span", { role: "status" }, `${label}…`), bar, count, button("Cancel", onCancel));
  return { box, bar, count };
}

/**
 * Shows progress in `place`, and then the failure or the notes. It gives null after a failure, and when it was
 * dropped: by `signal`, or by newer work at the same place.
 * @template {keyof Replies} Route
 * @param {Element} place
 * @param {string} label
 * @param {Route} route
 * @param {Members} members
 * @param {AbortSignal} [signal] Without it, the work goes on even if the page is closed.
 * @returns {Promise<Reply<Route> | null>}
 */
export async function run(place, label, route, members, signal) {
  if (signal?.aborted) return null;
  latestAt.get(place)?.abort();
  const own = new AbortController();
  latestAt.set(place, own);
  const dropped = AbortSignal.any(signal ? [signal, own.signal] : [own.signal]);
  const job = crypto.randomUUID();
  const stop = () => cancel(job);
  dropped.addEventListener("abort", stop);
  const { box, bar, count } = progressBox(label, stop);
  fill(place);
  const timer = setInterval(async () => {
    if (dropped.aborted) return;
    if (!box.parentNode) fill(place, box);
    const progress = await progressOf(job).catch(() => null);
    if (progress?.total) Object.assign(bar, { max: progress.total, value: progress.done });
    if (progress?.records) count.textContent = counted(progress.records, "record");
  }, MILLISECONDS_BETWEEN_LOOKS);
  try {
    const reply = await call(route, members, job);
    if (dropped.aborted) return null;
    fill(place, notesList(reply.notes));
    return reply;
  } catch (cause) {
    if (!dropped.aborted) fill(place, failureBox(failureOf(cause)));
    return null;
  } finally {
    clearInterval(timer);
    dropped.removeEventListener("abort", stop);
  }
}

/**
 * Keeps the user from leaving while `work` runs, and then moves what it has shown to `place`.
 * @template Result
 * @param {Element} place
 * @param {string} label
 * @param {(inside: Element) => Promise<Result>} work
 */
export async function blocking(place, label, work) {
  const inside = el("div");
  const stay = (/** @type {Event} */ event) => event.preventDefault();
  const dialog = el("dialog", { "aria-label": label, oncancel: stay }, el("h2", {}, label), inside);
  document.body.append(dialog);
  dialog.showModal();
  addEventListener("beforeunload", stay);
  try {
    return await work(inside);
  } finally {
    removeEventListener("beforeunload", stay);
    dialog.close();
    dialog.remove();
    fill(place, [...inside.childNodes]);
  }
}

/**
 * Gives the names of those that arrived.
 * @param {Element} place
 * @param {File[]} files
 */
export function uploadAll(place, files) {
  return blocking(place, "Uploading", async (inside) => {
    /** @type {string[]} */
    const names = [];
    const stop = new AbortController();
    try {
      for (const file of files) {
        const { box, bar } = progressBox(file.name, () => stop.abort());
        fill(inside, box);
        await upload(file, (value) => Object.assign(bar, { max: file.size, value }), stop.signal);
        names.push(file.name);
      }
      fill(inside);
      await refresh();
    } catch (cause) {
      fill(inside, failureBox(failureOf(cause)));
    }
    return names;
  });
}

/**
 * @param {string} label
 * @param {Element} place
 * @param {(names: string[]) => unknown} onUploaded
 * @param {import("./dom.js").Attributes} attributes
 */
export function uploadButton(label, place, onUploaded, attributes = {}) {
  const picker = el("input", { type: "file", multiple: true, hidden: true });
  picker.addEventListener("change", async () => {
    const names = await uploadAll(place, [...(picker.files ?? [])]);
    picker.value = "";
    if (names.length > 0) onUploaded(names);
  });
  return [button(label, () => picker.click(), attributes), picker];
}

/**
 * @param {Download} file
 * @param {string} label
 */
export function downloadLink(file, label) {
  return el("a", { href: addressOfDownload(file), download: file.name }, label);
}

/**
 * Has the server write a file, and the browser save it.
 * @param {Element} place
 * @param {ExportRoute} route
 * @param {Members} members
 * @param {AbortSignal} signal
 */
export async function download(place, route, members, signal) {
  const file = await run(place, "Writing the file", route, members, signal);
  if (!file) return;
  const link = downloadLink(file, file.name);
  const content = file.written === undefined ? "" : ` has ${counted(file.written, route === "export/rows" ? "row" : "record")}`;
  const loss = file.left_out ? `, and lacks ${counted(file.left_out, "record")} that this format cannot hold` : "";
  place.prepend(el("div", { class: `message ${loss ? "warning" : "clean"}`, role: "status" },
    el("p", {}, link, `${content}${loss}${content ? ". It" : ""} is among your downloads.`), el("code", { class: "remark" }, file.command)));
  link.click();
}
