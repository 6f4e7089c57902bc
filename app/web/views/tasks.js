// The Tasks tab, which edits the line's tasks in a grid and lists their errors. task-columns.js defines the columns.
import { editLine } from "../actions/edits.js";
import { openFiles } from "../actions/files.js";
import { byId, dropdown, linkButton, setChildren, showList } from "../dom.js";
import { withReferencesUpdated } from "../model/lines.js";
import { state, updateState, watchTab } from "../state.js";
import { EditableGrid } from "../widgets/grid.js";
import { cellAtPointer, errorsByCell, isTaskError } from "../widgets/grid-errors.js";
import { OPTIONAL_COLUMNS, taskColumns, USER_NAMED_FIELDS } from "./task-columns.js";

const grid = new EditableGrid(byId("task-grid"), {
  noun: "task",
  isKeyed: true,
  onChange: applyEdits,
  onPaste: openIfWholeTable,
});

/** Say whether these edits of the grid remove no row and change nothing but ids. */
function changesOnlyIds(line, edits) {
  const [, ...otherColumns] = taskColumns(line, state.extraColumns);
  const keepsOtherCells = ({ before, after }) =>
    otherColumns.every(({ getText }) => getText(before) === getText(after));
  return edits.every((edit) => edit.after && keepsOtherCells(edit));
}

/**
 * Return a Map from the old id of each task that the edits rename or remove to its new id, or to null if it is removed.
 *
 * If only ids change, each row is still the task that it was, even if another row takes over its old id. If whole rows
 * are pasted over, an id that is still in use stands for the same task, wherever its row now is. An id that several
 * rows shared also stays with the rows that keep it.
 */
function findNewIds(line, editedTasks, edits) {
  const idsInUse = new Set(editedTasks.map(({ id }) => id));
  const isRenumbering = changesOnlyIds(line, edits);
  const oldTasksById = Map.groupBy(line.tasks, ({ id }) => id);
  const newIds = new Map();
  for (const { before, after } of edits) {
    if (!before.id || before.id === after?.id) {
      continue;
    }
    const wasUnique = oldTasksById.get(before.id).length === 1;
    const referencesFollowRow = !idsInUse.has(before.id) || (isRenumbering && wasUnique);
    if (referencesFollowRow) {
      newIds.set(before.id, after?.id ?? null);
    }
  }
  return newIds;
}

/** Make the grid's rows the line's tasks, and update whatever refers to a task that was renamed or removed. */
function applyEdits(tasks, edits) {
  const { line } = state.doc;
  const newIds = findNewIds(line, tasks, edits);
  editLine(withReferencesUpdated({ ...line, tasks }, line, newIds), { newIds });
}

/** If a table with a header is pasted into an empty line, read it as a file would be. Return whether that happened. */
function openIfWholeTable(text, [firstRow, ...otherRows]) {
  const { line } = state.doc;
  const hasHeader = otherRows.length > 0 && !firstRow.some((cell) => /^[\d.,]+$/.test(cell));
  if (line.tasks.length || !hasHeader) {
    return false;
  }
  openFiles(new File([text], `${line.name ?? "Pasted"}.tsv`));
  return true;
}

/** Add the column that was picked from the menu. For a field of named entries, first ask the user for the name. */
function addColumn(field) {
  const extraColumns = [...state.extraColumns];
  if (field in USER_NAMED_FIELDS) {
    const name = prompt("What is it called?")?.trim();
    if (name) {
      extraColumns.push(`${field}/${name}`);
    }
  } else {
    extraColumns.push(field);
  }
  // Even if nothing was added, the new list redraws the menu, which puts it back to its title.
  updateState({ extraColumns });
}

/** Draw the menu of the columns that can be added to those that are shown. */
function drawColumnMenu(shownColumns) {
  const hiddenColumns = OPTIONAL_COLUMNS.filter((column) => !shownColumns.includes(column));
  const options = [
    ["", "Add a column…"],
    ...hiddenColumns.map(({ path, title }) => [path, title]),
    ...Object.entries(USER_NAMED_FIELDS).map(([field, { menuLabel }]) => [field, menuLabel]),
  ];
  return dropdown(options, "", addColumn, { id: "add-column", ariaLabel: "Add a column" });
}

/** Return the indexes of the tasks that have the filter's text in any of their cells. */
function filteredIndexes(tasks, columns) {
  const query = byId("task-filter").value.trim().toLowerCase();
  const indexes = [...tasks.keys()];
  if (!query) {
    return indexes;
  }
  const matches = (task) => columns.some((column) => column.getText(task).toLowerCase().includes(query));
  return indexes.filter((index) => matches(tasks[index]));
}

/** Draw an error as a link to its cell, or as plain text if it is about no one row. */
function drawError({ pointer, detail }, columns) {
  const cell = cellAtPointer(pointer, "tasks", columns);
  return cell ? linkButton(detail, () => grid.focusCell(cell)) : detail;
}

/** Show the grid, the menu of further columns, the tasks' errors and the line's warnings. */
function showTasks() {
  const { doc, extraColumns, check } = state;
  const { tasks } = doc.line;
  const columns = taskColumns(doc.line, extraColumns);
  grid.show(columns, tasks, errorsByCell(check, "tasks", columns), filteredIndexes(tasks, columns));
  setChildren(byId("more-columns"), drawColumnMenu(columns));
  const taskErrors = (check?.errors ?? []).filter(isTaskError);
  const errorLinks = taskErrors.map((error) => drawError(error, columns));
  showList(byId("task-faults"), errorLinks, "To be mended");
  showList(byId("line-warnings"), check?.warnings ?? []);
}

watchTab("tasks", ({ doc, check, extraColumns }) => [doc.line, check, extraColumns], showTasks);

byId("task-filter").oninput = showTasks;
