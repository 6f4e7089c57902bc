// Converts between the values of a line and the text in the cells of its tables.
//
// Each type of cell has `format`, which turns a value into text, and `parse`, which turns text into a value. Text that
// cannot be parsed stays as it was typed, so that the service refuses it and says why.

/** Split a list at its commas and semicolons, and drop the blank items. */
function splitList(text) {
  const items = text.split(/[;,]/).map((item) => item.trim());
  return items.filter(Boolean);
}

/** Parse a number with a decimal point or comma. "1,250" stays text, because its comma may mark thousands. */
function parseNumber(text) {
  const isNumber = /^\d*[.,]?\d+$/.test(text);
  const isAmbiguous = /^[1-9]\d{0,2},\d{3}$/.test(text);
  return isNumber && !isAmbiguous ? Number(text.replace(",", ".")) : text;
}

/** Format names with commas between them, or as a JSON array if that text would be parsed into other names. */
function formatNames(names) {
  const needsQuoting = names.some((name) => /[;,]|^\["/.test(name));
  return needsQuoting ? JSON.stringify(names) : names.join(", ");
}

/** Parse a list of names, which may be written as a JSON array. An array that is malformed counts as one name. */
function parseNames(text) {
  if (!text.startsWith('["')) {
    return splitList(text);
  }
  try {
    return JSON.parse(text).map(String);
  } catch {
    return [text];
  }
}

/** Parse a range such as "2-4" or "2..4" into its station numbers. Anything else gives a list of one value. */
function parseStationRange(text) {
  const range = text.match(/^(?<first>\d{1,4}) *(?:-|\.\.) *(?<last>\d{1,4})$/);
  if (!range) {
    return [parseNumber(text)];
  }
  const first = Number(range.groups.first);
  const last = Number(range.groups.last);
  if (first > last) {
    return [text];
  }
  return Array.from({ length: last - first + 1 }, (_, offset) => first + offset);
}

/** Format times by task id, as in "10 = 14; 20 = 9". */
function formatTaskTimes(times) {
  const pairs = Object.entries(times).map(([id, time]) => `${id} = ${time}`);
  return pairs.join("; ");
}

/** Parse "10 = 14" into a pair of a task id and a time. The last "=" divides them, because an id may hold one too. */
function parseTaskTime(text) {
  const id = text.replace(/\s*=[^=]*$/, "").trim();
  const time = text.replace(/.*=\s*/s, "").trim();
  return [id, parseNumber(time)];
}

/** Parse text such as "10 = 14; 20 = 9" into times by task id. */
function parseTaskTimes(text) {
  const pairs = text.split(";").filter((pair) => pair.trim());
  return Object.fromEntries(pairs.map(parseTaskTime));
}

/** Parse a task's side of a two-sided line, which may be shortened to its first letter. */
function parseSide(text) {
  const side = text.toLowerCase();
  return { l: "left", r: "right", e: "either" }[side] ?? side;
}

export const TEXT_CELL = { format: String, parse: (text) => text };
export const NUMBER_CELL = { format: String, parse: parseNumber, isNumber: true };
export const NAMES_CELL = { format: formatNames, parse: parseNames };
export const SIDE_CELL = { format: String, parse: parseSide };
export const TASK_TIMES_CELL = { format: formatTaskTimes, parse: parseTaskTimes };
export const STATIONS_CELL = {
  format: (numbers) => numbers.join(", "),
  parse: (text) => splitList(text).flatMap(parseStationRange),
};

/**
 * Return a column, for widgets/grid.js, that shows and edits one field of each row.
 * A field that is unset or has its `defaultValue` shows as a blank cell. `size` is the width in characters.
 */
export function fieldColumn(title, field, cellType = TEXT_CELL, { defaultValue, size } = {}) {
  return {
    title,
    path: field,
    isNumber: cellType.isNumber,
    size,
    getText(row) {
      const value = row[field] ?? defaultValue;
      return value === defaultValue ? "" : cellType.format(value);
    },
    withText(row, text) {
      return { ...row, [field]: text ? cellType.parse(text) : undefined };
    },
  };
}

/** Split the tab-separated text that a spreadsheet puts on the clipboard into rows of cell texts. */
export function parsePastedRows(clipboardText) {
  const text = clipboardText.replace(/\r\n?/g, "\n").replace(/\n+$/, "");
  // A cell is either in quotes, with its own quotes doubled, or runs up to the next tab or line break.
  const cellPattern = /"((?:[^"]|"")*)"(?=[\t\n]|$)|[^\t\n]*/y;
  const rows = [[]];
  while (cellPattern.lastIndex <= text.length) {
    const [wholeCell, quotedText] = cellPattern.exec(text);
    const cell = quotedText?.replaceAll('""', '"') ?? wholeCell;
    rows.at(-1).push(cell.trim());
    const separator = text[cellPattern.lastIndex];
    if (separator === "\n") {
      rows.push([]);
    }
    cellPattern.lastIndex += 1;
  }
  return rows;
}
