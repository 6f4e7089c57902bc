// Finds the cells of an editable grid that the service's errors are about.
//
// An error has a JSON pointer into the line, such as "/tasks/3/times/basic": a list, a row's index in it, and a path
// within that row. A cell is { index, path }, where the path is that of one of the grid's columns.

/** Return a string that stands for a cell as the key of a Map. */
export function cellKey({ index, path }) {
  return `${index}/${path}`;
}

/** Say whether an error is about the line's tasks. The other errors belong on the Plant tab. */
export function isTaskError({ pointer }) {
  return Boolean(pointer?.startsWith("/tasks"));
}

function unescapePointerSegment(segment) {
  return segment.replaceAll("~1", "/").replaceAll("~0", "~");
}

/** Say whether a column shows the value at this path. The columns of the models' times stand in for `time`. */
function showsPath(column, path) {
  if (path === "time" && column.path.startsWith("times/")) {
    return true;
  }
  return path === column.path || path.startsWith(`${column.path}/`);
}

/**
 * Return the cell that a pointer leads to, or null if it leads to no row of the named list.
 * If no column shows that part of the row, as for an error about the whole row, this is the row's first cell.
 */
export function cellAtPointer(pointer, listName, columns) {
  const [, pointedList, index, ...segments] = (pointer ?? "").split("/");
  if (pointedList !== listName || index === undefined) {
    return null;
  }
  const path = segments.map(unescapePointerSegment).join("/");
  const column = columns.find((candidate) => showsPath(candidate, path)) ?? columns[0];
  return { index: Number(index), path: column.path };
}

/** Return a Map from `cellKey` to message for the errors that a check of the line found in the named list. */
export function errorsByCell(check, listName, columns) {
  const messages = new Map();
  for (const { pointer, detail } of check?.errors ?? []) {
    const cell = cellAtPointer(pointer, listName, columns);
    if (!cell) {
      continue;
    }
    // Under its own cell, a message need not begin by naming the task or the row.
    messages.set(cellKey(cell), detail.replace(/^(task|row \d+ of the) .*?: /, ""));
  }
  return messages;
}
