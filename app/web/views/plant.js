// The Plant tab, which edits all that a line has besides its tasks: references, models, groups, stations and roster.
import { editLine } from "../actions/edits.js";
import { byId, showList } from "../dom.js";
import { fieldColumn, NAMES_CELL, NUMBER_CELL, TASK_TIMES_CELL, TEXT_CELL } from "../model/cells.js";
import { withModels } from "../model/lines.js";
import { state, watchTab } from "../state.js";
import { EditableGrid } from "../widgets/grid.js";
import { errorsByCell, isTaskError } from "../widgets/grid-errors.js";

const referenceInputs = [...byId("references").querySelectorAll("input")];

/**
 * Set up the grid that edits one of the line's lists. `noun` and `isKeyed` are as for EditableGrid.
 * `rowsOf(line)` returns the grid's rows, and `withRows(line, rows, edits)` returns the line after a change to them.
 */
function addGrid(listName, { noun, isKeyed, columns, rowsOf = (line) => line[listName], withRows }) {
  const onChange = (rows, edits) => editLine(withRows(state.doc.line, rows, edits));
  const grid = new EditableGrid(byId(`${listName}-grid`), { noun, isKeyed, onChange });
  watchTab(
    "plant",
    ({ doc, check }) => [doc.line, check],
    (line, check) => grid.show(columns, rowsOf(line), errorsByCell(check, listName, columns)),
  );
}

/** Set up the grid for the groups of tasks that must be "together" or "apart". Clearing a row removes its group. */
function addGroupGrid(listName) {
  addGrid(listName, {
    noun: "group",
    columns: [fieldColumn("Tasks", "tasks", NAMES_CELL, { size: 30 })],
    rowsOf: (line) => line[listName].map((tasks) => ({ tasks })),
    withRows(line, rows) {
      const groups = rows.map(({ tasks }) => tasks).filter(Boolean);
      return { ...line, [listName]: groups };
    },
  });
}

/** Return the line with the grid's rows as its models. A model that was renamed keeps its times. */
function withModelRows(line, rows, edits) {
  const oldNames = new Map(edits.map(({ before, after }) => [after?.name, before.name]));
  return withModels(line, rows, oldNames);
}

/**
 * Return the line with the grid's rows as its stations, less any blank ones at the end.
 * Tasks refer to a station by its number, so a row that is removed leaves a blank one in its place.
 */
function withStationRows(line, rows, edits) {
  const removal = edits.find(({ after }) => after === null);
  let stations = rows;
  if (removal) {
    stations = line.stations.map((station) => (station === removal.before ? {} : station));
  }
  const lastFilledIndex = stations.findLastIndex((station) => station.name || station.equipment?.length);
  return { ...line, stations: stations.slice(0, lastFilledIndex + 1) };
}

/** Show the line's external id, revision and unit of time. */
function showReferences(line) {
  for (const input of referenceInputs) {
    input.value = line[input.name] ?? "";
  }
}

/** List the errors that the check of the line found outside its tasks. */
function showErrors(check) {
  const errors = (check?.errors ?? []).filter((error) => !isTaskError(error));
  const messages = errors.map(({ detail }) => detail);
  showList(byId("plant-faults"), messages, "To be mended");
}

addGrid("models", {
  noun: "product",
  isKeyed: true,
  columns: [
    fieldColumn("Product", "name", TEXT_CELL, { size: 16 }),
    fieldColumn("Share of demand", "share", NUMBER_CELL),
  ],
  withRows: withModelRows,
});
addGroupGrid("together");
addGroupGrid("apart");
addGrid("stations", {
  noun: "station",
  columns: [
    fieldColumn("Name", "name", TEXT_CELL, { size: 12 }),
    fieldColumn("Fixed equipment", "equipment", NAMES_CELL, { size: 20 }),
  ],
  withRows: withStationRows,
});
addGrid("roster", {
  noun: "person",
  isKeyed: true,
  columns: [
    fieldColumn("Name", "name", TEXT_CELL, { size: 12 }),
    fieldColumn("Pace", "pace", NUMBER_CELL, { size: 4 }),
    fieldColumn("Cannot do", "cannot", NAMES_CELL, { size: 14 }),
    fieldColumn("Own times", "times", TASK_TIMES_CELL, { size: 20 }),
  ],
  withRows: (line, roster) => ({ ...line, roster }),
});

watchTab("plant", ({ doc }) => [doc.line], showReferences);
watchTab("plant", ({ check }) => [check], showErrors);

for (const input of referenceInputs) {
  input.onchange = () => editLine({ ...state.doc.line, [input.name]: input.value.trim() || null });
}
