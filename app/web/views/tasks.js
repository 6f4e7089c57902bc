// The task table. Columns that the line does not use stay out of sight until they are wanted.
import { editLine } from "../actions/edits.js";
import { openFiles } from "../actions/files.js";
import { button, byId, fill, select, showList } from "../dom.js";
import { withUnit } from "../format.js";
import { column, LIST, NUMBER, STATIONS, TEXT } from "../model/cells.js";
import { entry, namesUnder, withReferences } from "../model/lines.js";
import { state, update, watchTab } from "../state.js";
import { cellAt, editableGrid, faultsIn } from "../widgets/grid.js";

const OPTIONAL = [
  column("Station today", "current_station", NUMBER, { size: 4 }),
  column("Allowed stations", "allowed_stations", STATIONS),
  column("Category", "category"),
  column("Equipment", "equipment", LIST, { size: 12 }),
  column(
    "Side",
    "side",
    {
      show: String,
      read: (text) => ({ l: "left", r: "right", e: "either" })[text.toLowerCase()] ?? text.toLowerCase(),
    },
    { usual: "either", size: 6 },
  ),
  column("Area", "area"),
  column("Crew", "crew", NUMBER, { usual: 1, size: 3 }),
  column("Deviation", "time_sd", NUMBER, { size: 5 }),
  column("Most copies", "max_parallel", NUMBER, { size: 3 }),
];
const NAMED = { uses: ["An amount that adds up, such as space…", NUMBER], attributes: ["A column of your own…", TEXT] };

function entryColumn(title, field, name, kind, entriesOf = (task) => task[field]) {
  return {
    title,
    path: `${field}/${name}`,
    isNumber: kind.isNumber,
    size: kind.isNumber ? 6 : 12,
    get: (task) => String(entry(entriesOf(task), name) ?? ""),
    set: (task, text) => {
      const others = Object.entries(entriesOf(task) ?? {}).filter(([other]) => other !== name);
      const entries = Object.fromEntries(text ? [...others, [name, kind.read(text)]] : others);
      return { ...task, [field]: entries, ...(field === "times" && { time: null }) };
    },
  };
}

function timeColumns(line) {
  const timesOf = (task) => task.times ?? Object.fromEntries(line.models.map(({ name }) => [name, task.time]));
  if (!line.models.length) return [column(withUnit("Time", line), "time", NUMBER, { size: 6 })];
  return line.models.map(({ name }) => entryColumn(withUnit(name ?? "", line), "times", name, NUMBER, timesOf));
}

function columnsOf(line, wanted) {
  const named = Object.entries(NAMED).flatMap(([field, [, kind]]) => {
    const added = wanted.filter((path) => path.startsWith(`${field}/`)).map((path) => path.slice(field.length + 1));
    return [...new Set([...namesUnder(line, field), ...added])].map((name) => entryColumn(name, field, name, kind));
  });
  return [
    column("Task", "id", TEXT, { size: 7 }),
    column("Description", "name", TEXT, { size: 28 }),
    ...timeColumns(line),
    column("Predecessors", "predecessors", LIST, { size: 14 }),
    ...OPTIONAL.filter(({ path, get }) => wanted.includes(path) || line.tasks.some(get)),
    ...named,
  ];
}

// Where only ids change, each row stays the task that it was. Where whole rows are pasted over, each id does.
function renamings(line, tasks, edits) {
  const ids = new Set(tasks.map((task) => task.id)),
    [, ...others] = columnsOf(line, state.extraColumns);
  const isRenumbering = edits.every(([was, now]) => now && others.every(({ get }) => get(was) === get(now)));
  const holders = Map.groupBy(line.tasks, ({ id }) => id),
    isGivenUp = ({ id }) => !ids.has(id) || (isRenumbering && holders.get(id).length === 1);
  const changed = edits.filter(([was, now]) => was.id && was.id !== now?.id && isGivenUp(was));
  return new Map(changed.map(([was, now]) => [was.id, now?.id ?? null]));
}

const grid = editableGrid(byId("task-grid"), {
  noun: "task",
  isKeyed: true,
  onChange(tasks, edits) {
    const { line } = state.doc,
      renamed = renamings(line, tasks, edits);
    editLine(withReferences({ ...line, tasks }, line, renamed), { renamed });
  },
  // A whole table with its header is read as a file would be.
  onPaste(text, [header, ...rows]) {
    const isWhole = !state.doc.line.tasks.length && rows.length > 0 && !header.some((cell) => /^[\d.,]+$/.test(cell));
    if (isWhole) openFiles(new File([text], `${state.doc.line.name ?? "Pasted"}.tsv`));
    return isWhole;
  },
});

function addColumn(path) {
  const name = path in NAMED ? prompt("What is it called?")?.trim() : null;
  const added = path in NAMED ? (name ? [`${path}/${name}`] : []) : [path];
  update({ extraColumns: [...state.extraColumns, ...added] });
}

function draw() {
  const { doc, extraColumns, check } = state,
    { line } = doc,
    columns = columnsOf(line, extraColumns),
    wanted = byId("task-filter").value.trim().toLowerCase();
  const places = [...line.tasks.keys()].filter(
    (place) => !wanted || columns.some(({ get }) => get(line.tasks[place]).toLowerCase().includes(wanted)),
  );
  grid.show(columns, line.tasks, faultsIn(check, "tasks", columns), places);
  const offered = [
    ["", "Add a column…"],
    ...OPTIONAL.filter((one) => !columns.includes(one)).map(({ path, title }) => [path, title]),
    ...Object.entries(NAMED).map(([field, [title]]) => [field, title]),
  ];
  fill(byId("more-columns"), select(offered, "", addColumn, { id: "add-column", ariaLabel: "Add a column" }));
  const link = ({ pointer, detail }) => {
    const cell = cellAt(pointer, "tasks", columns);
    return cell ? button(detail, () => grid.focusOn(...cell), { className: "link" }) : detail;
  };
  showList(
    byId("task-faults"),
    (check?.errors ?? []).filter(({ pointer }) => pointer?.startsWith("/tasks")).map(link),
    "To be mended",
  );
  showList(byId("line-warnings"), check?.warnings ?? []);
}

watchTab("tasks", ({ doc, check, extraColumns }) => [doc.line, check, extraColumns], draw);
byId("task-filter").oninput = draw;
