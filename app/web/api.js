// Calls to the service's public API. Paths are relative to `v1/`.
//
// If the service wants an API key, the user is asked for one, and it is kept until the browser tab closes.
// A call that fails throws an Error with the HTTP `status`. If the service lists what was wrong, the Error also has
// that list as `errors`, and the same list in words as `causes`.
import { byId, element } from "./dom.js";

const RETRY_MILLISECONDS = 2000;

// The answer to the key dialog while it is open. Calls that are refused together share one dialog.
let pendingKeyDialog = null;

/** Ask the user for an API key and keep it. Resolve to whether they gave one. */
function askForKey(wasKeyRefused) {
  pendingKeyDialog ??= new Promise((resolve) => {
    const dialog = byId("key-dialog");
    const keyInput = byId("key");
    byId("key-hint").textContent = wasKeyRefused ? "That key was refused." : "It is kept until you close this tab.";
    keyInput.value = "";
    dialog.returnValue = "";
    dialog.onclose = () => {
      const isKeyGiven = Boolean(dialog.returnValue);
      if (isKeyGiven) {
        sessionStorage.setItem("key", keyInput.value.trim());
      }
      pendingKeyDialog = null;
      resolve(isKeyGiven);
    };
    dialog.showModal();
  });
  return pendingKeyDialog;
}

/** Return the text of one of the service's errors, led by its place in the uploaded file if it has one. */
export function describeError({ sheet, row, column, detail }) {
  const location = [];
  if (sheet) {
    location.push(`sheet ${sheet}`);
  }
  if (row) {
    location.push(`row ${row}`);
  }
  if (column) {
    location.push(`column ${column}`);
  }
  return location.length ? `${location.join(", ")}: ${detail}` : detail;
}

/** Send one request, with the API key if there is one. A network failure is thrown as an error with status 503. */
async function send(path, options, key) {
  // Behind a proxy, this header is how the service tells this page's requests from another site's.
  const headers = { "X-Requested-With": "fetch", ...options.headers };
  if (key) {
    headers.Authorization = `Bearer ${key}`;
  }
  try {
    return await fetch(`v1/${path}`, { cache: "no-store", ...options, headers });
  } catch (error) {
    if (error.name === "AbortError") {
      throw error;
    }
    throw Object.assign(new Error("The service cannot be reached."), { status: 503 });
  }
}

/** Call the API and return its response, or throw if it refuses. `options` are those of `fetch`. */
export async function fetchResponse(path, options = {}) {
  const key = sessionStorage.getItem("key");
  const response = await send(path, options, key);
  if (response.status === 401) {
    // The user may have given a key for another call while this one was under way.
    const hasNewKey = key !== sessionStorage.getItem("key") || (await askForKey(Boolean(key)));
    if (hasNewKey) {
      return fetchResponse(path, options);
    }
  }
  if (response.status < 400) {
    return response;
  }
  const problem = await response.json().catch(() => ({ detail: response.statusText }));
  throw Object.assign(new Error(problem.detail), {
    status: response.status,
    causes: problem.errors?.map(describeError),
    errors: problem.errors,
  });
}

/** Call the API and return the JSON of its response. */
export async function fetchJson(path, options) {
  const response = await fetchResponse(path, options);
  return response.json();
}

/** Return the options with which `fetch` posts this data as JSON. */
export function jsonPostOptions(data) {
  return { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(data) };
}

/** Post data to the API as JSON, and return the JSON of its response. */
export function postJson(path, data = {}) {
  return fetchJson(path, jsonPostOptions(data));
}

/**
 * Fetch a file from the API and save it under the name that the service gives, or show it in `browserTab`.
 * A plain link would not do, because it cannot send the API key.
 */
export async function download(path, browserTab = null) {
  const response = await fetchResponse(path);
  const href = URL.createObjectURL(await response.blob());
  if (browserTab) {
    browserTab.location = href;
    return;
  }
  const [, fileName] = response.headers.get("Content-Disposition").split('"');
  element("a", { href, download: fileName }).click();
}

/**
 * Wait for the job or study at `path` to differ from the version with this ETag, and return its { resource, etag }.
 * The service holds the request for a while. Return null if nothing changes by then, or after a pause if it is down.
 */
async function waitForChange(path, etag, signal) {
  try {
    const response = await fetchResponse(path, { signal, headers: { Prefer: "wait=20", "If-None-Match": etag } });
    if (response.status === 304) {
      return null;
    }
    return { resource: await response.json(), etag: response.headers.get("ETag") };
  } catch (error) {
    const isServiceDown = error.status >= 502;
    if (!isServiceDown) {
      throw error;
    }
    await new Promise((resolve) => setTimeout(resolve, RETRY_MILLISECONDS));
    return null;
  }
}

/**
 * Yield the job or study at `path` at once and each time that it changes, until it finishes or is deleted.
 * This outlasts a restart of the service. `signal` aborts it.
 */
export async function* pollUntilFinished(path, signal) {
  let latest = { resource: null, etag: '"none"' };
  try {
    while (!latest.resource?.finished_at) {
      const change = await waitForChange(path, latest.etag, signal);
      if (change) {
        latest = change;
        yield change.resource;
      }
    }
  } catch (error) {
    if (error.status !== 404) {
      throw error;
    }
  }
}
