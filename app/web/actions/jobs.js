// Submits jobs, follows the current one while it runs, and lists and opens earlier ones.
//
// A job's result has a best balance, and may have alternatives to it. Rank 0 is the best, and rank 1 the first
// alternative. A job's balance has no id until the job finishes.
import { fetchJson, pollUntilFinished, postJson } from "../api.js";
import { capsOf, goalOf, requestOf } from "../model/goals.js";
import { toDraft } from "../model/lines.js";
import {
  amendDocument,
  backgroundAction,
  commitDocument,
  resetState,
  state,
  updateState,
  userAction,
  watch,
} from "../state.js";
import { beginNewDraft } from "../storage.js";
import { saveLine } from "./revisions.js";

const JOBS_PER_PAGE = 8;

// The stored lines by id, which give the listed jobs their names.
const listedLines = new Map();
let polling = new AbortController();

/** Return the document's fields that put one of a job's balances on the board. The job may not have any yet. */
function documentFieldsOf(job, rank = 0) {
  const balance = rank ? job.result.alternatives[rank - 1] : (job.result?.balance ?? null);
  const caps = capsOf(job.request);
  // The service's figure for a takt is preferred, because it is never below the exact one, as the page's may be.
  if (caps.cycle_time) {
    caps.cycle_time = balance?.cycle_time ?? caps.cycle_time;
  }
  return { balance, caps, origin: { kind: "job", id: job.id, rank } };
}

/** Store the line and submit a job for the goal. Show that job, unless the user has changed the line meanwhile. */
export const submitJob = userAction(async () => {
  const request = requestOf(state.goal, state.doc.line);
  const lineId = await saveLine();
  const job = await postJson("jobs", { ...request, line_id: lineId });
  if (state.doc.lineId === lineId) {
    commitDocument(documentFieldsOf(job), { job, jobId: job.id, tab: "balance", chosen: null });
  }
  await loadJobList();
});

/** Stop the current job, which keeps the best balance that it has found. */
export const stopJob = userAction(() => postJson(`jobs/${state.jobId}/stop`));

/** Put the current job's balance of this rank on the board. */
export function chooseAlternative(rank) {
  commitDocument(documentFieldsOf(state.job, rank));
}

/**
 * Get a stored line ready to be shown, and return its { line, lineId }.
 * Another revision of the page's line will join the undo history. For any other line, this starts a new draft.
 */
export async function loadStoredLine(lineId) {
  if (lineId === state.doc.lineId) {
    return { line: state.doc.line, lineId };
  }
  const line = toDraft(await fetchJson(`lines/${lineId}`));
  const isKnownRevision =
    state.saved.some(({ id }) => id === lineId) || state.scenarios.some((scenario) => scenario.line_id === lineId);
  if (!isKnownRevision) {
    beginNewDraft();
    resetState({ saved: [{ id: lineId, revision: line.revision }] });
  }
  return { line, lineId };
}

/** Show a stored balance with its own revision of the line. If that replaces another, note it for the board to say. */
export function showStoredBalance(doc, stateChanges) {
  const isOfAnotherRevision = Boolean(state.doc.line) && state.doc.lineId !== doc.lineId;
  const origin = { ...doc.origin, isOfAnotherRevision };
  commitDocument({ ...doc, origin }, { tab: "balance", chosen: null, ...stateChanges });
}

/** Show an earlier job's line and best balance, with its request in the goal's form. */
export const openJob = userAction(async (jobId) => {
  const job = await fetchJson(`jobs/${jobId}`);
  const { line, lineId } = await loadStoredLine(job.line_id);
  const objective = job.result?.objective ?? job.request.objective;
  const goal = goalOf({ ...job.request, objective }, line);
  showStoredBalance({ line, lineId, ...documentFieldsOf(job) }, { job, jobId, goal });
});

/** Load the latest jobs, each with its `line`, into `state.jobs`. With a cursor, add that page to those listed. */
export async function loadJobList(cursor) {
  const cursorParameter = cursor ? `&cursor=${cursor}` : "";
  const page = await fetchJson(`jobs?limit=${JOBS_PER_PAGE}${cursorParameter}`);
  if (page.items.some((job) => !listedLines.has(job.line_id))) {
    const lines = await fetchJson("lines?limit=500");
    for (const line of lines.items) {
      listedLines.set(line.id, line);
    }
  }
  const alreadyListed = cursor ? state.jobs.items : [];
  const newlyListed = page.items.map((job) => ({ ...job, line: listedLines.get(job.line_id) }));
  updateState({ jobs: { items: [...alreadyListed, ...newlyListed], cursor: page.next_cursor } });
}

/** Give the job's latest balance to a document that came from this job and does not have its final balance yet. */
function withLatestBalance(doc, job) {
  const awaitsJob = doc.origin?.id === job.id && !doc.balance?.id;
  if (!awaitsJob) {
    return doc;
  }
  return { ...doc, ...documentFieldsOf(job), origin: doc.origin };
}

/** Follow this job in place of any other, and pass each better balance to the board and the undo history. */
async function followJob(jobId) {
  polling.abort();
  polling = new AbortController();
  if (!jobId) {
    return;
  }
  for await (const job of pollUntilFinished(`jobs/${jobId}`, polling.signal)) {
    if (state.jobId !== jobId) {
      return;
    }
    const past = state.past.map((doc) => withLatestBalance(doc, job));
    const future = state.future.map((doc) => withLatestBalance(doc, job));
    amendDocument(withLatestBalance(state.doc, job), { job, past, future });
    if (job.finished_at) {
      await loadJobList();
    }
  }
}

/** Make the job that the board's balance came from the current one. Undo may lead back to an earlier job's balance. */
function switchToJobOnBoard(jobId) {
  if (jobId && jobId !== state.jobId) {
    updateState({ jobId, job: null });
  }
}

watch(({ jobId }) => [jobId], backgroundAction(followJob));
watch(({ doc }) => [doc.origin?.id], switchToJobOnBoard);
