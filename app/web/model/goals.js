// Converts between a goal, which is what the user fills in, and the request that the service solves.
//
// A goal holds the values of the goal's form by field name: text for inputs, and booleans for ticks. It is stored in
// users' drafts. Most fields are named as in the request. The others are these:
// - `by_demand` says that the takt comes from `units` per `shift` at an `uptime` in percent, not from `cycle_time`.
// - `copies` is the maximum number of parallel stations, and `risk` the maximum overrun probability in percent.
// - "limit NAME" caps the amount of NAME, such as space, that the tasks of one station may use.
import { guessStationCount, roundToDigits, summaryOf, timeUnitsPerHour, usesEquipment } from "./lines.js";

/** What each objective asks for. `takt` is a cycle time or a demand, and `count` a number of stations or people. */
export const OBJECTIVE_INPUTS = {
  min_stations: { takt: "required" },
  min_cycle_time: { count: "required" },
  smoothness: { takt: "optional", count: "optional" },
  rebalance: { takt: "required", count: "optional" },
  mixed_model: { takt: "optional", count: "required" },
};
export const LIMIT_PREFIX = "limit ";

// The numbers that have the same name and meaning in a goal and in a request.
const SHARED_NUMBER_FIELDS = [
  "cycle_time",
  "stations",
  "operators",
  "max_operators",
  "max_equipment",
  "max_moves",
  "peak_time",
];
// The fields of a request that a balance is checked against, besides the cycle time.
const CAP_FIELDS = [
  "layout",
  "parallel",
  "max_operators",
  "operators",
  "limits",
  "max_equipment",
  "max_overrun_probability",
  "peak_time",
];
const DEFAULT_SHIFT_HOURS = 8;
const DEFAULT_TIME_LIMIT_SECONDS = 10;

function parseOptionalNumber(text) {
  return text === "" || text === undefined ? undefined : Number(text);
}

/** Multiply a value by a factor and round off the floating-point error. Return undefined if there is no value. */
function scale(value, factor) {
  if (!value && value !== 0) {
    return undefined;
  }
  return roundToDigits(value * factor, 14);
}

/** Return the form's objective for a request. If the form does not offer the request's own, its inputs imply one. */
function objectiveForForm(request) {
  if (request.objective === "min_operators") {
    return "min_stations";
  }
  if (request.objective in OBJECTIVE_INPUTS) {
    return request.objective;
  }
  const hasTakt = request.cycle_time || request.demand;
  if (!hasTakt) {
    return "min_cycle_time";
  }
  return request.stations ? "smoothness" : "min_stations";
}

/** Return the length of a shift for the form: in hours if the line's unit of time is known, and else in that unit. */
function shiftForForm(demand, line) {
  const unitsPerHour = timeUnitsPerHour(line);
  if (!unitsPerHour) {
    return scale(demand?.available_time, 1);
  }
  return scale(demand?.available_time, 1 / unitsPerHour) ?? DEFAULT_SHIFT_HOURS;
}

/** Return the goal that shows this request in the form. */
export function goalOf(request, line) {
  const { demand, parallel, stations } = request;
  const sharedNumbers = SHARED_NUMBER_FIELDS.map((name) => [name, request[name]]);
  const limits = Object.entries(request.limits ?? {}).map(([name, cap]) => [LIMIT_PREFIX + name, cap]);
  const values = {
    ...Object.fromEntries(sharedNumbers),
    objective: objectiveForForm(request),
    stations: stations?.max ?? stations,
    units: demand?.units,
    shift: shiftForForm(demand, line),
    uptime: scale(demand?.efficiency ?? 1, 100),
    layout: request.layout ?? "straight",
    copies: parallel?.max,
    risk: scale(request.max_overrun_probability, 100),
    time_limit: request.time_limit ?? DEFAULT_TIME_LIMIT_SECONDS,
    ...Object.fromEntries(limits),
  };
  const texts = Object.entries(values).map(([name, value]) => [name, String(value ?? "")]);
  return {
    ...Object.fromEntries(texts),
    by_demand: Boolean(demand),
    only_long_tasks: Boolean(parallel?.only_long_tasks),
    insert_stations: Boolean(request.insert_stations),
  };
}

/** Return today's number of stations, or else a guess. A line with a roster or with no work gets no guess. */
function initialStationCount(line) {
  const { totalTime, currentStationCount } = summaryOf(line);
  if (currentStationCount) {
    return currentStationCount;
  }
  if (line.roster.length || !totalTime) {
    return undefined;
  }
  return guessStationCount(line);
}

/** Return a first goal that can be solved, from the request fields that the line's file suggests and from guesses. */
export function initialGoal(line, suggested = {}) {
  const hasSides = line.tasks.some((task) => task.side === "left" || task.side === "right");
  const request = { ...suggested };
  request.layout ??= hasSides ? "two_sided" : "straight";
  if (suggested.cycle_time) {
    request.objective = summaryOf(line).currentStationCount ? "rebalance" : "min_stations";
    request.stations = undefined;
  } else {
    request.objective = "min_cycle_time";
    request.stations ??= initialStationCount(line);
  }
  return goalOf(request, line);
}

/** Say whether several operators may work on one unit at the same time in a station. */
export function allowsMultiManning(goal, line) {
  return goal.layout === "two_sided" || goal.max_operators > 1 || summaryOf(line).maxCrew > 1;
}

/** Say whether people are counted apart from stations, as with parallel or multi-manned stations, or a roster. */
export function countsPeople(goal, line) {
  return goal.copies > 1 || allowsMultiManning(goal, line) || line.roster.length > 0;
}

/** Return the Set of the optional fields that apply to a goal. The others keep their text, but are not sent. */
export function applicableFields(goal, line) {
  const { takt, count } = OBJECTIVE_INPUTS[goal.objective];
  const hasRoster = line.roster.length > 0;
  const usesDemand = takt && goal.by_demand;
  const allowsParallel = goal.layout !== "two_sided" && !hasRoster;
  const applies = {
    cycle_time: takt && !goal.by_demand,
    units: usesDemand,
    shift: usesDemand,
    uptime: usesDemand,
    stations: count,
    operators: count && countsPeople(goal, line),
    copies: allowsParallel,
    only_long_tasks: allowsParallel && goal.copies > 1 && takt,
    max_operators: goal.layout === "straight" && !hasRoster,
    max_equipment: usesEquipment(line),
    risk: takt && line.tasks.some((task) => task.time_sd),
    max_moves: summaryOf(line).currentStationCount && goal.objective !== "rebalance",
    insert_stations: goal.objective === "rebalance",
    peak_time: line.models.length,
  };
  return new Set(Object.keys(applies).filter((name) => applies[name]));
}

/** Return the request's objective. The form has one choice for the fewest stations or people, and the API has two. */
function objectiveForRequest(goal, line) {
  const minimizesPeople = goal.objective === "min_stations" && goal.layout !== "two_sided" && countsPeople(goal, line);
  return minimizesPeople ? "min_operators" : goal.objective;
}

/** Return the caps, by name, that the goal's "limit NAME" fields put on a station. */
function limitsOf(goal) {
  const filledIn = Object.entries(goal).filter(([field, text]) => field.startsWith(LIMIT_PREFIX) && text !== "");
  return Object.fromEntries(filledIn.map(([field, text]) => [field.slice(LIMIT_PREFIX.length), Number(text)]));
}

/** Return the request's demand from the form's numbers. Without units there is none, and 0 is left for the service. */
function demandOf(line, units, shift, uptimePercent) {
  if (!units) {
    return units;
  }
  return {
    units,
    available_time: scale(shift, timeUnitsPerHour(line) ?? 1),
    efficiency: scale(uptimePercent, 0.01),
  };
}

/** Return the request that a goal stands for. Fields that are blank or do not apply are undefined, and so not sent. */
export function requestOf(goal, line) {
  const fields = applicableFields(goal, line);
  const numberIn = (name) => (fields.has(name) ? parseOptionalNumber(goal[name]) : undefined);
  const isTicked = (name) => fields.has(name) && goal[name];
  const sharedNumbers = SHARED_NUMBER_FIELDS.map((name) => [name, numberIn(name)]);
  const maxParallel = numberIn("copies");
  return {
    ...Object.fromEntries(sharedNumbers),
    objective: objectiveForRequest(goal, line),
    layout: goal.layout,
    demand: demandOf(line, numberIn("units"), numberIn("shift"), numberIn("uptime")),
    parallel: maxParallel > 1 ? { max: maxParallel, only_long_tasks: isTicked("only_long_tasks") } : undefined,
    max_overrun_probability: scale(numberIn("risk"), 0.01),
    limits: limitsOf(goal),
    insert_stations: isTicked("insert_stations") ? true : undefined,
    time_limit: parseOptionalNumber(goal.time_limit),
  };
}

/** Return the cycle time that a request gives or that its demand requires, or undefined if it has neither. */
export function taktOf({ cycle_time: cycleTime, demand }) {
  if (cycleTime) {
    return cycleTime;
  }
  if (!demand) {
    return undefined;
  }
  return scale(demand.available_time, (demand.efficiency ?? 1) / demand.units);
}

/** Return the cycle time and other conditions that a balance for this request is checked against. */
export function capsOf(request) {
  const caps = Object.fromEntries(CAP_FIELDS.map((name) => [name, request[name]]));
  return { ...caps, cycle_time: taktOf(request) };
}
