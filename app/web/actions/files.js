// Reads the user's files into a draft of the line. The service stores nothing until the line is saved or solved.
//
// `state.source` holds the `files`, the `options` that say how to read them, and the service's `preview` of what it
// read. A column's role is what it is read as, such as "time". The option `ROLE_column` lists the labels of the columns
// that have a role. Whenever an option changes, the files are read again.
import { fetchJson } from "../api.js";
import { initialGoal } from "../model/goals.js";
import { BLANK_LINE, summaryOf, toDraft } from "../model/lines.js";
import { BLANK_DOCUMENT, commitDocument, resetState, state, updateState, userAction } from "../state.js";
import { beginNewDraft, saveDraftNow } from "../storage.js";

// The roles that only one column can have.
const SINGLE_COLUMN_ROLES = [
  "id",
  "name",
  "unit",
  "model",
  "sequence",
  "level",
  "current_station",
  "station_name",
  "allowed_stations",
  "time_sd",
  "side",
  "area",
  "crew",
  "category",
  "max_parallel",
  "together",
  "apart",
];
// The roles that only the service can give to a column, because no option names them.
const DETECTED_ROLES = ["matrix", "station_marks"];

/** Return the form that uploads these files with their options. An option that is a list is repeated. */
function uploadForm(files, options) {
  const form = new FormData();
  for (const file of files) {
    form.append("file", file);
  }
  for (const [name, values] of Object.entries(options)) {
    for (const value of [values].flat()) {
      form.append(name, value);
    }
  }
  return form;
}

/**
 * Choose the tab to show once files are read. That is the file's own tab, unless nothing is in doubt and either a
 * running line has just been opened or the file has no table to look over.
 */
function tabAfterReading(preview, isRunningLine) {
  if (!preview.line || preview.questions.length) {
    return "file";
  }
  const isFirstReading = !state.doc.line;
  if (isFirstReading && isRunningLine) {
    return "balance";
  }
  return preview.grid ? "file" : "tasks";
}

/** Return the goal for a line that was just read. Once the user has solved a goal, reading again keeps it. */
function goalAfterReading(line, preview) {
  if (!line) {
    return null;
  }
  return state.jobId ? state.goal : initialGoal(line, preview.suggested);
}

/** Have the service read the files with these options, and make the line that it finds the page's document. */
async function readFiles(files, options) {
  const source = { ...state.source, files, options };
  const body = uploadForm(files, options);
  updateState({ source });
  // Nothing of a file is shown before the browser has stored it, so that even an immediate reload brings it back.
  const [preview] = await Promise.all([fetchJson("lines/preview", { method: "POST", body }), saveDraftNow()]);
  const isSuperseded = state.source !== source;
  if (isSuperseded) {
    return;
  }

  const line = preview.line ? toDraft(preview.line) : null;
  const isRunningLine = line !== null && summaryOf(line).currentStationCount > 0;
  commitDocument(
    { ...BLANK_DOCUMENT, line, origin: isRunningLine ? { kind: "today" } : null },
    {
      source: { files, options, preview: { ...preview, line: null } },
      goal: goalAfterReading(line, preview),
      tab: tabAfterReading(preview, isRunningLine),
    },
  );
}

/** Copy a file into memory, because a browser will not read a file again once it has changed on the disk. */
async function copyFile(file) {
  return new File([await file.arrayBuffer()], file.name);
}

/** Start a new draft from these files. */
export const openFiles = userAction(async (...chosenFiles) => {
  if (!chosenFiles.length) {
    return;
  }
  const files = await Promise.all(chosenFiles.map(copyFile));
  beginNewDraft();
  resetState();
  await readFiles(files, {});
});

/** Start a new draft from one of the example files. */
export const openExample = userAction(async (fileName) => {
  const response = await fetch(`static/examples/${fileName}`);
  await openFiles(new File([await response.blob()], fileName));
});

/** Start a new draft with a line that has no tasks. */
export function openBlankLine() {
  beginNewDraft();
  resetState({ doc: { ...BLANK_DOCUMENT, line: BLANK_LINE }, goal: initialGoal(BLANK_LINE) });
}

/** Read the files again with some options changed. An empty string or list removes an option. */
export const rereadFiles = userAction((changes) => {
  const merged = Object.entries({ ...state.source.options, ...changes });
  const nonEmpty = merged.filter(([, value]) => String(value) !== "");
  return readFiles(state.source.files, Object.fromEntries(nonEmpty));
});

/** Read the files again without any of the user's options. */
export const rereadWithoutOptions = userAction(() => readFiles(state.source.files, {}));

/**
 * Return the value of a role's option once a column has given the role up, leaving the columns with these labels.
 * "none" keeps the service from finding the role again. A line needs times, so those are left for the service to find.
 */
function optionForRemainingColumns(role, labels) {
  if (labels.length) {
    return labels;
  }
  return role === "time" ? [] : ["none"];
}

/** Read the files again with a new role for one column. Without a role, the column is kept as an attribute of tasks. */
export function setColumnRole(label, role) {
  const { columns } = state.source.preview.grid;
  const oldRole = columns.find((column) => column.label === label).role;

  function otherLabelsWith(wantedRole) {
    const otherColumns = columns.filter((column) => column.role === wantedRole && column.label !== label);
    return otherColumns.map((column) => column.label);
  }

  const otherAttributes = (state.source.options.attribute_column ?? []).filter((attribute) => attribute !== label);
  const changes = { attribute_column: role ? otherAttributes : [...otherAttributes, label] };
  if (oldRole && !DETECTED_ROLES.includes(oldRole)) {
    changes[`${oldRole}_column`] = optionForRemainingColumns(oldRole, otherLabelsWith(oldRole));
  }
  if (role) {
    changes[`${role}_column`] = SINGLE_COLUMN_ROLES.includes(role) ? [label] : [...otherLabelsWith(role), label];
  }
  const isSecondTimeColumn = role === "time" && otherLabelsWith("time").length === 1;
  if (isSecondTimeColumn) {
    changes.combine = "sum";
  }
  return rereadFiles(changes);
}

/** Return ranges of rows, each written like "3-9" or "4", with one row taken out of them. */
function rangesWithoutRow(ranges, rowNumber) {
  const remaining = [];
  for (const range of ranges ?? []) {
    const [first, last = first] = range.split("-").map(Number);
    const lastBefore = Math.min(last, rowNumber - 1);
    const firstAfter = Math.max(first, rowNumber + 1);
    if (first <= lastBefore) {
      remaining.push(`${first}-${lastBefore}`);
    }
    if (firstAfter <= last) {
      remaining.push(`${firstAfter}-${last}`);
    }
  }
  return remaining;
}

/** Read the files again with one row taken for a task, or skipped. */
export function setRowIsTask(rowNumber, isTask) {
  const { options } = state.source;
  const changes = {
    keep_rows: rangesWithoutRow(options.keep_rows, rowNumber),
    skip_rows: rangesWithoutRow(options.skip_rows, rowNumber),
  };
  if (isTask) {
    changes.keep_rows.push(String(rowNumber));
    if (rowNumber > options.last_row) {
      changes.last_row = "";
    }
  } else {
    changes.skip_rows.push(String(rowNumber));
  }
  return rereadFiles(changes);
}
