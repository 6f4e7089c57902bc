// Editing a balance. A change is drawn at once from a guess, which stays `isStale` until the service has scored it.
import { tasksById, timeAt } from "./lines.js";

export const stationOf = (balance, id) => balance.stations.find((station) => station.tasks.includes(id));

export const hasSchedule = (balance) => Boolean(balance.stations[0].schedule);

export const isULine = (balance) => Boolean(balance.stations[0].return_tasks);

export const hasInserted = (balance) => balance.stations.some((station) => station.current_number);

// How far the longest cycle lies over the cycle time, if it does.
export const excessOf = ({ metrics: { max_load: longest }, cycle_time: cycleTime }) =>
  longest > cycleTime * (1 + 1e-9) ? Number((longest - cycleTime).toPrecision(12)) : 0;

// A station that is merely renumbered takes its tasks along.
export const numberToday = (balance, station) => (hasInserted(balance) ? station.current_number : station.number);

export function movesOf(line, balance) {
  const tasks = tasksById(line);
  return balance.stations.flatMap((station) => {
    const today = numberToday(balance, station);
    const moved = station.tasks
      .map((id) => tasks.get(id))
      .filter((task) => task.current_station && task.current_station !== today);
    return moved.map((task) => ({ task, station }));
  });
}

export function unplacedTasks(line, balance) {
  const placed = new Set(balance.stations.flatMap((station) => station.tasks));
  return line.tasks.filter((task) => task.id && !placed.has(task.id));
}

// `given` says how much of a station's schedule still holds: its "times", its "operators", or "nothing".
function withTasks(line, station, ids, schedule, given) {
  const load = ids.reduce((total, id) => total + timeAt(line, tasksById(line).get(id), station), 0);
  const steps = schedule?.flatMap((operator) => operator.tasks);
  const cycle = steps ? Math.max(0, ...steps.map((step) => step.end)) : load / (station.operators || 1);
  return { ...station, tasks: ids, load, cycle, schedule, given: station.given === "nothing" ? "nothing" : given };
}

function keepingSteps(schedule, renamed) {
  const kept = (step) => (renamed.get(step.id) === null ? [] : [{ ...step, id: renamed.get(step.id) ?? step.id }]);
  return schedule?.map((one) => ({ ...one, tasks: one.tasks.flatMap(kept) })).filter((one) => one.tasks.length);
}

// `seat` is a side, or an operator's place in the station. Without it, the service chooses.
function joinedBy(line, station, id, seat) {
  const task = tasksById(line).get(id),
    others = station.tasks.filter((other) => other !== id);
  if (!station.schedule) return withTasks(line, station, [...others, id], null);
  const chosen = station.schedule.findIndex((one, place) => (one.side ?? String(place)) === seat);
  const team = station.schedule.map((one) => ({ ...one, tasks: one.tasks.filter((step) => step.id !== id) }));
  const side = seat === "left" || seat === "right" ? seat : null;
  const operator = team[seat ? chosen : 0] ?? team[team.push({ side, load: 0, tasks: [] }) - 1];
  const start = operator.tasks.at(-1)?.end ?? 0;
  operator.tasks.push({ id, start, end: start + timeAt(line, task, station) });
  const given = seat && (task.crew ?? 1) === 1 ? "operators" : "nothing";
  return withTasks(
    line,
    station,
    [...others, id],
    team.filter((one) => one.tasks.length),
    given,
  );
}

const stale = (balance, stations) => ({ ...balance, id: null, stations, isStale: true, faults: null });

export function withMove(line, balance, id, number, seat) {
  const left = (station) =>
    withTasks(
      line,
      station,
      station.tasks.filter((other) => other !== id),
      keepingSteps(station.schedule, new Map([[id, null]])),
      "operators",
    );
  return stale(
    balance,
    balance.stations.map((station) =>
      station.number === number
        ? joinedBy(line, station, id, seat)
        : station.tasks.includes(id)
          ? left(station)
          : station,
    ),
  );
}

// The same assignment on a line that was edited. `renamed` is as for the line.
export function onLine(line, balance, renamed, isTimingKept) {
  const known = tasksById(line);
  return stale(
    balance,
    balance.stations.map((station) => {
      const changes = new Map(
        station.tasks.map((id) => [id, known.has(renamed.get(id) ?? id) ? (renamed.get(id) ?? id) : null]),
      );
      const ids = [...changes.values()].filter((id) => id !== null);
      const operator = line.roster.some(({ name }) => name === station.operator) ? station.operator : null;
      const given = isTimingKept ? station.given : "operators";
      return withTasks(line, { ...station, operator }, ids, keepingSteps(station.schedule, changes), given);
    }),
  );
}

export function withStationCount(balance, count) {
  const empty = {
    ...{ number: count, tasks: [], load: 0, cycle: 0, operators: 1, equipment: [], uses: {}, current_number: null },
    ...{ schedule: hasSchedule(balance) ? [] : null, return_tasks: isULine(balance) ? [] : null },
  };
  return stale(balance, [...balance.stations, empty].slice(0, count));
}

// Whoever had that station takes the other's.
export function withPerson(balance, number, name) {
  const former = balance.stations[number - 1].operator;
  const swapped = (station) =>
    station.number === number ? name : station.operator === name ? former : station.operator;
  return stale(
    balance,
    balance.stations.map((station) => ({ ...station, operator: swapped(station) })),
  );
}

export function proposalOf(balance, caps) {
  const { stations } = balance,
    byStation = (isGiven, value) => Object.fromEntries(stations.filter(isGiven).map((one) => [one.number, value(one)]));
  const untimed = ({ side, tasks }) => ({ side, tasks: tasks.map((step) => step.id) });
  return {
    ...caps,
    stations: stations.length,
    assignment: Object.fromEntries(stations.flatMap((station) => station.tasks.map((id) => [id, station.number]))),
    people: byStation(
      (one) => one.operator && one.tasks.length,
      (one) => one.operator,
    ),
    schedule: byStation(
      (one) => one.schedule?.length && one.given !== "nothing",
      (one) => (one.given === "operators" ? one.schedule.map(untimed) : one.schedule),
    ),
    new_stations: hasInserted(balance)
      ? stations.filter((one) => !one.current_number).map((one) => one.number)
      : undefined,
  };
}

// A balance does not hold its request, so this is what its stations show.
export function capsShownBy(balance) {
  const most = Math.max(...balance.stations.map((station) => station.operators));
  const isSided = balance.stations.some((station) => station.schedule?.some((operator) => operator.side));
  return {
    cycle_time: balance.cycle_time || undefined,
    layout: isSided ? "two_sided" : isULine(balance) ? "u" : "straight",
    max_operators: hasSchedule(balance) && !isSided ? Math.max(2, most) : undefined,
    parallel: !hasSchedule(balance) && most > 1 ? { max: most } : undefined,
  };
}
