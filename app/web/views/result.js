// The balance in words and figures, its job while that runs, and the ways to keep it and hand it over.

import { chooseAlternative, stop } from "../actions/jobs.js";
import { handOver, keepScenario } from "../actions/scenarios.js";
import { byId, element, fill, shape, showList } from "../dom.js";
import { counted, number, percent, timeIn, withUnit } from "../format.js";
import { excessOf } from "../model/balances.js";
import { unitsAnHour } from "../model/lines.js";
import { watchTab } from "../state.js";
import { plot } from "../widgets/plot.js";

const VERDICTS = {
  optimal: ["Proved best", "good"],
  feasible: ["Best found", ""],
  infeasible: ["Impossible", "bad"],
  unknown: ["Nothing found", "bad"],
};
let clock = null;

const jobOnShow = ({ doc, job }) => (job && doc.origin?.id === job.id ? job : null);

const tradeOff = (line, { metrics }) =>
  `The heaviest station has ${timeIn(line, metrics.max_load)} on average, and one product needs up to ${timeIn(line, metrics.peak_load)}.`;

// The badge, its tone and the headline.
function verdictOf({ line, balance, origin }, job) {
  if (job && !job.finished_at)
    return [job.status === "queued" ? "Waiting" : "Searching", "", balance ? job.result.message : ""];
  if (job?.error) return ["Failed", "bad", job.error.detail];
  if (job?.result?.alternatives.length)
    return [`Option ${origin.rank + 1} of ${job.result.alternatives.length + 1}`, "", tradeOff(line, balance)];
  if (job)
    return [
      ...VERDICTS[job.result?.outcome ?? "unknown"],
      `${job.status === "stopped" ? "Stopped. " : ""}${job.result?.message ?? ""}`,
    ];
  if (!balance) return ["No balance yet", "", "Choose a goal, and press Balance the line."];
  if (balance.faults) return ["Not checked", "bad", balance.faults[0]?.detail ?? ""];
  const broken = balance.violations.length,
    rules = broken ? `${counted(broken, "rule")} broken.` : "No rule is broken.";
  const [badge, advice] = {
    today: ["Today", "This is the line as it runs. Balance it, or move tasks yourself."],
    scenario: [origin.name, ""],
    job: ["Solved", ""],
    edited: ["Edited", "Pin what must stay, and solve again."],
  }[origin.kind];
  return [badge, broken ? "bad" : "", `${rules} ${advice}`];
}

const turnedBack = ({ line, origin }) =>
  origin?.isOfAnotherRevision
    ? [`This balance is of revision ${line.revision ?? "–"}, which the tables now show. Undo brings yours back.`]
    : [];

function showClock(job) {
  const isOpen = Boolean(job) && !job.finished_at,
    bar = byId("clock");
  byId("stop").hidden = bar.hidden = !isOpen;
  clearInterval(clock);
  if (!isOpen) return;
  const began = performance.now() - 1000 * (job.result?.seconds ?? 0);
  bar.max = job.request.time_limit;
  if (job.status === "queued") bar.removeAttribute("value");
  else clock = setInterval(() => bar.setAttribute("value", (performance.now() - began) / 1000), 100);
}

function figuresOf(line, balance) {
  const { metrics } = balance,
    excess = excessOf(balance);
  return [
    ["Stations", metrics.stations],
    metrics.operators !== metrics.stations && ["People", metrics.operators],
    [metrics.operators > metrics.stations ? "Longest cycle" : "Heaviest load", timeIn(line, metrics.max_load)],
    unitsAnHour(line) && metrics.max_load && ["Most an hour", number(unitsAnHour(line) / metrics.max_load, "floor")],
    excess && ["Over the cycle time by", timeIn(line, excess)],
    !excess && ["Efficiency", percent(metrics.efficiency)],
    !excess && ["Idle time", timeIn(line, metrics.idle_time)],
    metrics.overrun_probability !== null && ["Overrun risk", percent(metrics.overrun_probability)],
  ].filter(Boolean);
}

// The best value over time, stepping down towards the bound.
function convergence({ history, lower_bound: bound, gap, seconds, objective }) {
  if (!gap || objective === "mixed_model") return [];
  const y = (value) => 38 - 36 * Math.sqrt(Math.max(0, (value - bound) / (history[0].value - bound || 1)));
  const steps = history.map((step) => `H${(200 * step.seconds) / seconds}V${y(step.value)}`).join("");
  const curves = [shape("path", { class: "bound", d: "M0 38H200" }), shape("path", { d: `M0 2${steps}H200` })];
  return [
    shape("svg", { width: 200, height: 40, "aria-hidden": true }, curves),
    `Gap to the best possible: ${percent(gap)}`,
  ];
}

function showAlternatives(line, result, chosen) {
  byId("alternatives").hidden = !result?.alternatives.length;
  if (byId("alternatives").hidden) return;
  const points = [result.balance, ...result.alternatives].map((balance, rank) => ({
    x: 100 * (balance.metrics.balance_index / Math.sqrt(balance.metrics.stations)),
    y: balance.metrics.model_spread,
    label: `Option ${rank + 1}. ${tradeOff(line, balance)}`,
    isChosen: rank === chosen,
    onPick: () => chooseAlternative(rank),
  }));
  const box = byId("alternatives-plot"),
    titles = {
      xTitle: "How much the stations differ (%)",
      yTitle: withUnit("How much products differ in a station", line),
    };
  fill(box, plot({ id: "option", width: Math.min(640, box.clientWidth), points, ...titles }));
}

watchTab(
  "balance",
  (now) => [now.doc, jobOnShow(now)],
  (doc, job) => {
    const { line, balance, origin } = doc,
      [badge, tone, message] = verdictOf(doc, job);
    Object.assign(byId("verdict"), { textContent: badge, className: `badge ${tone}` });
    byId("message").textContent = message;
    showClock(job);
    const ofBalance = job?.result?.balance?.warnings ?? []; // the one on show has its own
    const warnings = (job?.result?.warnings ?? []).filter((warning) => !ofBalance.includes(warning));
    showList(byId("balance-warnings"), [...turnedBack(doc), ...warnings, ...(balance?.warnings ?? [])]);
    byId("found").hidden = !balance;
    showAlternatives(line, job?.finished_at && job.result, origin?.rank);
    if (!balance) return;
    byId("found").ariaBusy = String(Boolean(balance.isStale));
    fill(
      byId("figures"),
      (balance.faults ? [] : figuresOf(line, balance)).map(([name, value]) =>
        element("div", {}, element("dt", {}, name), element("dd", {}, value)),
      ),
    );
    fill(byId("convergence"), job?.result ? convergence(job.result) : []);
    showList(byId("violations"), balance.faults ? [] : balance.violations.map((rule) => rule.detail), "Broken rules");
    byId("keeping").disabled = Boolean(job && !job.finished_at);
  },
);

byId("stop").onclick = stop;
for (const one of document.querySelectorAll("[data-format]")) one.onclick = () => handOver(one.dataset.format);
byId("keep").onsubmit = async (event) => {
  event.preventDefault();
  await keepScenario(byId("scenario-name").value.trim());
  byId("scenario-name").value = "";
};
