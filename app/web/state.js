// All that the page knows, in one place. It is never changed in place, so a view can tell what is new by identity.

const MOST_STEPS = 100;

// The part that undo and redo cover.
export const BLANK_DOCUMENT = {
  line: null,
  lineId: null, // null once the line differs from any that is stored
  balance: null, // `isStale` until the service has scored an edit
  caps: {}, // what the balance is checked against
  origin: null, // { kind: "today" | "job" | "scenario" | "edited", name, rank }
};

// What a reload brings back.
export const BLANK_WORK = {
  doc: BLANK_DOCUMENT,
  past: [],
  future: [],
  source: null, // { files, options, preview }
  saved: [], // { id, revision } of this line's stored revisions, the newest first
  goal: null,
  jobId: null,
  studyId: null,
  tab: "tasks",
  chosen: null,
  looks: { mode: "chart", colour: "", model: "" },
  extraColumns: [],
  hiddenScenarios: [],
};

export let state = {
  ...BLANK_WORK,
  check: null, // { line, warnings, errors }
  today: null,
  job: null,
  study: null,
  scenarios: [],
  jobs: null,
  problem: null,
};

const watchers = [];
let isNotifying = false;

// Runs `react` whenever any of what `select` picks has changed.
export function watch(select, react) {
  watchers.push({ select, react, seen: null });
}

// The same for a view within a tab, which waits until it is shown.
export function watchTab(tab, select, react) {
  watch(
    (now) => (now.tab === tab && now.doc.line ? [true, ...select(now)] : [false]),
    (isShown, ...values) => isShown && react(...values),
  );
}

function notify() {
  isNotifying = false;
  for (const watcher of watchers) {
    const values = watcher.select(state),
      { seen } = watcher;
    if (seen?.length === values.length && values.every((value, place) => value === seen[place])) continue;
    watcher.seen = values;
    watcher.react(...values);
  }
}

export function update(changes) {
  state = { ...state, ...changes };
  if (!isNotifying) queueMicrotask(notify);
  isNotifying = true;
}

// A change to the document that is no step of its own, such as an edit's score.
export const amend = (changes, more = {}) => update({ doc: { ...state.doc, ...changes }, ...more });

export function commit(changes, more = {}) {
  const past = state.doc.line ? [...state.past, state.doc].slice(-MOST_STEPS) : [];
  amend(changes, { past, future: [], ...more });
}

export function undo() {
  const { doc, past, future } = state;
  if (past.length) update({ doc: past.at(-1), past: past.slice(0, -1), future: [doc, ...future] });
}

export function redo() {
  const { doc, past, future } = state;
  if (future.length) update({ doc: future[0], past: [...past, doc], future: future.slice(1) });
}

export function startAfresh(changes = {}) {
  update({ ...BLANK_WORK, check: null, today: null, job: null, study: null, scenarios: [], ...changes });
}

// Wraps an action, so that whatever goes wrong is shown.
export const reporting =
  (action) =>
  async (...values) => {
    update({ problem: null });
    await inBackground(action)(...values);
  };

// The same for what nobody asked for, which must not wipe out the last problem.
export const inBackground =
  (action) =>
  async (...values) => {
    try {
      await action(...values);
    } catch (error) {
      if (error.name !== "AbortError") update({ problem: error.causes ?? [error.message] });
    }
  };
