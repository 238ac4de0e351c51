// What is known of the store, which commands beside the workbench may change at any time.
import { call } from "./server.js";

const changes = new EventTarget();

/** @type {Status} */
export let status = { store: "", state: "", profiles: [], is_read_only: false, uploads: [] };

/** @type {Choices} */
export let choices;

/** @type {Promise<Words> | undefined} */
let knownWords;

let lastAsked = 0;

export async function refresh() {
  const asked = ++lastAsked;
  const now = await call("status");
  choices ??= await call("choices");
  // An answer that a later one has overtaken would turn the state back.
  if (asked !== lastAsked) return;
  const hasChanged = now.state !== status.state;
  status = now;
  if (!hasChanged) return;
  knownWords = undefined;
  changes.dispatchEvent(new Event("change"));
}

/**
 * @param {AbortSignal} signal
 * @param {() => unknown} listener
 */
export function onStoreChange(signal, listener) {
  changes.addEventListener("change", listener, { signal });
}

export function words() {
  knownWords ??= call("words").catch(() => {
    knownWords = undefined;
    return { words: [], labels: {} };
  });
  return knownWords;
}
