// A job as it runs, and the balance on show with its figures and downloads.
import { download, get, post } from "./api.js";
import { drawBoard } from "./board.js";
import { byId, counted, element, number, percent, reporting, showList, table, timeIn } from "./dom.js";
import { edit } from "./editor.js";
import { conditionsOf } from "./goal.js";

const VERDICTS = {
  optimal: ["Proved best", "good"],
  feasible: ["Best found", ""],
  infeasible: ["Impossible", "bad"],
  unknown: ["Nothing found", "bad"],
};
let shown = null,
  clock = null;

export function hideResult() {
  shown = null;
  clearInterval(clock);
  byId("result").hidden = byId("change").hidden = true;
}

function showVerdict([text, tone], message) {
  byId("result").hidden = false;
  Object.assign(byId("verdict"), { textContent: text, className: `badge ${tone}` });
  byId("message").textContent = message;
}

function showClock(job) {
  const isOpen = Boolean(job) && !job.finished_at;
  byId("stop").hidden = byId("clock").hidden = !isOpen;
  clearInterval(clock);
  if (!isOpen) return;
  const began = performance.now() - 1000 * (job.result?.seconds ?? 0),
    bar = byId("clock");
  bar.max = job.request.time_limit;
  if (job.status === "queued") bar.removeAttribute("value");
  else clock = setInterval(() => (bar.value = (performance.now() - began) / 1000), 100);
}

export async function showJob(line, job) {
  const { result } = job;
  if (!job.finished_at)
    showVerdict([job.status === "queued" ? "Waiting" : "Searching", ""], result?.balance ? result.message : "");
  else if (job.error) showVerdict(["Failed", "bad"], job.error.detail);
  else
    showVerdict(
      VERDICTS[result?.outcome ?? "unknown"],
      `${job.status === "stopped" ? "Stopped. " : ""}${result?.message ?? ""}`,
    );
  showClock(job);
  // A balance's own warnings are shown with it, since another may be chosen or edited.
  const ofBalance = result?.balance?.warnings ?? [];
  showList(
    byId("result-warnings"),
    (result?.warnings ?? []).filter((warning) => !ofBalance.includes(warning)),
  );
  byId("found").hidden = !result?.balance;
  if (!result?.balance) return;
  showConvergence(result);
  const choices = [result.balance, ...result.alternatives],
    select = byId("alternatives");
  const label = ({ metrics }, rank) =>
    `${rank + 1}. imbalance ${number(metrics.balance_index)}, product spread ${number(metrics.model_spread)}`;
  select.hidden = choices.length < 2;
  select.replaceChildren(...choices.map((balance, rank) => new Option(label(balance, rank))));
  const hasCap = job.request.cycle_time || job.request.demand;
  const show = (balance) =>
    open(line, balance, {
      ...conditionsOf(job.request),
      cycle_time: hasCap ? balance.cycle_time : null,
      peak_time: job.request.peak_time,
    });
  select.onchange = reporting(() => show(choices[select.selectedIndex]));
  await show(result.balance);
}

export async function showToday(line) {
  const balance = await post("balances", { line_id: line.id, cycle_time: line.suggested?.cycle_time });
  showVerdict(["Today", ""], "The line as it runs now. Choose a goal to improve it, or move tasks yourself.");
  showClock(null);
  byId("result-warnings").hidden = byId("alternatives").hidden = true;
  byId("found").hidden = false;
  byId("convergence").replaceChildren();
  await open(line, balance, { cycle_time: line.suggested?.cycle_time }, false);
}

// A balance has no id, and cannot be edited or downloaded, until its job ends.
async function open(line, balance, caps, isNew = true) {
  const onChange = (changed) => {
    const broken = changed.violations.length;
    showVerdict(
      ["Edited", broken ? "bad" : ""],
      `${broken ? `${counted(broken, "rule")} broken` : "No rule is broken"}. Pin what must stay, and solve again.`,
    );
    byId("convergence").replaceChildren();
    return showBalance(line, changed, true);
  };
  edit(line, balance, { ...caps, stations: balance.stations.length }, balance.id && onChange);
  await showBalance(line, balance, isNew);
}

async function showBalance(line, balance, isNew) {
  shown = balance;
  const { metrics } = balance;
  const figures = [
    ["Stations", metrics.stations],
    metrics.operators !== metrics.stations && ["Operators", metrics.operators],
    [metrics.operators > metrics.stations ? "Longest cycle" : "Heaviest load", timeIn(line, metrics.max_load)],
    ["Efficiency", percent(metrics.efficiency)],
    ["Idle time", timeIn(line, metrics.idle_time)],
    ["Smoothness index", number(metrics.smoothness_index)],
    metrics.overrun_probability !== null && [
      "Overrun risk",
      percent(metrics.overrun_probability),
      "Assumes independent, normal task times",
    ],
  ].filter(Boolean);
  byId("figures").replaceChildren(
    ...figures.map(([name, value, title = ""]) =>
      element("div", { title }, element("dt", {}, name), element("dd", {}, value)),
    ),
  );
  showList(byId("balance-warnings"), balance.warnings);
  showList(
    byId("violations"),
    balance.violations.map((rule) => rule.detail),
    "Broken rules",
  );
  for (const button of byId("tools").querySelectorAll("button")) button.disabled = !balance.id;
  if (isNew && balance.id && line.summary.current_stations) await showChange(line, balance);
  else byId("change").hidden = true;
}

async function showChange(line, balance) {
  if (line.today?.cycle_time !== balance.cycle_time)
    line.today = await post("balances", { line_id: line.id, cycle_time: balance.cycle_time || null });
  const { metrics, moves } = await get(`balances/${line.today.id}/compare/${balance.id}`);
  if (shown !== balance) return;
  const names = {
    stations: "Stations",
    max_load: "Heaviest load",
    range: "Heaviest less lightest",
    smoothness_index: "Smoothness index",
    violations: "Broken rules",
  };
  const rows = Object.entries(names).map(([name, title]) => [
    title,
    number(metrics[name].before),
    number(metrics[name].after),
  ]);
  const descriptions = new Map(line.tasks.map((task) => [task.id, task.name ?? ""]));
  const moved = moves.map((move) => [
    `${move.task} ${descriptions.get(move.task)}`,
    move.from_station ?? "new",
    move.to_station,
  ]);
  byId("differences").replaceChildren(table(["", "Today", "After"], rows, [1, 2]));
  byId("moves").replaceChildren(table([`${counted(moves.length, "task")} to move`, "From", "To"], moved, [1, 2]));
  drawBoard(byId("today"), line, line.today);
  byId("change").hidden = false;
}

// The best value over time, stepping down towards the bound.
function showConvergence({ history, lower_bound, gap, seconds, objective }) {
  byId("convergence").replaceChildren();
  if (!gap || objective === "mixed_model") return;
  const x = (time) => (200 * time) / seconds,
    y = (value) => 38 - 36 * Math.sqrt(Math.max(0, (value - lower_bound) / (history[0].value - lower_bound || 1)));
  const shape = (tag, attributes) => {
    const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
    for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
    return node;
  };
  const picture = shape("svg", { width: 200, height: 40, fill: "none", "aria-hidden": true });
  const steps = history.map((step) => `H${x(step.seconds)}V${y(step.value)}`).join("");
  picture.append(
    shape("path", { d: "M0 38H200", stroke: "#1b6e3c", "stroke-dasharray": "3 3" }),
    shape("path", { d: `M0 2${steps}H200`, stroke: "#1f5f96", "stroke-width": 2 }),
  );
  byId("convergence").append(picture, `Gap to the best possible: ${percent(gap)}`);
}

for (const button of byId("tools").querySelectorAll("[data-format]")) {
  const { format } = button.dataset;
  button.onclick = reporting(() =>
    download(`balances/${shown.id}/export?format=${format}`, format === "html" ? window.open() : null),
  );
}
