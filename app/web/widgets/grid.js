// A table that is edited as a spreadsheet is. Its cells are kept and refilled, so the focus stays where it is.
import { button, element, fill } from "../dom.js";
import { pastedRows } from "../model/cells.js";

const ROWS_A_PAGE = 50;

// A row whose key went blank, or became another's, could no longer be told from the others by what refers to it.
function lostKey({ get }, rows, edits) {
  const keys = Map.groupBy(rows, get),
    isLost = ([was, now]) => get(was) && get(was) !== get(now) && (!get(now) || keys.get(get(now)).length > 1);
  const [, row] = edits.find(isLost) ?? [];
  const cause = row && (get(row) ? `${get(row)} is taken` : "This cannot be blank");
  return row && { place: rows.indexOf(row), text: `${cause}, so nothing was changed` };
}

// `onChange` gets the new rows, and for each row that was edited or removed its old and new self.
// `onPaste` may take a pasted table for itself, by returning true.
// With `isKeyed`, the first column is what the rest of the line knows a row by.
export function editableGrid(box, { noun, isKeyed, onChange, onPaste }) {
  const head = element("thead"),
    body = element("tbody"),
    pager = element("div", { className: "bar pager" });
  let shown = { columns: [], rows: [], faults: new Map(), places: [] },
    page = 0,
    refusal = null; // { place, text } of the last edit, if it was not taken
  box.append(element("div", { className: "grid" }, element("table", {}, head, body)), pager);

  // Each row's place among all. The last is a blank one, to be typed in.
  const onPage = () => [...shown.places, shown.rows.length].slice(page * ROWS_A_PAGE, (page + 1) * ROWS_A_PAGE);
  const cellOf = (input) => [input.closest("tr").sectionRowIndex, input.closest("td").cellIndex];
  const inputAt = (row, column) => body.rows[row]?.cells[column]?.querySelector("input");

  function write(row, first, texts) {
    const rows = [...shown.rows],
      places = shown.places.slice(page * ROWS_A_PAGE + row),
      edits = [];
    for (const [step, cells] of texts.entries()) {
      const place = places[step] ?? rows.length,
        columns = shown.columns.slice(first, first + cells.length);
      if (place === rows.length && !cells.some(Boolean)) continue;
      const edited = columns.reduce((now, column, offset) => column.set(now, cells[offset]), rows[place] ?? {});
      if (rows[place]) edits.push([rows[place], edited]);
      rows[place] = edited;
    }
    refusal = isKeyed && lostKey(shown.columns[0], rows, edits);
    if (refusal) draw();
    else onChange(rows, edits);
  }

  async function remove(row) {
    const place = onPage()[row];
    refusal = null;
    onChange(shown.rows.toSpliced(place, 1), [[shown.rows[place], null]]);
    await null; // the table is drawn first
    const buttons = [...body.querySelectorAll("button:not([hidden])")];
    (buttons[row] ?? buttons.at(-1) ?? inputAt(0, 0)).focus();
  }

  function newRow() {
    const cell = ({ isNumber, size = 9, list }) => {
      const input = element("input", {
        className: isNumber ? "number" : "",
        size,
        autocomplete: "off",
        spellcheck: false,
      });
      if (list) input.setAttribute("list", list);
      return element("td", {}, input, element("small", { className: "fault" }));
    };
    const row = element("tr", {}, shown.columns.map(cell));
    row.append(
      element(
        "td",
        {},
        button("×", () => remove(row.sectionRowIndex), { className: "link" }),
      ),
    );
    return row;
  }

  function draw() {
    const lastPage = Math.floor(shown.places.length / ROWS_A_PAGE);
    page = Math.min(page, lastPage);
    const places = onPage();
    while (body.rows.length > places.length) body.lastChild.remove();
    while (body.rows.length < places.length) body.append(newRow());
    for (const [row, place] of places.entries()) {
      const values = shown.rows[place],
        name = values ? `${noun} ${shown.columns[0].get(values) || place + 1}` : `a new ${noun}`;
      for (const [column, { title, path, get }] of shown.columns.entries()) {
        const input = inputAt(row, column),
          text = values ? get(values) : "",
          fault = (!column && refusal?.place === place && refusal.text) || shown.faults.get(`${place}/${path}`) || "";
        // What is being typed must outlast a check that comes back meanwhile.
        if (input !== document.activeElement || input.defaultValue !== text) input.value = input.defaultValue = text;
        input.placeholder = column ? "" : values ? name : `Add a ${noun}`;
        input.ariaLabel = `${title} of ${name}`;
        input.ariaInvalid = String(Boolean(fault));
        input.nextSibling.textContent = fault;
      }
      Object.assign(body.rows[row].lastChild.firstChild, { hidden: !values, ariaLabel: `Remove ${name}` });
    }
    pager.hidden = !lastPage;
    const turner = (label, to) =>
      button(label, () => turnTo(to), { disabled: to === page || to < 0 || to > lastPage, id: `${box.id}-${label}` });
    const first = page * ROWS_A_PAGE + 1,
      rows = `Rows ${Math.min(first, shown.places.length)} to ${Math.min(first + ROWS_A_PAGE - 1, shown.places.length)} of ${shown.places.length}`;
    fill(pager, turner("Previous", page - 1), turner("Next", page + 1), turner("Last", lastPage), rows);
  }

  function turnTo(wanted) {
    page = wanted;
    draw();
  }

  function enter(input) {
    if (input.value === input.defaultValue) return;
    const text = input.value.trim();
    input.value = input.defaultValue;
    write(...cellOf(input), [[text]]);
  }

  body.addEventListener("change", ({ target }) => enter(target));
  addEventListener("beforeunload", () => body.querySelector("input:focus") && enter(document.activeElement));
  body.addEventListener("keydown", async (event) => {
    const { target, key } = event,
      step = { ArrowUp: -1, ArrowDown: 1, Enter: event.shiftKey ? -1 : 1 }[key];
    if (!target.matches("input") || event.isComposing) return;
    if (key === "Escape") target.value = target.defaultValue;
    if (key === "Tab") enter(target);
    if (!step || (target.list && key !== "Enter")) return;
    event.preventDefault();
    const [row, column] = cellOf(target),
      next = page * ROWS_A_PAGE + row + step;
    enter(target);
    await null; // the table is drawn first, and may have grown
    if (next < 0 || next > shown.places.length) return;
    turnTo(Math.floor(next / ROWS_A_PAGE));
    inputAt(next % ROWS_A_PAGE, column).focus();
    inputAt(next % ROWS_A_PAGE, column).select();
  });
  body.addEventListener("paste", (event) => {
    const text = event.clipboardData.getData("text/plain");
    if (!/[\t\n]/.test(text.trimEnd())) return;
    event.preventDefault();
    const [row, column] = cellOf(event.target),
      rows = pastedRows(text);
    const isHeader = rows[0].some(
      (cell, offset) => cell.toLowerCase() === shown.columns[column + offset]?.title.toLowerCase(),
    );
    if (!onPaste?.(text, rows)) write(row, column, isHeader ? rows.slice(1) : rows);
  });

  return {
    // `faults` has the text for each cell that is wrong, by "row/path". `places` are the rows to show.
    show(columns, rows, faults, places = [...rows.keys()]) {
      const titles = (some) => JSON.stringify(some.map(({ title }) => title));
      if (titles(columns) !== titles(shown.columns)) {
        const cell = ({ title, isNumber }) => element("th", { className: isNumber ? "number" : "" }, title);
        fill(head, element("tr", {}, columns.map(cell), element("th", { ariaLabel: "Remove" })));
        fill(body);
      }
      shown = { columns, rows, faults, places };
      draw();
    },
    focusOn(place, path) {
      const row = shown.places.indexOf(place);
      turnTo(Math.max(0, Math.floor(row / ROWS_A_PAGE)));
      inputAt(
        row % ROWS_A_PAGE,
        Math.max(
          0,
          shown.columns.findIndex((column) => column.path === path),
        ),
      )?.focus();
    },
  };
}

// The cell that a fault's pointer leads to, as [row, path], if it is in this list. A row's own fault goes to its first.
export function cellAt(pointer, list, columns) {
  const [, own, row, ...steps] = (pointer ?? "").split("/");
  if (own !== list || row === undefined) return null;
  const path = steps.map((step) => step.replaceAll("~1", "/").replaceAll("~0", "~")).join("/");
  const fits = (column) =>
    `${path}/`.startsWith(`${column.path}/`) || (path === "time" && column.path.startsWith("times/"));
  return [Number(row), (columns.find(fits) ?? columns[0]).path];
}

export function faultsIn(check, list, columns) {
  const placed = (check?.errors ?? []).map(({ pointer, detail }) => [cellAt(pointer, list, columns), detail]);
  return new Map(
    placed
      .filter(([cell]) => cell)
      .map(([cell, detail]) => [cell.join("/"), detail.replace(/^(task|row \d+ of the) .*?: /, "")]),
  );
}
