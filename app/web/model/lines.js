// Reading and changing a line. Each change gives a new one.

const LISTS = { tasks: [], models: [], together: [], apart: [], stations: [], roster: [] };
const FIELDS = ["name", "external_id", "revision", "time_unit", ...Object.keys(LISTS)];
const UNITS_AN_HOUR = { ms: 3.6e6, tmu: 1e5, cmin: 6000, s: 3600, min: 60, h: 1 };

export const BLANK_LINE = { name: "New line", time_unit: "s", ...LISTS };

export const asDraft = (fetched) => Object.fromEntries(FIELDS.map((name) => [name, fetched[name]]));

// Undefined where the line's unit is not one of time that the page knows.
export const unitsAnHour = (line) =>
  Object.hasOwn(UNITS_AN_HOUR, line.time_unit) ? UNITS_AN_HOUR[line.time_unit] : undefined;

// Names are the user's, and one may be "constructor".
export const entry = (entries, name) => (entries && Object.hasOwn(entries, name) ? entries[name] : undefined);

// A draft may hold text where a number belongs, until it is mended.
const amount = (value) => Number(value) || 0;

const indexes = new WeakMap();

export function tasksById(line) {
  if (!indexes.has(line.tasks)) indexes.set(line.tasks, new Map(line.tasks.map((task) => [task.id, task])));
  return indexes.get(line.tasks);
}

export const modelTime = (task, model) => amount(task.times ? entry(task.times, model) : task.time);

export function planningTime(line, task) {
  if (!task.times) return amount(task.time);
  const sum = (term) => line.models.reduce((total, model) => total + amount(model.share ?? 1) * term(model), 0);
  return sum((model) => modelTime(task, model.name)) / sum(() => 1) || 0;
}

// As long as it takes the person at that station, for one model or for the mix.
export function timeAt(line, task, station, model) {
  const person = station.operator && line.roster.find(({ name }) => name === station.operator);
  const time = model ? modelTime(task, model) : planningTime(line, task);
  return amount(entry(person?.times, task.id) ?? time / (amount(person?.pace) || 1));
}

const facts = new WeakMap();

export function factsOf(line) {
  if (!facts.has(line)) facts.set(line, measure(line));
  return facts.get(line);
}

function measure(line) {
  const times = line.tasks.map((task) => planningTime(line, task));
  const most = (values) => values.reduce((highest, value) => Math.max(highest, value), 0);
  return {
    work: Number(times.reduce((total, time) => total + time, 0).toPrecision(12)),
    longest: Number(most(times).toPrecision(12)),
    links: line.tasks.reduce((total, task) => total + (task.predecessors?.length ?? 0), 0),
    stationsToday: most(line.tasks.map((task) => amount(task.current_station))),
    crew: most(line.tasks.map((task) => amount(task.crew ?? 1))),
  };
}

export const isPinned = (task) => task.allowed_stations?.length === 1;

export const namesUnder = (line, field) => [...new Set(line.tasks.flatMap((task) => Object.keys(task[field] ?? {})))];

export const withTask = (line, id, changes) => ({
  ...line,
  tasks: line.tasks.map((task) => (task.id === id ? { ...task, ...changes } : task)),
});

// `renamed` gives the new id of each task that was renamed, and null for one that is gone.
// What followed a task that is gone follows its predecessors, so that no order is lost.
export function withReferences(line, before, renamed) {
  if (!renamed.size) return line;
  const kept = (ids) => ids.map((id) => (renamed.has(id) ? renamed.get(id) : id)).filter((id) => id !== null);
  const bridged = (id) => (renamed.get(id) === null ? (tasksById(before).get(id).predecessors ?? []) : [id]);
  const groups = (all) => all.map(kept).filter((group) => group.length > 1);
  return {
    ...line,
    tasks: line.tasks.map((task) =>
      task.predecessors?.some((id) => renamed.has(id))
        ? { ...task, predecessors: [...new Set(kept(task.predecessors.flatMap(bridged)))] }
        : task,
    ),
    together: groups(line.together),
    apart: groups(line.apart),
    roster: line.roster.map((person) => ({
      ...person,
      cannot: kept(person.cannot ?? []),
      times: Object.fromEntries(
        Object.entries(person.times ?? {}).flatMap(([id, time]) => kept([id]).map((now) => [now, time])),
      ),
    })),
  };
}

// `renamed` is the same for models. A new one starts with each task's planning time.
export function withModels(line, models, renamed) {
  const formerName = new Map([...renamed].map(([was, now]) => [now, was]));
  const known = new Set(line.models.map(({ name }) => name));
  const retimed = (task) => {
    if (!task.times) return task;
    if (!models.length) return { ...task, time: planningTime(line, task), times: null };
    const timeOf = (was) => (known.has(was) ? (entry(task.times, was) ?? 0) : planningTime(line, task));
    return {
      ...task,
      times: Object.fromEntries(models.map(({ name }) => [name, timeOf(formerName.get(name) ?? name)])),
    };
  };
  return { ...line, models, tasks: line.tasks.map(retimed) };
}

export function nextRevision(revision) {
  if (!revision) return "1";
  if (/^[A-Ya-y]$/.test(revision)) return String.fromCharCode(revision.charCodeAt(0) + 1);
  const [, stem, digits] = revision.match(/^(.*?)(\d{0,9})$/s);
  return digits ? stem + String(Number(digits) + 1).padStart(digits.length, "0") : `${stem}.1`;
}
