// All that is sent to the workbench's server.

const TOKEN_KEY = "token";

export class Failed extends Error {
  /** @param {Partial<Failure> & {reason: string}} failure */
  constructor(failure) {
    super(failure.reason);
    /** @type {Failure} */
    this.failure = { kind: "internal", hints: [], file: "", line: 0, record: 0, span: null, ...failure };
  }
}

function unreachable() {
  return new Failed({ kind: "unreachable", reason: "the workbench does not answer", hints: ["if its window was closed, run `marcsift serve` again"] });
}

// Storage belongs to this very port, and a bookmark finds the newest token in it.
function token() {
  return localStorage.getItem(TOKEN_KEY) ?? "";
}

/**
 * @param {string} path
 * @param {RequestInit & {headers?: Record<string, string>}} request
 * @returns {Promise<unknown>}
 */
async function send(path, request) {
  try {
    const response = await fetch(`/api/${path}`, { ...request, headers: { ...request.headers, Authorization: `Bearer ${token()}` } });
    const reply = await response.json();
    if (!response.ok) throw new Failed(reply.error);
    return reply;
  } catch (cause) {
    throw cause instanceof Failed ? cause : unreachable();
  }
}

// Takes the token out of the address, so that it is in no bookmark.
export async function signIn() {
  const parameters = new URLSearchParams(location.search);
  history.replaceState(null, "", `/${location.hash}`);
  const code = parameters.get("visit");
  const given = code ? /** @type {{token: string}} */ (await send(`visit?code=${encodeURIComponent(code)}`, { method: "POST" })).token : parameters.get("token");
  if (!given) return;
  // A wrong token, as from a link on another site, must not displace the right one.
  const trial = await fetch("/api/choices", { headers: { Authorization: `Bearer ${given}` } });
  if (trial.ok) localStorage.setItem(TOKEN_KEY, given);
}

/**
 * @template {keyof Replies} Route
 * @param {Route} route
 * @param {Members} members
 * @param {string} [job] Names the work, for its progress and for cancelling it.
 */
export async function call(route, members = {}, job) {
  return /** @type {Reply<Route>} */ (await send(route, { method: "POST", body: JSON.stringify(members), headers: job ? { Job: job } : {} }));
}

/** @param {string} job */
export async function progressOf(job) {
  return /** @type {{records: number, done: number, total: number}} */ (await send(`jobs/${job}`, {}));
}

/** @param {string} job */
export function cancel(job) {
  send(`jobs/${job}`, { method: "DELETE", keepalive: true }).catch(() => undefined);
}

/** @param {Download} download */
export function addressOfDownload(download) {
  return `${download.url}?token=${token()}`;
}

/**
 * @param {File} file
 * @param {(bytes: number) => void} onProgress
 * @param {AbortSignal} signal
 * @returns {Promise<void>}
 */
export function upload(file, onProgress, signal) {
  // Unlike fetch, this tells how far the body has been sent.
  const request = new XMLHttpRequest();
  request.open("PUT", `/api/uploads?name=${encodeURIComponent(file.name)}`);
  request.setRequestHeader("Authorization", `Bearer ${token()}`);
  request.responseType = "json";
  request.upload.addEventListener("progress", (event) => onProgress(event.loaded));
  signal.addEventListener("abort", () => request.abort());
  return new Promise((resolve, reject) => {
    request.addEventListener("load", () => (request.status === 200 ? resolve() : reject(new Failed(request.response.error))));
    request.addEventListener("abort", () => reject(new Failed({ kind: "cancelled", reason: "the upload was cancelled" })));
    request.addEventListener("error", () => reject(new Failed({ reason: `${file.name} could not be sent`, hints: ["drop files, or a zip of them, and not a folder"] })));
    request.send(file);
  });
}
