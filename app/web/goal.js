// The goal in plain words, and the request that it stands for.
import { byId } from "./dom.js";

const FIELDS = {
  min_stations: { cycle_time: "required" },
  min_cycle_time: { stations: "required" },
  smoothness: { cycle_time: "optional", stations: "optional" },
  rebalance: { cycle_time: "required", stations: "optional" },
  mixed_model: { cycle_time: "optional", stations: "required" },
};
const NUMBERS = ["cycle_time", "stations", "max_moves", "peak_time", "time_limit"];
const form = byId("goal");
const CONDITIONS = [
  "layout",
  "parallel",
  "max_operators",
  "operators",
  "limits",
  "max_equipment",
  "max_overrun_probability",
];
let line = null,
  conditions = {};

// The form has no fields for these. A job that came with them keeps them when it is edited or solved again.
export const conditionsOf = (request) => Object.fromEntries(CONDITIONS.map((name) => [name, request[name]]));

function showFields() {
  const objective = form.elements.objective.value;
  const isRunning = Boolean(line?.summary.current_stations),
    isMixed = Boolean(line?.models.length);
  const needs = {
    ...FIELDS[objective],
    time_limit: "required",
    max_moves: isRunning && objective !== "rebalance",
    peak_time: isMixed,
  };
  for (const name of NUMBERS) {
    const input = form.elements[name];
    input.disabled = input.closest("label").hidden = !needs[name];
    input.required = needs[name] === "required";
    if (name in FIELDS[objective]) input.placeholder = input.required ? "" : "optional";
  }
  form.querySelector("[value=rebalance]").closest("label").hidden = !isRunning;
  form.querySelector("[value=mixed_model]").closest("label").hidden = !isMixed;
}

// What the file suggests or, failing that, a first guess that can be solved.
function firstRequest() {
  const { summary, suggested } = line;
  const stations = suggested?.stations ?? summary.current_stations;
  const guess = Math.max(1, Math.round(summary.total_time / (2.5 * summary.longest_task)) || 1);
  const objective = !suggested?.cycle_time ? "min_cycle_time" : summary.current_stations ? "rebalance" : "min_stations";
  return {
    objective,
    layout: suggested?.layout ?? undefined,
    cycle_time: suggested?.cycle_time,
    stations: objective === "rebalance" ? null : (stations ?? guess),
  };
}

export function showGoal(forLine, request) {
  line = forLine;
  byId("goal-fields").disabled = !line;
  if (line) {
    request ??= firstRequest();
    conditions = conditionsOf(request);
    const implied = !request.stations
      ? "min_stations"
      : request.cycle_time || request.objective
        ? "smoothness"
        : "min_cycle_time";
    form.elements.objective.value = request.objective in FIELDS ? request.objective : implied;
    for (const name of NUMBERS) form.elements[name].value = request[name] ?? (name === "time_limit" ? 10 : "");
    for (const unit of form.querySelectorAll(".unit")) unit.textContent = line.time_unit ? ` (${line.time_unit})` : "";
  }
  showFields();
}

export function chosenRequest() {
  const given = [...new FormData(form)].filter(([, value]) => value !== "");
  const fields = given.map(([name, value]) => [name, NUMBERS.includes(name) ? Number(value) : value]);
  return { ...conditions, ...Object.fromEntries(fields) };
}

form.addEventListener("change", showFields);
