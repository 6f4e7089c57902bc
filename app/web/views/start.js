// The ways to start work: from a file, an example, a blank line, an earlier job, or an earlier draft in this browser.
import { openBlankLine, openExample, openFiles } from "../actions/files.js";
import { loadJobList } from "../actions/jobs.js";
import { download } from "../api.js";
import { byId, element, linkButton, setChildren } from "../dom.js";
import { formatCount, formatDate, formatPeople, formatRoundedUp, joinWithDots, LAYOUT_LABELS } from "../format.js";
import { taktOf } from "../model/goals.js";
import { backgroundAction, resetState, userAction, watch } from "../state.js";
import { earlierDrafts, restoreDraft } from "../storage.js";

// The objectives that are not listed here are all ways to even out the loads.
const OBJECTIVE_LABELS = {
  min_stations: "Fewest stations",
  min_operators: "Fewest people",
  min_cycle_time: "Fastest cycle",
  rebalance: "Rebalance",
  mixed_model: "Even for every product",
  efficiency: "Most efficient",
};
const OUTCOME_LABELS = {
  optimal: "proved best",
  feasible: "best found",
  infeasible: "impossible",
  unknown: "nothing found",
};

/** Name a job's objective. A request may leave it to the service, and it is then unknown until there is a result. */
function describeObjective({ request, result }) {
  if (!result && !request.objective) {
    return "Balance";
  }
  return OBJECTIVE_LABELS[result?.objective ?? request.objective] ?? "Even loads";
}

/** Say what a job was asked, as in "Fewest stations at 40 · U-line". */
function describeRequest(job) {
  const { request } = job;
  const objective = describeObjective(job);
  const takt = taktOf(request);
  const goal = takt ? `${objective} at ${formatRoundedUp(takt)}` : objective;
  const staffing = request.parallel ? "parallel" : null;
  return joinWithDots(goal, LAYOUT_LABELS[request.layout] ?? staffing);
}

/** Sum a balance up, as in "5 stations at 38". People are counted instead where their number differs. */
function describeBalance({ metrics }) {
  const { stations, operators } = metrics;
  const size = operators === stations ? formatCount(stations, "station") : formatPeople(operators);
  return `${size} at ${formatRoundedUp(metrics.max_load)}`;
}

/** Say what a job has found, and then its outcome or, if it has none, its status. */
function describeResult(job) {
  const balance = job.result?.balance;
  const outcome = job.finished_at && !job.error ? OUTCOME_LABELS[job.result?.outcome] : null;
  return joinWithDots(balance && describeBalance(balance), outcome ?? job.status);
}

/** Draw a job's entry in the list, as a link that opens it. */
function drawJobEntry(job, currentJobId) {
  const name = job.name ?? job.external_id ?? job.line?.name ?? "Job";
  const revision = job.line?.revision;
  const link = element(
    "a",
    { href: `#job=${job.id}`, ariaCurrent: String(job.id === currentJobId), title: formatDate(job.created_at) },
    element("strong", {}, joinWithDots(name, revision && `rev. ${revision}`)),
    element("small", {}, describeRequest(job)),
    element("small", {}, describeResult(job)),
  );
  return element("li", {}, link);
}

/** List the earlier jobs, with a button for older ones if there are any. `jobs` is null until they are loaded. */
function showJobs(jobs, currentJobId) {
  const entries = (jobs?.items ?? []).map((job) => drawJobEntry(job, currentJobId));
  setChildren(byId("jobs"), entries.length ? entries : element("li", { className: "quiet" }, "None yet."));
  byId("more-jobs").hidden = !jobs?.cursor;
  byId("more-jobs").onclick = userAction(() => loadJobList(jobs.cursor));
}

/** Replace the work on the page with an earlier draft. */
const openDraft = userAction((draftId) => {
  resetState();
  return restoreDraft(draftId);
});

function drawDraftEntry({ id, name, when }) {
  const openButton = linkButton(name ?? "Unnamed line", () => openDraft(id));
  return element("li", {}, openButton, " ", element("small", {}, formatDate(when)));
}

/** List the earlier drafts, or hide their section if there are none. */
async function showDrafts() {
  const drafts = await earlierDrafts();
  byId("drafts").parentElement.hidden = !drafts.length;
  setChildren(byId("drafts"), drafts.map(drawDraftEntry));
}

/** Highlight the page while files are dragged over it, and open them when they are dropped anywhere on it. */
function handleFileDrag(event) {
  if (!event.dataTransfer.types.includes("Files")) {
    return;
  }
  event.preventDefault();
  document.body.classList.toggle("dropping", event.type === "dragover");
  if (event.type === "drop") {
    openFiles(...event.dataTransfer.files);
  }
}

watch(({ jobs, jobId }) => [jobs, jobId], showJobs);
// Another name or other files are the sign that the page may have turned to another draft.
watch(({ doc, source }) => [doc.line?.name, source?.files], backgroundAction(showDrafts));

byId("file").onchange = async ({ target }) => {
  await openFiles(...target.files);
  target.value = ""; // Choosing the same file again, once it is corrected, must count as a change.
};
byId("template").onclick = userAction(() => download("lines/template"));
byId("nothing").onclick = openBlankLine;
for (const exampleButton of document.querySelectorAll("[data-example]")) {
  exampleButton.onclick = () => openExample(exampleButton.dataset.example);
}
for (const type of ["dragover", "dragleave", "drop"]) {
  addEventListener(type, handleFileDrag);
}
