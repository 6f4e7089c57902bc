// The ways in: a file, an example, nothing at all, an earlier job or an earlier draft.
import { openExample, openFiles, startFromNothing } from "../actions/files.js";
import { listJobs } from "../actions/jobs.js";
import { download } from "../api.js";
import { button, byId, element, fill } from "../dom.js";
import { atLeast, counted, joined, people, when } from "../format.js";
import { taktOf } from "../model/goals.js";
import { inBackground, reporting, startAfresh, watch } from "../state.js";
import { earlierDrafts, restore } from "../storage.js";

const GOALS = {
  min_stations: "Fewest stations",
  min_operators: "Fewest people",
  min_cycle_time: "Fastest cycle",
  rebalance: "Rebalance",
  mixed_model: "Even for every product",
  efficiency: "Most efficient",
};
const OUTCOMES = { optimal: "proved best", feasible: "best found", infeasible: "impossible", unknown: "nothing found" };

function question({ request, result }) {
  const goal =
    GOALS[result?.objective ?? request.objective] ?? (result || request.objective ? "Even loads" : "Balance");
  const kind = { u: "U-line", two_sided: "two-sided" }[request.layout] ?? (request.parallel && "parallel");
  return joined(taktOf(request) ? `${goal} at ${atLeast(taktOf(request))}` : goal, kind);
}

function jobEntry(job, shownId) {
  const metrics = job.result?.balance?.metrics,
    { line } = job;
  const count =
    metrics &&
    (metrics.operators === metrics.stations ? counted(metrics.stations, "station") : people(metrics.operators));
  return element(
    "li",
    {},
    element(
      "a",
      { href: `#job=${job.id}`, ariaCurrent: String(job.id === shownId), title: when(job.created_at) },
      element(
        "strong",
        {},
        joined(job.name ?? job.external_id ?? line?.name ?? "Job", line?.revision && `rev. ${line.revision}`),
      ),
      element("small", {}, question(job)),
      element(
        "small",
        {},
        joined(
          count && `${count} at ${atLeast(metrics.max_load)}`,
          (job.finished_at && !job.error && OUTCOMES[job.result?.outcome]) || job.status,
        ),
      ),
    ),
  );
}

watch(
  ({ jobs, jobId }) => [jobs, jobId],
  (jobs, jobId) => {
    fill(
      byId("jobs"),
      jobs?.items.length
        ? jobs.items.map((job) => jobEntry(job, jobId))
        : element("li", { className: "quiet" }, "None yet."),
    );
    byId("more-jobs").hidden = !jobs?.cursor;
    byId("more-jobs").onclick = reporting(() => listJobs(jobs.cursor));
  },
);

watch(
  ({ doc, source }) => [doc.line?.name, source?.files],
  inBackground(async () => {
    const drafts = await earlierDrafts();
    const open = reporting((id) => {
      startAfresh();
      return restore(id);
    });
    byId("drafts").parentElement.hidden = !drafts.length;
    const entry = (draft) =>
      element(
        "li",
        {},
        button(draft.name ?? "Unnamed line", () => open(draft.id), { className: "link" }),
        " ",
        element("small", {}, when(draft.when)),
      );
    fill(byId("drafts"), drafts.map(entry));
  }),
);

byId("file").onchange = async ({ target }) => {
  await openFiles(...target.files);
  target.value = ""; // so that choosing the same file again, corrected, counts as a change
};
byId("template").onclick = reporting(() => download("lines/template"));
byId("nothing").onclick = startFromNothing;
for (const example of document.querySelectorAll("[data-example]"))
  example.onclick = () => openExample(example.dataset.example);
for (const type of ["dragover", "dragleave", "drop"]) {
  addEventListener(type, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dropping", type === "dragover");
    if (type === "drop") openFiles(...event.dataTransfer.files);
  });
}
