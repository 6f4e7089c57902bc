// Pure functions that read and edit a balance. An edit returns a new balance.
//
// A balance has the API's fields: numbered `stations`, each with the ids of its `tasks`. A multi-manned station also
// has a `schedule`, which lists its operators. Each operator's `tasks` are steps of the form { id, start, end }.
//
// An edit is drawn at once from estimated loads, and the service's score then replaces it. Until then it has these
// fields of the page's own, which are stored in users' drafts:
// - `balance.isStale` is true.
// - `balance.faults` lists the errors for which the service refused to score it, if it did.
// - `station.given` says how much of a schedule still holds. If it is unset, the times do. With "operators", only who
//   does what holds, and the service finds the times. With "nothing", the service schedules the station anew.
import { roundToDigits, sum, tasksById, timeAtStation } from "./lines.js";

// The relative error that floating-point arithmetic may leave in a sum of times.
export const TOLERANCE = 1e-9;
const MIN_MULTI_MANNED_OPERATORS = 2;

/** Return the station that does this task, or undefined if the task is not placed. */
export function stationOf(balance, taskId) {
  return balance.stations.find((station) => station.tasks.includes(taskId));
}

/** Say whether the balance has multi-manned stations, as a two-sided line does. */
export function isMultiManned(balance) {
  return Boolean(balance.stations[0].schedule);
}

/** Say whether the balance is for a U-line, whose stations list the tasks that they do on the way back. */
export function isULine(balance) {
  return Boolean(balance.stations[0].return_tasks);
}

/** Say whether new stations may lie among a running line's. The existing ones then have a `current_number`. */
export function hasInsertedStations(balance) {
  return balance.stations.some((station) => station.current_number);
}

/** Say whether a time is longer than the cycle time by more than a rounding error. */
export function exceedsCycleTime(time, cycleTime) {
  return time > cycleTime * (1 + TOLERANCE);
}

/** Return how far the slowest station lies over the balance's cycle time, or 0 if it keeps to it. */
export function cycleTimeExcess({ metrics, cycle_time: cycleTime }) {
  if (!exceedsCycleTime(metrics.max_load, cycleTime)) {
    return 0;
  }
  return roundToDigits(metrics.max_load - cycleTime, 12);
}

/** Return the number that a station has on the line as it runs today. An inserted station has none. */
export function currentNumberOf(balance, station) {
  return hasInsertedStations(balance) ? station.current_number : station.number;
}

/**
 * Return a { task, station } for each task that leaves its current station, with the station that it goes to.
 * A station that is merely renumbered takes its tasks along, so they do not count as moved.
 */
export function movesOf(line, balance) {
  const tasks = tasksById(line);
  const moves = [];
  for (const station of balance.stations) {
    const currentNumber = currentNumberOf(balance, station);
    for (const id of station.tasks) {
      const task = tasks.get(id);
      if (task.current_station && task.current_station !== currentNumber) {
        moves.push({ task, station });
      }
    }
  }
  return moves;
}

/** Return the line's tasks that no station does, such as those added since the balance was made. */
export function unplacedTasks(line, balance) {
  const placedIds = new Set(balance.stations.flatMap((station) => station.tasks));
  return line.tasks.filter((task) => task.id && !placedIds.has(task.id));
}

/** Estimate a station's cycle: the end of its schedule, or else its load shared among its parallel stations. */
function estimateCycle(station, load, schedule) {
  if (!schedule) {
    return load / (station.operators || 1);
  }
  const steps = schedule.flatMap((operator) => operator.tasks);
  return Math.max(0, ...steps.map((step) => step.end));
}

/**
 * Return the station with these tasks and this schedule, and with an estimate of its load and cycle.
 * `given` says how much of the schedule holds. Once nothing of it does, no later edit can make it hold again.
 */
function stationWithTasks(line, station, { taskIds, schedule, given }) {
  const tasks = tasksById(line);
  const load = sum(taskIds.map((id) => timeAtStation(line, tasks.get(id), station)));
  return {
    ...station,
    tasks: taskIds,
    load,
    cycle: estimateCycle(station, load, schedule),
    schedule,
    given: station.given === "nothing" ? "nothing" : given,
  };
}

function withoutIdleOperators(schedule) {
  return schedule.filter((operator) => operator.tasks.length);
}

/** Return a schedule, if there is one, with its tasks renamed by `newIds`. A task that maps to null is dropped. */
function scheduleWithNewIds(schedule, newIds) {
  if (!schedule) {
    return undefined;
  }
  const operators = schedule.map((operator) => {
    const keptSteps = operator.tasks.filter((step) => newIds.get(step.id) !== null);
    const renamedSteps = keptSteps.map((step) => ({ ...step, id: newIds.get(step.id) ?? step.id }));
    return { ...operator, tasks: renamedSteps };
  });
  return withoutIdleOperators(operators);
}

/**
 * Return a schedule in which the task is the last step of the operator in `slot`, or of the first if no slot is given.
 * If nobody works in that slot yet, an operator is added.
 */
function scheduleWithTask(schedule, taskId, time, slot) {
  const operators = schedule.map((operator) => ({
    ...operator,
    tasks: operator.tasks.filter((step) => step.id !== taskId),
  }));
  const isInSlot = (operator, index) => (operator.side ?? String(index)) === slot;
  let receiver = slot ? operators.find(isInSlot) : operators[0];
  if (!receiver) {
    const side = slot === "left" || slot === "right" ? slot : null;
    receiver = { side, load: 0, tasks: [] };
    operators.push(receiver);
  }
  const start = receiver.tasks.at(-1)?.end ?? 0;
  receiver.tasks.push({ id: taskId, start, end: start + time });
  return withoutIdleOperators(operators);
}

/** Return the station with a task as its last. In a multi-manned station, `slot` may say who does the task. */
function stationWithTaskAdded(line, station, taskId, slot) {
  const taskIds = [...station.tasks.filter((id) => id !== taskId), taskId];
  if (!station.schedule) {
    return stationWithTasks(line, station, { taskIds, schedule: null });
  }
  const task = tasksById(line).get(taskId);
  const schedule = scheduleWithTask(station.schedule, taskId, timeAtStation(line, task, station), slot);
  // One slot cannot say who does a task that needs several operators, so the service decides that too.
  const isOperatorChosen = slot && (task.crew ?? 1) === 1;
  return stationWithTasks(line, station, { taskIds, schedule, given: isOperatorChosen ? "operators" : "nothing" });
}

/** Return the station without a task. Its operators keep their other tasks. */
function stationWithTaskRemoved(line, station, taskId) {
  const taskIds = station.tasks.filter((id) => id !== taskId);
  const schedule = scheduleWithNewIds(station.schedule, new Map([[taskId, null]]));
  return stationWithTasks(line, station, { taskIds, schedule, given: "operators" });
}

/** Return the balance with these stations, marked as neither stored nor scored. */
function staleBalance(balance, stations) {
  return { ...balance, id: null, stations, isStale: true, faults: null };
}

/**
 * Return the balance with a task moved to a station. The stations that do not change stay the same objects.
 *
 * In a multi-manned station, `slot` names the operator who takes the task: "left", "right", or the operator's index as
 * a string. Without it, the service chooses.
 */
export function withTaskMoved(line, balance, taskId, stationNumber, slot) {
  const stations = balance.stations.map((station) => {
    if (station.number === stationNumber) {
      return stationWithTaskAdded(line, station, taskId, slot);
    }
    if (station.tasks.includes(taskId)) {
      return stationWithTaskRemoved(line, station, taskId);
    }
    return station;
  });
  return staleBalance(balance, stations);
}

/**
 * Return the same assignment for a line that was edited, without the tasks and people that the line no longer has.
 *
 * `newIds` maps the old id of each renamed task to its new one. `keepsTimes` says that the edit changes no time or
 * order, so that the schedules still hold.
 */
export function carryOverToLine(line, balance, newIds, keepsTimes) {
  const tasks = tasksById(line);

  function idOnEditedLine(oldId) {
    const id = newIds.get(oldId) ?? oldId;
    return tasks.has(id) ? id : null;
  }

  const stations = balance.stations.map((station) => {
    const idChanges = new Map(station.tasks.map((id) => [id, idOnEditedLine(id)]));
    const isOnRoster = line.roster.some(({ name }) => name === station.operator);
    const restaffed = { ...station, operator: isOnRoster ? station.operator : null };
    return stationWithTasks(line, restaffed, {
      taskIds: [...idChanges.values()].filter((id) => id !== null),
      schedule: scheduleWithNewIds(station.schedule, idChanges),
      given: keepsTimes ? station.given : "operators",
    });
  });
  return staleBalance(balance, stations);
}

/** Return the balance cut down to `count` stations, or with one empty station added at its end to reach `count`. */
export function withStationCount(balance, count) {
  const emptyStation = {
    number: count,
    tasks: [],
    load: 0,
    cycle: 0,
    operators: 1,
    equipment: [],
    uses: {},
    current_number: null,
    schedule: isMultiManned(balance) ? [] : null,
    return_tasks: isULine(balance) ? [] : null,
  };
  return staleBalance(balance, [...balance.stations, emptyStation].slice(0, count));
}

/** Return the balance with a person of the roster at a station. If they had another station, the two people swap. */
export function withPersonAssigned(balance, stationNumber, name) {
  const displacedPerson = balance.stations[stationNumber - 1].operator;

  function personAt(station) {
    if (station.number === stationNumber) {
      return name;
    }
    if (station.operator === name) {
      return displacedPerson;
    }
    return station.operator;
  }

  const stations = balance.stations.map((station) => ({ ...station, operator: personAt(station) }));
  return staleBalance(balance, stations);
}

/** Return a station's schedule as the service should get it: with its times, or only with who does what. */
function proposedSchedule(station) {
  if (station.given !== "operators") {
    return station.schedule;
  }
  return station.schedule.map(({ side, tasks }) => ({ side, tasks: tasks.map((step) => step.id) }));
}

/** Return the body of the request that asks the service to score this balance against these caps. */
export function proposalOf(balance, caps) {
  const { stations } = balance;
  const placements = stations.flatMap((station) => station.tasks.map((id) => [id, station.number]));
  const staffed = stations.filter((station) => station.operator && station.tasks.length);
  const scheduled = stations.filter((station) => station.schedule?.length && station.given !== "nothing");
  const proposal = {
    ...caps,
    stations: stations.length,
    assignment: Object.fromEntries(placements),
    people: Object.fromEntries(staffed.map((station) => [station.number, station.operator])),
    schedule: Object.fromEntries(scheduled.map((station) => [station.number, proposedSchedule(station)])),
  };
  if (hasInsertedStations(balance)) {
    const inserted = stations.filter((station) => !station.current_number);
    proposal.new_stations = inserted.map((station) => station.number);
  }
  return proposal;
}

/** Tell a balance's layout from its stations. */
function inferLayout(balance) {
  const hasSides = (station) => station.schedule?.some((operator) => operator.side);
  if (balance.stations.some(hasSides)) {
    return "two_sided";
  }
  return isULine(balance) ? "u" : "straight";
}

/** Tell from a balance's stations what its request must have been. A stored balance does not hold its request. */
export function inferRequest(balance) {
  const layout = inferLayout(balance);
  const maxHeadcount = Math.max(...balance.stations.map((station) => station.operators));
  const request = { cycle_time: balance.cycle_time || undefined, layout };
  if (!isMultiManned(balance) && maxHeadcount > 1) {
    request.parallel = { max: maxHeadcount };
  }
  if (isMultiManned(balance) && layout !== "two_sided") {
    request.max_operators = Math.max(MIN_MULTI_MANNED_OPERATORS, maxHeadcount);
  }
  return request;
}

/**
 * Return a multi-manned station's operator slots as { slot, title, steps }, where `slot` is as for `withTaskMoved`.
 * A two-sided station has both sides. Any other has a slot for each operator, and a free one if the caps allow another.
 */
export function operatorSlots({ schedule }, caps) {
  if (caps.layout === "two_sided") {
    return ["left", "right"].map((side) => {
      const steps = schedule.find((operator) => operator.side === side)?.tasks ?? [];
      return { slot: side, title: side, steps };
    });
  }
  const stepsBySlot = schedule.map((operator) => operator.tasks);
  if (schedule.length < (caps.max_operators ?? MIN_MULTI_MANNED_OPERATORS)) {
    stepsBySlot.push([]);
  }
  return stepsBySlot.map((steps, index) => ({ slot: String(index), title: `operator ${index + 1}`, steps }));
}
