// Stores each browser tab's work as a draft in IndexedDB, so that a reload or a closed tab loses nothing.
//
// The database has two stores, both keyed by the draft's id. "work" holds the keys of BLANK_WORK (see state.js).
// "labels" holds a small { id, name, when }, so that the drafts can be listed without loading them. Users' browsers
// already hold drafts, so the names of the database, its stores and these fields must not change.
import { painted } from "./dom.js";
import { BLANK_WORK, state, updateState, watch } from "./state.js";

const STORE_NAMES = ["work", "labels"];
const WORK_KEYS = Object.keys(BLANK_WORK);
const MAX_EARLIER_DRAFTS = 5;

const database = await openDatabase();
let draftId = sessionStorage.getItem("draft") ?? assignNewDraftId();
let unsavedState = null;

/** Return a promise of an IndexedDB request's result. */
function resultOf(request) {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

/** Open the database of drafts, creating it if need be. Resolve to null if the browser does not allow it. */
function openDatabase() {
  const request = indexedDB.open(`linebalance ${location.pathname}`, 1);
  request.onupgradeneeded = () => {
    for (const name of STORE_NAMES) {
      request.result.createObjectStore(name);
    }
  };
  return resultOf(request).catch(() => null);
}

/** Return one of the database's stores, in a transaction of its own. */
function openStore(name, mode) {
  return database.transaction(name, mode).objectStore(name);
}

/** Make up a draft id, remember it as this browser tab's, and return it. */
function assignNewDraftId() {
  const id = `${Date.now()}-${Math.random()}`;
  sessionStorage.setItem("draft", id);
  return id;
}

/** Start writing the unsaved state, if there is one, to the current draft. Return a promise of the write's end. */
function writeUnsavedState() {
  const snapshot = unsavedState;
  if (!snapshot) {
    return Promise.resolve();
  }
  unsavedState = null;
  const work = Object.fromEntries(WORK_KEYS.map((key) => [key, snapshot[key]]));
  const name = work.doc.line?.name ?? work.source?.files[0].name;

  const transaction = database.transaction(STORE_NAMES, "readwrite");
  transaction.onabort = () => {
    updateState({ problem: [`Your work could not be kept for a reload: ${transaction.error}`] });
  };
  transaction.objectStore("work").put(work, draftId);
  transaction.objectStore("labels").put({ id: draftId, name, when: Date.now() }, draftId);
  transaction.commit();
  return new Promise((resolve) => {
    transaction.addEventListener("complete", resolve);
    transaction.addEventListener("abort", resolve);
  });
}

/** Save the work at once, and wait until it is stored. A write that begins only as the page unloads may be lost. */
export async function saveDraftNow() {
  if (!database) {
    return;
  }
  unsavedState = state;
  await writeUnsavedState();
}

/** Save further work as a new draft. The work that is on the page stays among the earlier drafts. */
export function beginNewDraft() {
  writeUnsavedState();
  draftId = assignNewDraftId();
}

/** Load a draft into the state, and save further work to that draft. The default is this browser tab's own. */
export async function restoreDraft(id = draftId) {
  writeUnsavedState();
  const work = database ? await resultOf(openStore("work").get(id)) : null;
  draftId = id;
  sessionStorage.setItem("draft", id);
  if (work) {
    updateState({ ...BLANK_WORK, ...work });
  }
}

/** Return the labels of the latest few drafts other than the current one, the newest first. Delete any older drafts. */
export async function earlierDrafts() {
  const labels = database ? await resultOf(openStore("labels").getAll()) : [];
  const earlier = labels.filter(({ id }) => id !== draftId);
  earlier.sort((first, second) => second.when - first.when);
  for (const { id } of earlier.slice(MAX_EARLIER_DRAFTS)) {
    for (const name of STORE_NAMES) {
      openStore(name, "readwrite").delete(id);
    }
  }
  return earlier.slice(0, MAX_EARLIER_DRAFTS);
}

/** Save the work once the browser has painted its latest change. An empty page is not worth a draft. */
async function saveAfterPaint() {
  if (state.doc.line || state.source) {
    unsavedState = state;
  }
  await painted();
  writeUnsavedState();
}

/** Save the work from now on, after each change and when the page is hidden or closed. */
export function startAutosave() {
  if (!database) {
    updateState({ problem: ["This browser lets the page store nothing, so a reload loses your work."] });
    return;
  }
  addEventListener("beforeunload", writeUnsavedState);
  addEventListener("visibilitychange", writeUnsavedState);
  watch((snapshot) => WORK_KEYS.map((key) => snapshot[key]), saveAfterPaint);
}
