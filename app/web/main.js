// Starts the page. Views draw the state, actions change it, and the browser stores it between visits.
//
// Importing a view, or the background checks, registers its watchers and event handlers.
import "./actions/checks.js";
import "./views/frame.js";
import "./views/start.js";
import "./views/goal.js";
import "./views/file.js";
import "./views/tasks.js";
import "./views/plant.js";
import "./views/precedence.js";
import "./views/result.js";
import "./views/board.js";
import "./views/inspector.js";
import "./views/change.js";
import "./views/scenarios.js";
import "./views/curve.js";
import { rereadFiles } from "./actions/files.js";
import { loadJobList, openJob } from "./actions/jobs.js";
import { backgroundAction, state, updateState, watch } from "./state.js";
import { restoreDraft, startAutosave } from "./storage.js";

/** Open the job that the page's address names as #job=ID, unless it is open already. */
async function openLinkedJob() {
  const jobId = location.hash.match(/^#job=(\w+)$/)?.[1];
  if (jobId && jobId !== state.jobId) {
    await openJob(jobId);
  }
}

/** Make the page's address a link to this job, or to no job. */
function showJobLink(jobId) {
  history.replaceState(null, "", jobId ? `#job=${jobId}` : location.pathname);
}

await backgroundAction(restoreDraft)();
startAutosave();
updateState({}); // This draws every view for the first time.

const wasReadingInterrupted = state.source && !state.source.preview;
if (wasReadingInterrupted) {
  rereadFiles({});
}

addEventListener("hashchange", openLinkedJob);
await openLinkedJob();
watch(({ jobId }) => [jobId], showJobLink);
await backgroundAction(loadJobList)();
