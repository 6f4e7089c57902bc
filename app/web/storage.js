// Keeps each tab's work in the browser, so that a reload or a closed tab loses nothing.
import { painted } from "./dom.js";
import { BLANK_WORK, state, update, watch } from "./state.js";

const KEPT = Object.keys(BLANK_WORK);
const MOST_DRAFTS = 5;

const outcome = (request) =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

const opening = indexedDB.open(`linebalance ${location.pathname}`, 1);
opening.onupgradeneeded = () => {
  for (const name of ["work", "labels"]) opening.result.createObjectStore(name);
};
const database = await outcome(opening).catch(() => null);
const store = (name, mode) => database.transaction(name, mode).objectStore(name);

function newDraftId() {
  sessionStorage.setItem("draft", `${Date.now()}-${Math.random()}`);
  return sessionStorage.getItem("draft");
}

let draftId = sessionStorage.getItem("draft") ?? newDraftId(),
  unsaved = null;

function save() {
  const work = unsaved;
  if (!work) return;
  unsaved = null;
  const writing = database.transaction(["work", "labels"], "readwrite"),
    name = work.doc.line?.name ?? work.source?.files[0].name;
  writing.onabort = () => update({ problem: [`Your work could not be kept for a reload: ${writing.error}`] });
  writing.objectStore("work").put(Object.fromEntries(KEPT.map((key) => [key, work[key]])), draftId);
  writing.objectStore("labels").put({ id: draftId, name, when: Date.now() }, draftId);
  writing.commit();
  return new Promise((resolve) => {
    writing.addEventListener("complete", resolve);
    writing.addEventListener("abort", resolve);
  });
}

// Saves the work now, and waits until it is stored. A write that begins only as the page unloads may be lost.
export async function saveNow() {
  if (!database) return;
  unsaved = state;
  await save();
}

// What is on the page stays among the earlier drafts.
export function beginDraft() {
  save();
  draftId = newDraftId();
}

export async function restore(id = draftId) {
  save();
  const work = database && (await outcome(store("work").get(id)));
  draftId = id;
  sessionStorage.setItem("draft", id);
  if (work) update({ ...BLANK_WORK, ...work });
}

// The others, the newest first.
export async function earlierDrafts() {
  const labels = database ? await outcome(store("labels").getAll()) : [];
  const others = labels.filter(({ id }) => id !== draftId).sort((one, other) => other.when - one.when);
  for (const { id } of others.slice(MOST_DRAFTS))
    for (const name of ["work", "labels"]) store(name, "readwrite").delete(id);
  return others.slice(0, MOST_DRAFTS);
}

export function keepSaving() {
  if (!database) return update({ problem: ["This browser lets the page store nothing, so a reload loses your work."] });
  addEventListener("beforeunload", save);
  addEventListener("visibilitychange", save);
  watch(
    (now) => KEPT.map((name) => now[name]),
    async () => {
      if (state.doc.line || state.source) unsaved = state;
      await painted();
      save();
    },
  );
}
