// What the Balance tab shows around the board: the verdict, the job's progress, the figures, and the ways to export.
//
// Here `job` is always the job that the balance on the board came from, or null if it came from elsewhere. A verdict is
// { badge, tone, message }: a word or two, the class that colours them, and a sentence.
import { chooseAlternative, stopJob } from "../actions/jobs.js";
import { exportBalance, keepScenario } from "../actions/scenarios.js";
import { byId, element, setChildren, showList, svgElement } from "../dom.js";
import { formatCount, formatHourlyOutput, formatPercent, formatTime, titleWithUnit } from "../format.js";
import { cycleTimeExcess } from "../model/balances.js";
import { timeUnitsPerHour } from "../model/lines.js";
import { watchTab } from "../state.js";
import { drawPlot } from "../widgets/plot.js";

const OUTCOME_BADGES = {
  optimal: { badge: "Proved best", tone: "good" },
  feasible: { badge: "Best found", tone: "" },
  infeasible: { badge: "Impossible", tone: "bad" },
  unknown: { badge: "Nothing found", tone: "bad" },
};
const CLOCK_TICK_MILLISECONDS = 100;
const MAX_PLOT_WIDTH = 640;
// The size of the convergence chart in pixels, and the heights at which it shows the first value and the bound.
const CONVERGENCE_CHART = { width: 200, height: 40, firstValueY: 2, boundY: 38 };

let clockTimer = null;

/** Return the current job if the balance on the board came from it, and otherwise null. */
function jobOnBoard(doc, job) {
  return job && doc.origin?.id === job.id ? job : null;
}

function isUnfinished(job) {
  return Boolean(job) && !job.finished_at;
}

/** Describe one of a mixed-model job's options by its heaviest mean load and its heaviest load for any one model. */
function describeOption(line, { metrics }) {
  const meanLoad = formatTime(line, metrics.max_load);
  const peakLoad = formatTime(line, metrics.peak_load);
  return `The heaviest station has ${meanLoad} on average, and one product needs up to ${peakLoad}.`;
}

/** Return the verdict on a job: how far it has come, which of its options is shown, or how it ended. */
function jobVerdict({ line, balance, origin }, job) {
  const { result } = job;
  if (!job.finished_at) {
    const badge = job.status === "queued" ? "Waiting" : "Searching";
    return { badge, tone: "", message: balance ? result.message : "" };
  }
  if (job.error) {
    return { badge: "Failed", tone: "bad", message: job.error.detail };
  }
  if (result?.alternatives.length) {
    const badge = `Option ${origin.rank + 1} of ${result.alternatives.length + 1}`;
    return { badge, tone: "", message: describeOption(line, balance) };
  }
  const prefix = job.status === "stopped" ? "Stopped. " : "";
  return { ...OUTCOME_BADGES[result?.outcome ?? "unknown"], message: prefix + (result?.message ?? "") };
}

/** Return the verdict when there is no job to report on: where the balance came from, and how many rules it breaks. */
function balanceVerdict({ balance, origin }) {
  if (!balance) {
    return { badge: "No balance yet", tone: "", message: "Choose a goal, and press Balance the line." };
  }
  if (balance.faults) {
    return { badge: "Not checked", tone: "bad", message: balance.faults[0]?.detail ?? "" };
  }
  const wordsByOrigin = {
    today: { badge: "Today", advice: "This is the line as it runs. Balance it, or move tasks yourself." },
    scenario: { badge: origin.name, advice: "" },
    job: { badge: "Solved", advice: "" },
    edited: { badge: "Edited", advice: "Pin what must stay, and solve again." },
  };
  const { badge, advice } = wordsByOrigin[origin.kind];
  const brokenCount = balance.violations.length;
  const rules = brokenCount ? `${formatCount(brokenCount, "rule")} broken.` : "No rule is broken.";
  return { badge, tone: brokenCount ? "bad" : "", message: `${rules} ${advice}` };
}

function showVerdict({ badge, tone, message }) {
  byId("verdict").textContent = badge;
  byId("verdict").className = `badge ${tone}`;
  byId("message").textContent = message;
}

/** While a job is unfinished, show the stop button and a bar of the time used. The bar runs on between updates. */
function showClock(job) {
  const bar = byId("clock");
  bar.hidden = !isUnfinished(job);
  byId("stop").hidden = bar.hidden;
  clearInterval(clockTimer);
  if (bar.hidden) {
    return;
  }
  bar.max = job.request.time_limit;
  if (job.status === "queued") {
    bar.removeAttribute("value"); // A bar without a value shows a wait of unknown length.
    return;
  }
  const startTime = performance.now() - 1000 * (job.result?.seconds ?? 0);
  const showElapsedSeconds = () => bar.setAttribute("value", (performance.now() - startTime) / 1000);
  clockTimer = setInterval(showElapsedSeconds, CLOCK_TICK_MILLISECONDS);
}

/** Return the warnings about the line's revision, the job, and the balance on the board. */
function collectWarnings({ line, balance, origin }, job) {
  const warnings = [];
  if (origin?.isOfAnotherRevision) {
    const revision = line.revision ?? "–";
    warnings.push(`This balance is of revision ${revision}, which the tables now show. Undo brings yours back.`);
  }
  // A job's warnings include those of its best balance, but the board may show another, which has its own.
  const bestBalanceWarnings = job?.result?.balance?.warnings ?? [];
  const jobWarnings = (job?.result?.warnings ?? []).filter((warning) => !bestBalanceWarnings.includes(warning));
  return [...warnings, ...jobWarnings, ...(balance?.warnings ?? [])];
}

function drawFigure(title, value) {
  return element("div", {}, element("dt", {}, title), element("dd", {}, value));
}

/** Draw the figures that apply to this balance. An overloaded one shows its excess in place of its efficiency. */
function drawFigures(line, balance) {
  const { metrics } = balance;
  const figures = [drawFigure("Stations", metrics.stations)];
  if (metrics.operators !== metrics.stations) {
    figures.push(drawFigure("People", metrics.operators));
  }
  const maxLoadTitle = metrics.operators > metrics.stations ? "Longest cycle" : "Heaviest load";
  figures.push(drawFigure(maxLoadTitle, formatTime(line, metrics.max_load)));
  if (timeUnitsPerHour(line) && metrics.max_load) {
    figures.push(drawFigure("Most an hour", formatHourlyOutput(line, metrics.max_load)));
  }
  const excess = cycleTimeExcess(balance);
  if (excess) {
    figures.push(drawFigure("Over the cycle time by", formatTime(line, excess)));
  } else {
    figures.push(drawFigure("Efficiency", formatPercent(metrics.efficiency)));
    figures.push(drawFigure("Idle time", formatTime(line, metrics.idle_time)));
  }
  if (metrics.overrun_probability !== null) {
    figures.push(drawFigure("Overrun risk", formatPercent(metrics.overrun_probability)));
  }
  return figures;
}

/** Draw a small chart of a job's best value stepping down towards the bound over time, and the gap that is left. */
function drawConvergence({ history, lower_bound: bound, gap, seconds, objective }) {
  if (!gap || objective === "mixed_model") {
    return [];
  }
  const { width, height, firstValueY, boundY } = CONVERGENCE_CHART;

  // The square root keeps the small, late improvements visible.
  function yOf(value) {
    const firstGap = history[0].value - bound || 1;
    const remainingShare = Math.max(0, (value - bound) / firstGap);
    return boundY - (boundY - firstValueY) * Math.sqrt(remainingShare);
  }

  const steps = history.map((step) => `H${(width * step.seconds) / seconds}V${yOf(step.value)}`);
  const chart = svgElement(
    "svg",
    { width, height, "aria-hidden": true },
    svgElement("path", { class: "bound", d: `M0 ${boundY}H${width}` }),
    svgElement("path", { d: `M0 ${firstValueY}${steps.join("")}H${width}` }),
  );
  return [chart, `Gap to the best possible: ${formatPercent(gap)}`];
}

/** Return the standard deviation of the stations' loads as a percentage of their mean, from Rekiek's balance index. */
function loadVariationPercent(metrics) {
  return 100 * (metrics.balance_index / Math.sqrt(metrics.stations));
}

/** Plot a finished job's balances, if it has several, so that the user can pick one. `shownRank` is highlighted. */
function showAlternatives(line, job, shownRank) {
  const hasAlternatives = job?.finished_at && job.result?.alternatives.length;
  byId("alternatives").hidden = !hasAlternatives;
  if (!hasAlternatives) {
    return;
  }
  const points = [job.result.balance, ...job.result.alternatives].map((balance, rank) => ({
    x: loadVariationPercent(balance.metrics),
    y: balance.metrics.model_spread,
    label: `Option ${rank + 1}. ${describeOption(line, balance)}`,
    isChosen: rank === shownRank,
    onPick: () => chooseAlternative(rank),
  }));
  const container = byId("alternatives-plot");
  const plot = drawPlot({
    idPrefix: "option",
    width: Math.min(MAX_PLOT_WIDTH, container.clientWidth),
    points,
    xTitle: "How much the stations differ (%)",
    yTitle: titleWithUnit("How much products differ in a station", line),
  });
  setChildren(container, plot);
}

/** Show a balance's figures and broken rules. If the service could not score it, those that it has are out of date. */
function showScore(line, balance) {
  const violations = balance.faults ? [] : balance.violations;
  const messages = violations.map(({ detail }) => detail);
  byId("found").ariaBusy = String(Boolean(balance.isStale));
  setChildren(byId("figures"), balance.faults ? [] : drawFigures(line, balance));
  showList(byId("violations"), messages, "Broken rules");
}

/** Bring all that this module shows up to date. A balance cannot be kept or exported until its job has finished. */
function showResult(doc, job) {
  const { line, balance, origin } = doc;
  showVerdict(job ? jobVerdict(doc, job) : balanceVerdict(doc));
  showClock(job);
  showList(byId("balance-warnings"), collectWarnings(doc, job));
  byId("found").hidden = !balance;
  showAlternatives(line, job, origin?.rank);
  if (!balance) {
    return;
  }
  showScore(line, balance);
  setChildren(byId("convergence"), job?.result ? drawConvergence(job.result) : []);
  byId("keeping").disabled = isUnfinished(job);
}

watchTab("balance", ({ doc, job }) => [doc, jobOnBoard(doc, job)], showResult);

byId("stop").onclick = stopJob;
for (const exportButton of document.querySelectorAll("[data-format]")) {
  exportButton.onclick = () => exportBalance(exportButton.dataset.format);
}
byId("keep").onsubmit = async (event) => {
  event.preventDefault();
  const nameInput = byId("scenario-name");
  await keepScenario(nameInput.value.trim());
  nameInput.value = "";
};
