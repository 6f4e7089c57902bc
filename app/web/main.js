// Ties the steps together. A job's link is #job=ID.
import { download, follow, get, post } from "./api.js";
import { byId, reporting } from "./dom.js";
import { forgetEdits, storedLineId } from "./editor.js";
import { chosenRequest, showGoal } from "./goal.js";
import { listJobs, rememberName } from "./jobs.js";
import { overrides, resetOverrides, showLine, showQuestions, showUnreadFile } from "./line.js";
import { hideResult, showJob, showToday } from "./result.js";

let files = [],
  answers = {},
  line = null,
  view = new AbortController();

const linkedJob = () => location.hash.match(/^#job=(\w+)$/)?.[1];

// Whatever the last view was still waiting for must not draw over this one.
function newView() {
  view.abort();
  view = new AbortController();
  return view.signal;
}

async function importFile() {
  const signal = newView(),
    body = new FormData();
  if (linkedJob()) history.pushState(null, "", location.pathname);
  hideResult();
  forgetEdits();
  line = null;
  showGoal(null);
  for (const file of files) body.append("file", file);
  try {
    line = await get(`lines/import?${overrides(answers)}`, { method: "POST", body, signal });
  } catch (error) {
    if (error.status === 422) showUnreadFile(files.map((file) => file.name).join(", "));
    showQuestions(error.questions ?? [], answer);
    throw error;
  }
  showLine(line);
  showQuestions(line.questions, answer);
  showGoal(line);
  if (line.summary.current_stations) await showToday(line);
}

const answer = reporting((options) => {
  answers = { ...answers, ...options };
  return importFile();
});

async function openFile(...chosen) {
  if (!chosen.length) return;
  files = chosen;
  answers = {};
  byId("file").value = ""; // so that choosing the same file again, corrected, counts as a change
  resetOverrides();
  await importFile();
}

async function openLinkedJob() {
  const signal = newView();
  hideResult();
  if (!linkedJob()) return listJobs();
  let isFirst = true;
  for await (const job of follow(linkedJob(), signal)) {
    if (isFirst) {
      if (line?.id !== job.line_id || line.hasNewPins) line = await get(`lines/${job.line_id}`, { signal });
      rememberName(line);
      showLine(line);
      showQuestions(line.questions ?? [], answer);
      showGoal(line, job.request);
      byId("reading").open = false;
    }
    await showJob(line, job);
    if (isFirst || job.finished_at) await listJobs();
    isFirst = false;
  }
}

function onSubmit(id, action) {
  byId(id).addEventListener("submit", (event) => {
    event.preventDefault();
    reporting(action)();
  });
}

onSubmit("overrides", importFile);
onSubmit("goal", async () => {
  const request = chosenRequest();
  const job = await post("jobs", { ...request, line_id: await storedLineId(line, request.layout) });
  location.hash = `job=${job.id}`;
});
byId("file").onchange = reporting((event) => openFile(...event.target.files));
byId("stop").onclick = reporting(() => post(`jobs/${linkedJob()}/stop`));
byId("template").onclick = reporting(() => download("lines/template"));
for (const button of document.querySelectorAll("[data-example]")) {
  const name = button.dataset.example;
  button.onclick = reporting(async () =>
    openFile(new File([await (await fetch(`static/examples/${name}`)).blob()], name)),
  );
}

for (const type of ["dragover", "dragleave", "drop"]) {
  addEventListener(type, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dropping", type === "dragover");
    if (type === "drop") reporting(openFile)(...event.dataTransfer.files);
  });
}
addEventListener("hashchange", reporting(openLinkedJob));
showGoal(null);
reporting(openLinkedJob)();
