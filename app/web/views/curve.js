// The headcount curve: a plot and a table of the cycle time and the output that each headcount gives.
//
// The figures come from a study with one job for each headcount. Picking a point or a row opens that job's balance.
import { openJob } from "../actions/jobs.js";
import { startStudy, stopStudy } from "../actions/studies.js";
import { byId, linkButton, setChildren, table } from "../dom.js";
import { formatHourlyOutput, formatPeople, formatPercent, formatTime, joinWithDots, titleWithUnit } from "../format.js";
import { guessStationCount, timeUnitsPerHour } from "../model/lines.js";
import { watchTab } from "../state.js";
import { drawPlot } from "../widgets/plot.js";

const MIN_RANGE_RADIUS = 3;

const form = byId("curve-form");
const { fewest: minInput, most: maxInput } = form.elements;

/** Suggest headcounts within about a fifth of the one on the board, or of a guess, and no more than the roster has. */
function suggestRange(line, headcountOnBoard) {
  const middle = headcountOnBoard ?? guessStationCount(line);
  const radius = Math.max(MIN_RANGE_RADIUS, Math.round(middle / 5));
  const availablePeople = line.roster.length || Number.POSITIVE_INFINITY;
  minInput.defaultValue = Math.max(1, middle - radius);
  maxInput.defaultValue = Math.min(middle + radius, availablePeople);
}

/** Return the headcount that a job was allowed. */
function allowedHeadcount({ request }) {
  return request.operators ?? request.stations;
}

/** Return the headcount that a job's balance uses, or undefined if the job is unfinished or found no balance. */
function usedHeadcount(job) {
  return job.finished_at ? job.result?.balance?.metrics.operators : undefined;
}

/** Say whether a job gives a point: it has a balance, which is not just that of another job's lower headcount. */
function isOnCurve(job, allJobs) {
  const used = usedHeadcount(job);
  if (!used) {
    return false;
  }
  const isRedundant = used < allowedHeadcount(job) && allJobs.some((otherJob) => allowedHeadcount(otherJob) === used);
  return !isRedundant;
}

/** Return a solved job's point for the plot. It is highlighted if the job is the current one. */
function pointOf(line, job, currentJobId) {
  const headcount = allowedHeadcount(job);
  const cycleTime = job.result.balance.metrics.max_load;
  const output = timeUnitsPerHour(line) ? `${formatHourlyOutput(line, cycleTime)} an hour` : null;
  return {
    x: headcount,
    y: cycleTime,
    label: joinWithDots(formatPeople(headcount), formatTime(line, cycleTime), output),
    isChosen: job.id === currentJobId,
    onPick: () => openJob(job.id),
  };
}

/** Plot cycle time against headcount, with the hourly output on the right if the line's unit of time is known. */
function showPlot(line, solvedJobs, currentJobId) {
  const container = byId("curve");
  if (!solvedJobs.length) {
    setChildren(container);
    return;
  }
  const outputAxis = { title: "Units an hour", labelOf: (cycleTime) => formatHourlyOutput(line, cycleTime) };
  const plot = drawPlot({
    idPrefix: "point",
    width: container.clientWidth,
    points: solvedJobs.map((job) => pointOf(line, job, currentJobId)),
    xTitle: "People",
    yTitle: titleWithUnit("Cycle time", line),
    isXWhole: true,
    rightAxis: timeUnitsPerHour(line) ? outputAxis : null,
  });
  setChildren(container, plot);
}

/** Return the table's cells for a job that is on the curve. */
function solvedRow(line, job) {
  const { metrics } = job.result.balance;
  return [
    linkButton(formatPeople(allowedHeadcount(job)), () => openJob(job.id)),
    formatTime(line, metrics.max_load),
    timeUnitsPerHour(line) ? formatHourlyOutput(line, metrics.max_load) : "",
    formatPercent(metrics.efficiency),
    job.result.outcome === "optimal" ? "proved" : "best found",
  ];
}

/** Say why a job is not on the curve. */
function reasonForNoPoint(job) {
  if (usedHeadcount(job)) {
    return `no faster than ${usedHeadcount(job)}`;
  }
  if (job.finished_at && job.result?.message) {
    return job.result.message;
  }
  return job.status;
}

/** Draw the table, which has a row for each of the study's jobs. */
function drawTable(line, jobs, solvedJobs) {
  const rows = jobs.map((job) => {
    if (solvedJobs.includes(job)) {
      return solvedRow(line, job);
    }
    return [formatPeople(allowedHeadcount(job)), "", "", "", reasonForNoPoint(job)];
  });
  const outputTitle = timeUnitsPerHour(line) ? "An hour" : "";
  return table(["", "Cycle time", outputTitle, "Efficiency", ""], rows, [1, 2, 3]);
}

/** Show a study's progress, plot and table, and warn if it is about another revision of the line. */
function showStudy(study, currentJobId, line, lineId) {
  const jobs = study?.jobs ?? [];
  const isRunning = Boolean(study) && !study.finished_at;
  const finishedCount = jobs.filter((job) => job.finished_at).length;
  byId("curve-outdated").hidden = !jobs.length || jobs[0].line_id === lineId;
  byId("curve-stop").hidden = !isRunning;
  byId("curve-status").textContent = isRunning ? `${finishedCount} of ${jobs.length} done` : "";

  const solvedJobs = jobs.filter((job) => isOnCurve(job, jobs));
  showPlot(line, solvedJobs, currentJobId);
  setChildren(byId("curve-table"), jobs.length > 0 && drawTable(line, jobs, solvedJobs));
}

watchTab("scenarios", ({ doc }) => [doc.line, doc.balance?.metrics.operators], suggestRange);
watchTab("scenarios", ({ study, jobId, doc }) => [study, jobId, doc.line, doc.lineId], showStudy);

form.onsubmit = (event) => {
  event.preventDefault();
  const ends = [Number(minInput.value), Number(maxInput.value)];
  startStudy(Math.min(...ends), Math.max(...ends));
};
byId("curve-stop").onclick = stopStudy;
