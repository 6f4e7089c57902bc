// Jobs: submitting one, following it, and opening an earlier one. A job's link is #job=ID.
import { follow, get, post } from "../api.js";
import { capsOf, goalOf, requestOf } from "../model/goals.js";
import { asDraft } from "../model/lines.js";
import { amend, commit, inBackground, reporting, startAfresh, state, update, watch } from "../state.js";
import { beginDraft } from "../storage.js";
import { saveLine } from "./edits.js";

const JOBS_AT_A_TIME = 8;
const lineNames = new Map();
let following = new AbortController();

export const linkedJob = () => location.hash.match(/^#job=(\w+)$/)?.[1];

function answerOf(job, rank = 0) {
  const balance = rank ? job.result.alternatives[rank - 1] : (job.result?.balance ?? null),
    caps = capsOf(job.request);
  // The service's own figure for a takt is never below the exact one.
  return {
    balance,
    caps: { ...caps, cycle_time: caps.cycle_time && (balance?.cycle_time ?? caps.cycle_time) },
    origin: { kind: "job", id: job.id, rank },
  };
}

export const solve = reporting(async () => {
  const request = requestOf(state.goal, state.doc.line),
    lineId = await saveLine();
  const job = await post("jobs", { ...request, line_id: lineId });
  if (state.doc.lineId === lineId) commit(answerOf(job), { job, jobId: job.id, tab: "balance", chosen: null });
  await listJobs();
});

export const stop = reporting(() => post(`jobs/${state.jobId}/stop`));

export const chooseAlternative = (rank) => commit(answerOf(state.job, rank));

// Another revision of the line on the page joins its history. Any other line starts a draft of its own.
export async function storedLine(id) {
  if (id === state.doc.lineId) return { line: state.doc.line, lineId: id };
  const line = asDraft(await get(`lines/${id}`));
  const isKin = state.saved.some((one) => one.id === id) || state.scenarios.some((one) => one.line_id === id);
  if (!isKin) {
    beginDraft();
    startAfresh({ saved: [{ id, revision: line.revision }] });
  }
  return { line, lineId: id };
}

// A balance comes with its own revision of the line, and the board says so if that replaces another.
export function showStored(doc, more) {
  const isOfAnotherRevision = Boolean(state.doc.line) && state.doc.lineId !== doc.lineId;
  commit({ ...doc, origin: { ...doc.origin, isOfAnotherRevision } }, { tab: "balance", chosen: null, ...more });
}

export const openJob = reporting(async (id) => {
  const job = await get(`jobs/${id}`),
    stored = await storedLine(job.line_id);
  const goal = goalOf({ ...job.request, objective: job.result?.objective ?? job.request.objective }, stored.line);
  showStored({ ...stored, ...answerOf(job) }, { job, jobId: id, goal });
});

export async function listJobs(cursor) {
  const page = await get(`jobs?limit=${JOBS_AT_A_TIME}${cursor ? `&cursor=${cursor}` : ""}`);
  if (page.items.some((job) => !lineNames.has(job.line_id)))
    for (const line of (await get("lines?limit=500")).items) lineNames.set(line.id, line);
  const items = page.items.map((job) => ({ ...job, line: lineNames.get(job.line_id) }));
  update({ jobs: { items: [...(cursor ? state.jobs.items : []), ...items], cursor: page.next_cursor } });
}

// The board takes each better balance for as long as it shows this job's.
watch(
  ({ jobId }) => [jobId],
  inBackground(async (id) => {
    following.abort();
    following = new AbortController();
    for await (const job of id ? follow(`jobs/${id}`, following.signal) : []) {
      if (state.jobId !== id) return;
      const told = (doc) =>
        doc.origin?.id === id && !doc.balance?.id ? { ...doc, ...answerOf(job), origin: doc.origin } : doc;
      amend(told(state.doc), { job, past: state.past.map(told), future: state.future.map(told) });
      if (job.finished_at) await listJobs();
    }
  }),
);

// Undo may lead back to an earlier job's balance.
watch(
  ({ doc }) => [doc.origin?.id],
  (id) => id && id !== state.jobId && update({ jobId: id, job: null }),
);
