// Holds all that the page knows in one object, `state`, and tells the views when it changes.
//
// Nothing in the state is changed in place. Each update makes a new object, so a watcher can tell by identity what is
// new, and the undo history is simply a list of earlier documents.

const MAX_UNDO_STEPS = 100;

/** The document is the part of the state that undo and redo cover: a line and the balance on the board. */
export const BLANK_DOCUMENT = {
  line: null,
  // The id under which the service stores this line, or null once the line differs from any that is stored.
  lineId: null,
  // The balance on the board. See model/balances.js for the fields that an edit adds to it.
  balance: null,
  // The cycle time and other conditions that the balance is checked against.
  caps: {},
  // Where the balance came from. Its `kind` is "today" (the tasks' current stations), "edited", "scenario" (with the
  // scenario's `name`) or "job" (with the job's `id`, and the balance's `rank` among the job's options).
  // `isOfAnotherRevision` says that opening the balance replaced the line on the page with another revision.
  origin: null,
};

/**
 * The work is the part of the state that a reload brings back.
 *
 * This is a stored format: users' browsers hold drafts of it (see storage.js). Every key and value that reaches it, at
 * any depth, must keep its name and meaning, or those drafts will no longer open.
 */
export const BLANK_WORK = {
  doc: BLANK_DOCUMENT,
  past: [], // The documents that undo leads to, the oldest first.
  future: [], // The documents that redo leads to, the next one first.
  source: null, // { files, options, preview }: the uploaded files, how to read them, and what the service read.
  saved: [], // { id, revision } of this line's stored revisions, the newest first.
  goal: null, // The values of the goal's form. See model/goals.js.
  jobId: null,
  studyId: null, // The study behind the headcount curve.
  tab: "tasks",
  chosen: null, // The id of the selected task.
  looks: { mode: "chart", colour: "", model: "" }, // The board's display settings. See views/board.js.
  extraColumns: [], // The paths of the columns that the user has added to the task table.
  hiddenScenarios: [], // The ids of the scenarios that the user has hidden.
};

export let state = {
  ...BLANK_WORK,
  check: null, // { line, warnings, errors }: the service's latest check of the line.
  today: null, // The scored balance of a running line's current stations.
  job: null,
  study: null,
  scenarios: [],
  jobs: null, // { items, cursor }: the earlier jobs that are listed, and the cursor of the next page of them.
  problem: null, // The messages that say why the last action failed.
};

const watchers = [];
let isNotificationQueued = false;

/** Call `react` with the values that `select` lists from the state, at first and whenever any of them changes. */
export function watch(select, react) {
  watchers.push({ select, react, lastValues: null });
}

/** Watch the state as `watch` does, but only while there is a line and this tab is shown. Opening it also reacts. */
export function watchTab(tab, select, react) {
  function selectIfShown(snapshot) {
    const isShown = snapshot.tab === tab && snapshot.doc.line;
    return isShown ? [true, ...select(snapshot)] : [false];
  }

  watch(selectIfShown, (isShown, ...values) => {
    if (isShown) {
      react(...values);
    }
  });
}

/** Run each watcher whose selected values have changed since it last ran. */
function notifyWatchers() {
  isNotificationQueued = false;
  for (const watcher of watchers) {
    const { lastValues } = watcher;
    const values = watcher.select(state);
    const isUnchanged =
      lastValues?.length === values.length && values.every((value, index) => value === lastValues[index]);
    if (isUnchanged) {
      continue;
    }
    watcher.lastValues = values;
    watcher.react(...values);
  }
}

/** Replace these parts of the state. The watchers run in a microtask, so several updates in a row are drawn once. */
export function updateState(changes) {
  state = { ...state, ...changes };
  if (!isNotificationQueued) {
    queueMicrotask(notifyWatchers);
  }
  isNotificationQueued = true;
}

/** Wait until the views have drawn the updates made so far. Their microtask is already queued, so it runs first. */
export function viewsUpdated() {
  return Promise.resolve();
}

/** Change the document without adding an undo step, as when the score of an edit arrives. */
export function amendDocument(documentChanges, stateChanges = {}) {
  updateState({ doc: { ...state.doc, ...documentChanges }, ...stateChanges });
}

/** Change the document as one step that can be undone. `stateChanges` are made too, but undo does not cover them. */
export function commitDocument(documentChanges, stateChanges = {}) {
  const past = state.doc.line ? [...state.past, state.doc].slice(-MAX_UNDO_STEPS) : [];
  amendDocument(documentChanges, { past, future: [], ...stateChanges });
}

/** Go back to the previous document, if there is one. */
export function undo() {
  const { doc, past, future } = state;
  if (past.length) {
    updateState({ doc: past.at(-1), past: past.slice(0, -1), future: [doc, ...future] });
  }
}

/** Go forward to the document that was last undone, if there is one. */
export function redo() {
  const { doc, past, future } = state;
  if (future.length) {
    updateState({ doc: future[0], past: [...past, doc], future: future.slice(1) });
  }
}

/** Forget all that belongs to the current line, its undo history included, and then make these changes. */
export function resetState(changes = {}) {
  updateState({ ...BLANK_WORK, check: null, today: null, job: null, study: null, scenarios: [], ...changes });
}

/** Wrap a function so that its failure is shown on the page and not thrown. An aborted request is no failure. */
export function backgroundAction(action) {
  return async (...values) => {
    try {
      await action(...values);
    } catch (error) {
      if (error.name !== "AbortError") {
        updateState({ problem: error.causes ?? [error.message] });
      }
    }
  };
}

/** Wrap a function that the user starts. It works as a background action, but first clears the last failure shown. */
export function userAction(action) {
  return async (...values) => {
    updateState({ problem: null });
    await backgroundAction(action)(...values);
  };
}
