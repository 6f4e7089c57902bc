// How each kind of value is typed in a cell. What cannot be read stays as it was typed, for the service to refuse.

const parts = (text) =>
  text
    .split(/[;,]/)
    .map((part) => part.trim())
    .filter(Boolean);

function readNumber(text) {
  const isEitherWay = /^[1-9]\d{0,2},\d{3}$/.test(text);
  return /^\d*[.,]?\d+$/.test(text) && !isEitherWay ? Number(text.replace(",", ".")) : text;
}

function readList(text) {
  try {
    if (text.startsWith('["')) return JSON.parse(text).map(String);
  } catch {
    return [text];
  }
  return parts(text);
}

function readStations(text) {
  return parts(text).flatMap((part) => {
    const [, first, last] = part.match(/^(\d{1,4}) *(?:-|\.\.) *(\d{1,4})$/)?.map(Number) ?? [];
    return first <= last ? Array.from({ length: last - first + 1 }, (_, step) => first + step) : [readNumber(part)];
  });
}

const readPair = (part) => [part.replace(/\s*=[^=]*$/, "").trim(), readNumber(part.replace(/.*=\s*/s, "").trim())];

export const TEXT = { show: String, read: (text) => text };
export const NUMBER = { show: String, read: readNumber, isNumber: true };
export const LIST = {
  show: (names) => (names.some((name) => /[;,]|^\["/.test(name)) ? JSON.stringify(names) : names.join(", ")),
  read: readList,
};
export const STATIONS = { show: (numbers) => numbers.join(", "), read: readStations };
export const TIMES = {
  show: (times) =>
    Object.entries(times)
      .map(([id, time]) => `${id} = ${time}`)
      .join("; "),
  read: (text) =>
    Object.fromEntries(
      text
        .split(";")
        .filter((part) => part.trim())
        .map(readPair),
    ),
};

// A column that holds one field of each row. `usual` is the value that goes without saying.
export const column = (title, field, kind = TEXT, { usual, ...more } = {}) => ({
  title,
  path: field,
  isNumber: kind.isNumber,
  get: (row) => ((row[field] ?? usual) === usual ? "" : kind.show(row[field])),
  set: (row, text) => ({ ...row, [field]: text ? kind.read(text) : undefined }),
  ...more,
});

// The cells that a spreadsheet puts on the clipboard, by row.
export function pastedRows(text) {
  const rows = [[]],
    cell = /"((?:[^"]|"")*)"(?=[\t\n]|$)|[^\t\n]*/y,
    plain = text.replace(/\r\n?/g, "\n").replace(/\n+$/, "");
  while (cell.lastIndex <= plain.length) {
    const [whole, quoted] = cell.exec(plain);
    rows.at(-1).push((quoted?.replaceAll('""', '"') ?? whole).trim());
    if (plain[cell.lastIndex] === "\n") rows.push([]);
    cell.lastIndex += 1;
  }
  return rows;
}
