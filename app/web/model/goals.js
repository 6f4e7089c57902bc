// The goal as its form has it, in text, and the request that it stands for.
import { factsOf, unitsAnHour } from "./lines.js";

// What each goal asks for: "takt" is a cycle time or a demand.
export const NEEDS = {
  min_stations: { takt: "required" },
  min_cycle_time: { count: "required" },
  smoothness: { takt: "optional", count: "optional" },
  rebalance: { takt: "required", count: "optional" },
  mixed_model: { takt: "optional", count: "required" },
};
const NUMBERS = ["cycle_time", "stations", "operators", "max_operators", "max_equipment", "max_moves", "peak_time"];
const CONDITIONS = [
  "layout",
  "parallel",
  "max_operators",
  "operators",
  "limits",
  "max_equipment",
  "max_overrun_probability",
  "peak_time",
];

const numberIn = (text) => (text === "" || text === undefined ? undefined : Number(text));
const scaled = (value, factor) => (value || value === 0 ? Number((value * factor).toPrecision(14)) : undefined);

export function goalOf(request, line) {
  const { demand, parallel, stations, cycle_time: cycleTime } = request;
  const objective = { min_operators: "min_stations" }[request.objective] ?? request.objective;
  const hasTakt = cycleTime || demand;
  const implied = hasTakt ? (stations ? "smoothness" : "min_stations") : "min_cycle_time";
  const values = {
    ...Object.fromEntries(NUMBERS.map((name) => [name, request[name]])),
    objective: objective in NEEDS ? objective : implied,
    stations: stations?.max ?? stations,
    units: demand?.units,
    shift: scaled(demand?.available_time, 1 / (unitsAnHour(line) ?? 1)) ?? (unitsAnHour(line) && 8),
    uptime: scaled(demand?.efficiency ?? 1, 100),
    layout: request.layout ?? "straight",
    copies: parallel?.max,
    risk: scaled(request.max_overrun_probability, 100),
    time_limit: request.time_limit ?? 10,
    ...Object.fromEntries(Object.entries(request.limits ?? {}).map(([name, cap]) => [`limit ${name}`, cap])),
  };
  return {
    ...Object.fromEntries(Object.entries(values).map(([name, value]) => [name, String(value ?? "")])),
    by_demand: Boolean(demand),
    only_long_tasks: Boolean(parallel?.only_long_tasks),
    insert_stations: Boolean(request.insert_stations),
  };
}

// What the file suggests or, failing that, a first guess that can be solved.
export function firstGoal(line, suggested = {}) {
  const { work, longest, stationsToday } = factsOf(line);
  const objective = !suggested.cycle_time ? "min_cycle_time" : stationsToday ? "rebalance" : "min_stations";
  const guess = line.roster.length || !work ? undefined : Math.max(1, Math.round(work / (2.5 * longest)));
  const stations = objective === "min_cycle_time" ? (suggested.stations ?? (stationsToday || guess)) : undefined;
  const isSided = line.tasks.some((task) => task.side === "left" || task.side === "right");
  return goalOf(
    { ...suggested, objective, stations, layout: suggested.layout ?? (isSided ? "two_sided" : "straight") },
    line,
  );
}

export const isAtOnce = (goal, line) => goal.layout === "two_sided" || goal.max_operators > 1 || factsOf(line).crew > 1;

// Whether people and stations may differ in number.
export const isStaffed = (goal, line) => goal.copies > 1 || isAtOnce(goal, line) || line.roster.length > 0;

// The names of the fields that apply. The others keep their text, but are not sent.
export function fieldsFor(goal, line) {
  const { takt, count } = NEEDS[goal.objective],
    { stationsToday } = factsOf(line),
    hasRoster = line.roster.length > 0;
  const applies = {
    cycle_time: takt && !goal.by_demand,
    ...Object.fromEntries(["units", "shift", "uptime"].map((name) => [name, takt && goal.by_demand])),
    stations: count,
    operators: count && isStaffed(goal, line),
    copies: goal.layout !== "two_sided" && !hasRoster,
    only_long_tasks: goal.layout !== "two_sided" && !hasRoster && goal.copies > 1 && takt,
    max_operators: goal.layout === "straight" && !hasRoster,
    max_equipment: line.tasks.some((task) => task.equipment?.length),
    risk: takt && line.tasks.some((task) => task.time_sd),
    max_moves: stationsToday && goal.objective !== "rebalance",
    insert_stations: goal.objective === "rebalance",
    peak_time: line.models.length,
  };
  return new Set(Object.keys(applies).filter((name) => applies[name]));
}

export function requestOf(goal, line) {
  const fields = fieldsFor(goal, line),
    value = (name) => (fields.has(name) ? numberIn(goal[name]) : undefined);
  const limits = Object.entries(goal)
    .filter(([name, text]) => name.startsWith("limit ") && text !== "")
    .map(([name, text]) => [name.slice("limit ".length), Number(text)]);
  const countsPeople = goal.objective === "min_stations" && goal.layout !== "two_sided" && isStaffed(goal, line);
  return {
    ...Object.fromEntries(NUMBERS.map((name) => [name, value(name)])),
    objective: countsPeople ? "min_operators" : goal.objective,
    layout: goal.layout,
    demand: value("units") && {
      units: value("units"),
      available_time: scaled(value("shift"), unitsAnHour(line) ?? 1),
      efficiency: scaled(value("uptime"), 0.01),
    },
    parallel:
      value("copies") > 1
        ? { max: value("copies"), only_long_tasks: fields.has("only_long_tasks") && goal.only_long_tasks }
        : undefined,
    max_overrun_probability: scaled(value("risk"), 0.01),
    limits: Object.fromEntries(limits),
    insert_stations: (fields.has("insert_stations") && goal.insert_stations) || undefined,
    time_limit: numberIn(goal.time_limit),
  };
}

export function taktOf({ cycle_time: cycleTime, demand }) {
  return cycleTime || (demand ? scaled(demand.available_time, (demand.efficiency ?? 1) / demand.units) : undefined);
}

// What a balance that answers this request is checked against.
export const capsOf = (request) => ({
  ...Object.fromEntries(CONDITIONS.map((name) => [name, request[name]])),
  cycle_time: taktOf(request),
});
