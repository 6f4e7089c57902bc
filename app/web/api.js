// Calls to the public API, asking for a key when it wants one.
import { byId, element } from "./dom.js";

let asking = null;

function askForKey(wasRefused) {
  asking ??= new Promise((resolve) => {
    const dialog = byId("key-dialog");
    byId("key-hint").textContent = wasRefused ? "That key was refused." : "It is kept until you close this tab.";
    dialog.returnValue = byId("key").value = "";
    dialog.onclose = () => {
      if (dialog.returnValue) sessionStorage.setItem("key", byId("key").value.trim());
      asking = null;
      resolve(Boolean(dialog.returnValue));
    };
    dialog.showModal();
  });
  return asking;
}

export function located({ sheet, row, column, detail }) {
  const place = [sheet && `sheet ${sheet}`, row && `row ${row}`, column && `column ${column}`].filter(Boolean);
  return place.length ? `${place.join(", ")}: ${detail}` : detail;
}

export async function call(path, options = {}) {
  const key = sessionStorage.getItem("key");
  // Behind a proxy, the first of these is how the service tells this page from another site's.
  const headers = { "X-Requested-With": "fetch", ...options.headers, ...(key && { Authorization: `Bearer ${key}` }) };
  const reply = await fetch(`v1/${path}`, { cache: "no-store", ...options, headers }).catch((error) => {
    throw error.name === "AbortError"
      ? error
      : Object.assign(new Error("The service cannot be reached."), { status: 503 });
  });
  if (reply.status === 401 && (key !== sessionStorage.getItem("key") || (await askForKey(key))))
    return call(path, options);
  if (reply.status < 400) return reply;
  const problem = await reply.json().catch(() => ({ detail: reply.statusText }));
  throw Object.assign(new Error(problem.detail), {
    status: reply.status,
    causes: problem.errors?.map(located),
    errors: problem.errors,
  });
}

export const get = async (path, options) => (await call(path, options)).json();

export const json = (data) => ({
  method: "POST",
  headers: { "Content-Type": "application/json" },
  body: JSON.stringify(data),
});

export const post = (path, data = {}) => get(path, json(data));

// A plain link could not send the key.
export async function download(path, tab = null) {
  const reply = await call(path);
  const href = URL.createObjectURL(await reply.blob());
  if (tab) tab.location = href;
  else element("a", { href, download: reply.headers.get("Content-Disposition").split('"')[1] }).click();
}

// Yields a job or a study each time it changes, until it ends. It outlasts a restart of the service.
export async function* follow(path, signal) {
  let tag = '"none"';
  while (true) {
    try {
      const reply = await call(path, { signal, headers: { Prefer: "wait=20", "If-None-Match": tag } });
      if (reply.status === 304) continue;
      tag = reply.headers.get("ETag");
      const latest = await reply.json();
      yield latest;
      if (latest.finished_at) return;
    } catch (error) {
      if (error.status === 404) return;
      if (!(error.status >= 502)) throw error;
      await new Promise((resolve) => setTimeout(resolve, 2000));
    }
  }
}
