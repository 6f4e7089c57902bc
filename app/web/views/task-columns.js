// Defines the columns of the task table. A column that the line does not use stays out of sight until it is added.
//
// A column's path is a task's field, such as "crew". Three fields hold values by name: `times` by model, `uses` by
// amount, and `attributes`. There each entry has a column of its own, with a path such as "uses/space".
import { titleWithUnit } from "../format.js";
import { fieldColumn, NAMES_CELL, NUMBER_CELL, SIDE_CELL, STATIONS_CELL, TEXT_CELL } from "../model/cells.js";
import { entryNames, ownValue } from "../model/lines.js";

export const OPTIONAL_COLUMNS = [
  fieldColumn("Station today", "current_station", NUMBER_CELL, { size: 4 }),
  fieldColumn("Allowed stations", "allowed_stations", STATIONS_CELL),
  fieldColumn("Category", "category"),
  fieldColumn("Equipment", "equipment", NAMES_CELL, { size: 12 }),
  fieldColumn("Side", "side", SIDE_CELL, { defaultValue: "either", size: 6 }),
  fieldColumn("Area", "area"),
  fieldColumn("Crew", "crew", NUMBER_CELL, { defaultValue: 1, size: 3 }),
  fieldColumn("Deviation", "time_sd", NUMBER_CELL, { size: 5 }),
  fieldColumn("Most copies", "max_parallel", NUMBER_CELL, { size: 3 }),
];

/** The fields to which the user can add columns with names of their own. */
export const USER_NAMED_FIELDS = {
  uses: { menuLabel: "An amount that adds up, such as space…", cellType: NUMBER_CELL },
  attributes: { menuLabel: "A column of your own…", cellType: TEXT_CELL },
};

/** Return a column for the entry `name` of a field. `entriesOf` may supply entries for a task that has none. */
function entryColumn({ title, field, name, cellType, entriesOf = (task) => task[field] }) {
  return {
    title,
    path: `${field}/${name}`,
    isNumber: cellType.isNumber,
    size: cellType.isNumber ? 6 : 12,
    getText: (task) => String(ownValue(entriesOf(task), name) ?? ""),
    withText(task, text) {
      const entries = Object.entries(entriesOf(task) ?? {}).filter(([entryName]) => entryName !== name);
      if (text) {
        entries.push([name, cellType.parse(text)]);
      }
      const edited = { ...task, [field]: Object.fromEntries(entries) };
      // A task has either one time or times by model, and never both.
      if (field === "times") {
        edited.time = null;
      }
      return edited;
    },
  };
}

/** Return the one column of times, or a column for each model. A task with one time shows it for every model. */
function timeColumns(line) {
  if (!line.models.length) {
    return [fieldColumn(titleWithUnit("Time", line), "time", NUMBER_CELL, { size: 6 })];
  }
  const entriesOf = (task) => task.times ?? Object.fromEntries(line.models.map(({ name }) => [name, task.time]));
  return line.models.map(({ name }) => {
    const title = titleWithUnit(name ?? "", line);
    return entryColumn({ title, field: "times", name, cellType: NUMBER_CELL, entriesOf });
  });
}

/** Return a column for each name that the tasks use in this field, or that the user has added to it. */
function userNamedColumns(line, field, addedPaths) {
  const { cellType } = USER_NAMED_FIELDS[field];
  const prefix = `${field}/`;
  const addedNames = addedPaths.filter((path) => path.startsWith(prefix)).map((path) => path.slice(prefix.length));
  const names = new Set([...entryNames(line, field), ...addedNames]);
  return [...names].map((name) => entryColumn({ title: name, field, name, cellType }));
}

/** Return the table's columns, the id first: the basic ones, those that the line uses, and those at `addedPaths`. */
export function taskColumns(line, addedPaths) {
  const isWanted = (column) => addedPaths.includes(column.path) || line.tasks.some(column.getText);
  return [
    fieldColumn("Task", "id", TEXT_CELL, { size: 7 }),
    fieldColumn("Description", "name", TEXT_CELL, { size: 28 }),
    ...timeColumns(line),
    fieldColumn("Predecessors", "predecessors", NAMES_CELL, { size: 14 }),
    ...OPTIONAL_COLUMNS.filter(isWanted),
    ...Object.keys(USER_NAMED_FIELDS).flatMap((field) => userNamedColumns(line, field, addedPaths)),
  ];
}
