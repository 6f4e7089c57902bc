// Starts the page. Views draw the state, actions change it, and the browser keeps it.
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
import { readAgain } from "./actions/files.js";
import { linkedJob, listJobs, openJob } from "./actions/jobs.js";
import { inBackground, state, update, watch } from "./state.js";
import { keepSaving, restore } from "./storage.js";

const openLink = () => linkedJob() && linkedJob() !== state.jobId && openJob(linkedJob());

await inBackground(restore)();
keepSaving();
update({});
if (state.source && !state.source.preview) readAgain({});
addEventListener("hashchange", openLink);
await openLink();
watch(
  ({ jobId }) => [jobId],
  (id) => history.replaceState(null, "", id ? `#job=${id}` : location.pathname),
);
await inBackground(listJobs)();
