// Pure functions that read and change a line. A change returns a new line.
//
// A line has the API's fields, but on the page it is a draft that may not be valid yet: a task may lack an id, and a
// cell may hold text where a number belongs. A "model" is one product of a mixed-model line. A task has either one
// `time`, or `times` by model name.

const EMPTY_LISTS = { tasks: [], models: [], together: [], apart: [], stations: [], roster: [] };
const DRAFT_FIELDS = ["name", "external_id", "revision", "time_unit", ...Object.keys(EMPTY_LISTS)];
const TIME_UNITS_PER_HOUR = { ms: 3.6e6, tmu: 1e5, cmin: 6000, s: 3600, min: 60, h: 1 };
const LONGEST_TASKS_PER_STATION = 2.5;

export const BLANK_LINE = { name: "New line", time_unit: "s", ...EMPTY_LISTS };

// Lines never change in place, so what is derived from one can be kept for as long as the line is.
const taskIndexCache = new WeakMap();
const summaryCache = new WeakMap();

/** Return the editable fields of a line that the service sent, without those that the service adds, such as its id. */
export function toDraft(fetchedLine) {
  return Object.fromEntries(DRAFT_FIELDS.map((field) => [field, fetchedLine[field]]));
}

/** Look a name up in an optional object. Inherited keys do not count, because a user may type "constructor". */
export function ownValue(object, name) {
  return object && Object.hasOwn(object, name) ? object[name] : undefined;
}

/** Return how many of the line's units of time make an hour, or undefined if the page does not know the unit. */
export function timeUnitsPerHour(line) {
  return ownValue(TIME_UNITS_PER_HOUR, line.time_unit);
}

/** Round to this many significant digits, so that the error of floating-point arithmetic does not show. */
export function roundToDigits(value, digits) {
  return Number(value.toPrecision(digits));
}

/** Add up a list of numbers. */
export function sum(values) {
  return values.reduce((total, value) => total + value, 0);
}

function maxOrZero(values) {
  return values.reduce((max, value) => Math.max(max, value), 0);
}

/** Read a draft's value as a number. A blank, or text that the user has yet to fix, counts as 0. */
function numberOrZero(value) {
  return Number(value) || 0;
}

/** Return a Map of the line's tasks by their ids. */
export function tasksById(line) {
  if (!taskIndexCache.has(line.tasks)) {
    taskIndexCache.set(line.tasks, new Map(line.tasks.map((task) => [task.id, task])));
  }
  return taskIndexCache.get(line.tasks);
}

/** Return a task's time for one model. */
function modelTime(task, modelName) {
  return numberOrZero(task.times ? ownValue(task.times, modelName) : task.time);
}

/** Return a task's mean time over the line's models, weighted by their shares, or its one time if it has no more. */
export function planningTime(line, task) {
  if (!task.times) {
    return numberOrZero(task.time);
  }
  let weightedTime = 0;
  let totalShare = 0;
  for (const model of line.models) {
    const share = numberOrZero(model.share ?? 1);
    weightedTime += share * modelTime(task, model.name);
    totalShare += share;
  }
  return numberOrZero(weightedTime / totalShare);
}

/**
 * Return how long a task takes at a station, for the named model or else for the whole mix.
 * If a person of the roster works there, that is their own time for the task, or else the usual time at their pace.
 */
export function timeAtStation(line, task, station, modelName) {
  const person = station.operator ? line.roster.find(({ name }) => name === station.operator) : undefined;
  const usualTime = modelName ? modelTime(task, modelName) : planningTime(line, task);
  const pace = numberOrZero(person?.pace) || 1;
  return numberOrZero(ownValue(person?.times, task.id) ?? usualTime / pace);
}

/**
 * Return the line's { totalTime, longestTime, arcCount, currentStationCount, maxCrew }.
 * The times are planning times. `currentStationCount` is 0 unless this is a running line, whose tasks have stations.
 */
export function summaryOf(line) {
  if (!summaryCache.has(line)) {
    summaryCache.set(line, computeSummary(line));
  }
  return summaryCache.get(line);
}

function computeSummary(line) {
  const times = line.tasks.map((task) => planningTime(line, task));
  return {
    totalTime: roundToDigits(sum(times), 12),
    longestTime: roundToDigits(maxOrZero(times), 12),
    arcCount: sum(line.tasks.map((task) => task.predecessors?.length ?? 0)),
    currentStationCount: maxOrZero(line.tasks.map((task) => numberOrZero(task.current_station))),
    maxCrew: maxOrZero(line.tasks.map((task) => numberOrZero(task.crew ?? 1))),
  };
}

/** Guess a number of stations, at least 1, that leaves each with room for a few of the line's longest task. */
export function guessStationCount(line) {
  const { totalTime, longestTime } = summaryOf(line);
  if (!totalTime) {
    return 1;
  }
  return Math.max(1, Math.round(totalTime / (LONGEST_TASKS_PER_STATION * longestTime)));
}

/** Say whether a task is allowed at exactly one station. */
export function isPinned(task) {
  return task.allowed_stations?.length === 1;
}

/** Say whether any of the line's tasks needs equipment. */
export function usesEquipment(line) {
  return line.tasks.some((task) => task.equipment?.length);
}

/** Find the task whose id is this text, or else the first whose id and name contain it. Case does not matter. */
export function findTask(line, searchText) {
  const query = searchText.trim().toLowerCase();
  if (!query) {
    return undefined;
  }
  const exactMatch = line.tasks.find(({ id }) => id?.toLowerCase() === query);
  return exactMatch ?? line.tasks.find(({ id, name }) => `${id} ${name ?? ""}`.toLowerCase().includes(query));
}

/** Return the distinct names that the tasks have in a field of values by name, such as `uses` or `attributes`. */
export function entryNames(line, field) {
  const names = line.tasks.flatMap((task) => Object.keys(task[field] ?? {}));
  return [...new Set(names)];
}

/** Return the line with these fields of one task changed. */
export function withTaskChanged(line, taskId, changes) {
  const tasks = line.tasks.map((task) => (task.id === taskId ? { ...task, ...changes } : task));
  return { ...line, tasks };
}

/**
 * Return the line with its predecessors, groups and roster brought up to date after tasks were renamed or removed.
 *
 * `newIds` maps the old id of each such task to its new id, or to null if it was removed. A task that followed a
 * removed task follows that task's predecessors in `previousLine` instead, so that no order is lost.
 */
export function withReferencesUpdated(line, previousLine, newIds) {
  if (!newIds.size) {
    return line;
  }

  const newIdOf = (id) => (newIds.has(id) ? newIds.get(id) : id);
  const updateIds = (ids) => ids.map(newIdOf).filter((id) => id !== null);
  const updateGroups = (groups) => groups.map(updateIds).filter((group) => group.length > 1);

  function bypassIfRemoved(id) {
    if (newIdOf(id) !== null) {
      return [id];
    }
    return tasksById(previousLine).get(id).predecessors ?? [];
  }

  function updateTask(task) {
    if (!task.predecessors?.some((id) => newIds.has(id))) {
      return task;
    }
    const predecessors = updateIds(task.predecessors.flatMap(bypassIfRemoved));
    return { ...task, predecessors: [...new Set(predecessors)] };
  }

  function updatePerson(person) {
    const renamedTimes = Object.entries(person.times ?? {}).map(([id, time]) => [newIdOf(id), time]);
    const keptTimes = renamedTimes.filter(([id]) => id !== null);
    return { ...person, cannot: updateIds(person.cannot ?? []), times: Object.fromEntries(keptTimes) };
  }

  return {
    ...line,
    tasks: line.tasks.map(updateTask),
    together: updateGroups(line.together),
    apart: updateGroups(line.apart),
    roster: line.roster.map(updatePerson),
  };
}

/**
 * Return the line with a new list of models, and with the tasks' times by model changed to match.
 *
 * `oldNames` maps the name of each renamed model to the name that it had, so that the model keeps its times. A new
 * model starts with each task's planning time. If no model is left, the planning time becomes the task's one time.
 */
export function withModels(line, models, oldNames) {
  const existingNames = new Set(line.models.map(({ name }) => name));

  function timeForModel(task, name) {
    const oldName = oldNames.get(name) ?? name;
    if (!existingNames.has(oldName)) {
      return planningTime(line, task);
    }
    return ownValue(task.times, oldName) ?? 0;
  }

  function updateTask(task) {
    if (!task.times) {
      return task;
    }
    if (!models.length) {
      return { ...task, time: planningTime(line, task), times: null };
    }
    const times = models.map(({ name }) => [name, timeForModel(task, name)]);
    return { ...task, times: Object.fromEntries(times) };
  }

  return { ...line, models, tasks: line.tasks.map(updateTask) };
}

/** Return the revision label after this one: "B" after "A", "v010" after "v009", and "final.1" after "final". */
export function nextRevision(revision) {
  if (!revision) {
    return "1";
  }
  if (/^[A-Ya-y]$/.test(revision)) {
    return String.fromCharCode(revision.charCodeAt(0) + 1);
  }
  const [, stem, digits] = revision.match(/^(.*?)(\d{0,9})$/s);
  if (!digits) {
    return `${stem}.1`;
  }
  const nextNumber = String(Number(digits) + 1);
  return stem + nextNumber.padStart(digits.length, "0");
}
