// The frame around the screens: which one is shown, dropped files, and watching the store.
import { askScreen } from "./ask.js";
import { changeScreen } from "./change.js";
import { fill } from "./dom.js";
import { healthScreen } from "./health.js";
import { historyScreen } from "./history.js";
import { loadScreen } from "./load.js";
import { failureBox, failureOf } from "./messages.js";
import { goTo } from "./places.js";
import { recordScreen } from "./record.js";
import { signIn } from "./server.js";
import { refresh, status } from "./store.js";
import { inWords } from "./wording.js";
import { uploadAll } from "./work.js";

const MILLISECONDS_BETWEEN_LOOKS = 1500;

const SCREENS = new Map(Object.entries({ health: healthScreen, ask: askScreen, record: recordScreen, change: changeScreen, load: loadScreen, history: historyScreen }));

/** @param {string} selector */
function part(selector) {
  return /** @type {HTMLElement} */ (document.querySelector(selector));
}

let leaving = new AbortController();
/** @type {Visit | undefined} */
let visit;

function showScreen() {
  const [, named = "", query = ""] = /^#\/(\w+)\??(.*)$/s.exec(location.hash) ?? [];
  const usual = SCREENS.has(named) ? named : "health";
  const name = status.state ? usual : "load";
  leaving.abort();
  leaving = new AbortController();
  visit = { parameters: new URLSearchParams(query), signal: leaving.signal };
  document.title = `${[visit.parameters.get("q"), inWords(name)].filter(Boolean).join(" · ")} · marcsift`;
  for (const link of part("header nav").querySelectorAll("a")) link.setAttribute("aria-current", link.hash === `#/${name}` ? "page" : "false");
  const main = fill(part("main"), SCREENS.get(name)?.(visit));
  scrollTo(0, 0);
  /** @type {HTMLElement} */ (main.querySelector(".first-focus") ?? main).focus({ preventScroll: true });
}

/** @param {string[]} names */
function goToLoad(names) {
  goTo(`#/load?${new URLSearchParams(names.map((name) => ["file", name])).toString()}`);
}

async function watchStore() {
  const hadStore = status.state !== "";
  try {
    await refresh();
    if (part("#banner").dataset.isOfWatch) delete fill(part("#banner")).dataset.isOfWatch;
    part("header nav").hidden = !status.state;
    part("#store").textContent = status.store + (status.is_read_only ? " (read-only)" : "");
    if (!visit && !location.hash && status.uploads.length > 0) goToLoad(status.uploads.map(({ name }) => name));
    // Another command has made the store, or removed it.
    else if (!visit || (hadStore !== (status.state !== "") && !document.querySelector("dialog"))) showScreen();
  } catch (cause) {
    const failure = failureOf(cause);
    if (failure.kind !== "busy" && !part("#banner").dataset.isOfWatch) fill(part("#banner"), failureBox(failure)).dataset.isOfWatch = "yes";
  }
  setTimeout(watchStore, MILLISECONDS_BETWEEN_LOOKS);
}

function followTheme() {
  const theme = /** @type {HTMLSelectElement} */ (part("#theme"));
  const use = () => localStorage.setItem("theme", (document.documentElement.dataset.theme = theme.value));
  theme.value = localStorage.getItem("theme") ?? "";
  theme.addEventListener("change", use);
  use();
}

addEventListener("dragover", (event) => {
  if (!event.dataTransfer?.types.includes("Files")) return;
  event.preventDefault();
  document.body.classList.add("dragging");
});
addEventListener("dragleave", () => document.body.classList.remove("dragging"));
addEventListener("drop", async (event) => {
  document.body.classList.remove("dragging");
  const files = [...(event.dataTransfer?.files ?? [])];
  if (files.length === 0) return;
  event.preventDefault();
  const names = await uploadAll(part("#banner"), files);
  if (names.length > 0) (visit?.onUploaded ?? goToLoad)(names);
});
addEventListener("click", (event) => {
  if (document.querySelector("dialog")) return;
  for (const menu of document.querySelectorAll("details.menu[open]")) {
    if (!event.composedPath().includes(menu)) menu.removeAttribute("open");
  }
});
addEventListener("hashchange", () => status.store && showScreen());
addEventListener("pagehide", () => leaving.abort());
part("#skip").addEventListener("click", () => part("main").focus());

followTheme();
// Without a token, the first look at the store says what to do.
await signIn().catch(() => undefined);
await watchStore();
