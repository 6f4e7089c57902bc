// People against cycle time and output, from a study. Each point opens its balance.

import { openJob } from "../actions/jobs.js";
import { drawCurve, stopCurve } from "../actions/scenarios.js";
import { button, byId, fill, table } from "../dom.js";
import { joined, number, people, percent, timeIn, withUnit } from "../format.js";
import { factsOf, unitsAnHour } from "../model/lines.js";
import { watchTab } from "../state.js";
import { plot } from "../widgets/plot.js";

const form = byId("curve-form"),
  { fewest, most } = form.elements;

// Around the headcount on the board, or else around one that the work suggests.
watchTab(
  "scenarios",
  ({ doc }) => [doc.line.tasks.length, doc.balance?.metrics.operators, doc.line.roster.length, doc.line],
  (tasks, operators, roster, line) => {
    const { work, longest } = factsOf(line),
      middle = operators ?? (Math.round(work / (2.5 * longest)) || 1),
      reach = Math.max(3, Math.round(middle / 5));
    fewest.defaultValue = Math.max(1, middle - reach);
    most.defaultValue = Math.max(1, Math.min(middle + reach, roster || Math.max(tasks, middle + reach)));
  },
);

watchTab(
  "scenarios",
  ({ study, jobId, doc }) => [study, jobId, doc.line, doc.lineId],
  (study, jobId, line, lineId) => {
    const jobs = study?.jobs ?? [],
      count = ({ request }) => request.operators ?? request.stations;
    const used = (job) => job.finished_at && job.result?.balance?.metrics.operators;
    const isSurplus = (job) => used(job) < count(job) && jobs.some((other) => count(other) === used(job));
    const solved = jobs.filter((job) => used(job) && !isSurplus(job)),
      cycle = ({ result }) => result.balance.metrics.max_load,
      output = unitsAnHour(line) && ((time) => number(unitsAnHour(line) / time, "floor"));
    const isRunning = Boolean(study) && !study.finished_at;
    byId("curve-outdated").hidden = !jobs.length || jobs[0].line_id === lineId;
    byId("curve-stop").hidden = !isRunning;
    byId("curve-status").textContent = isRunning
      ? `${jobs.filter((job) => job.finished_at).length} of ${jobs.length} done`
      : "";
    const points = solved.map((job) => ({
      x: count(job),
      y: cycle(job),
      label: joined(people(count(job)), timeIn(line, cycle(job)), output && `${output(cycle(job))} an hour`),
      isChosen: job.id === jobId,
      onPick: () => openJob(job.id),
    }));
    const box = byId("curve"),
      beside = output && { title: "Units an hour", label: output };
    fill(
      box,
      points.length > 0 &&
        plot({
          id: "point",
          width: box.clientWidth,
          points,
          xTitle: "People",
          yTitle: withUnit("Cycle time", line),
          isWhole: true,
          beside,
        }),
    );
    const row = (job) =>
      solved.includes(job)
        ? [
            button(people(count(job)), () => openJob(job.id), { className: "link" }),
            timeIn(line, cycle(job)),
            output ? output(cycle(job)) : "",
            percent(job.result.balance.metrics.efficiency),
            job.result.outcome === "optimal" ? "proved" : "best found",
          ]
        : [
            people(count(job)),
            "",
            "",
            "",
            used(job) ? `no faster than ${used(job)}` : (job.finished_at && job.result?.message) || job.status,
          ];
    fill(
      byId("curve-table"),
      jobs.length > 0 && table(["", "Cycle time", output ? "An hour" : "", "Efficiency", ""], jobs.map(row), [1, 2, 3]),
    );
  },
);

form.onsubmit = (event) => {
  event.preventDefault();
  drawCurve(...[fewest, most].map((input) => Number(input.value)).sort((one, other) => one - other));
};
byId("curve-stop").onclick = stopCurve;
