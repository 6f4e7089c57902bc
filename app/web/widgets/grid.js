// A table that is edited as a spreadsheet is, one page of rows at a time, with a blank last row for adding to it.
//
// The grid does not own its rows. It reports each change, and its owner then calls `show` with the new rows. The cells
// are kept and refilled, so that the focus stays where it is.
//
// A column is { title, path, isNumber, size, getText(row), withText(row, text) }, as model/cells.js makes them.
// A row's "index" is its place among all rows. Its "page row" is its place on the page that is shown.
import { button, element, linkButton, setChildren } from "../dom.js";
import { parsePastedRows } from "../model/cells.js";
import { viewsUpdated } from "../state.js";
import { cellKey } from "./grid-errors.js";

const ROWS_PER_PAGE = 50;
const DEFAULT_COLUMN_SIZE = 9;

/**
 * Find an edit that makes a row's key blank or the same as another row's, and return its { index, message }, or null.
 * Whatever refers to that row could no longer tell it from the others.
 */
function findKeyConflict(keyColumn, rows, edits) {
  const rowsByKey = Map.groupBy(rows, keyColumn.getText);
  for (const { before, after } of edits) {
    const oldKey = keyColumn.getText(before);
    const newKey = keyColumn.getText(after);
    if (!oldKey || oldKey === newKey) {
      continue;
    }
    if (newKey && rowsByKey.get(newKey).length === 1) {
      continue;
    }
    const cause = newKey ? `${newKey} is taken` : "This cannot be blank";
    return { index: rows.indexOf(after), message: `${cause}, so nothing was changed` };
  }
  return null;
}

/** Return a row with texts entered in these columns, one for each. */
function rowWithTexts(row, columns, texts) {
  return columns.reduce((edited, column, offset) => column.withText(edited, texts[offset]), row);
}

function haveSameTitles(columns, otherColumns) {
  return (
    columns.length === otherColumns.length && columns.every(({ title }, index) => title === otherColumns[index].title)
  );
}

function createHeaderRow(columns) {
  const headings = columns.map(({ title, isNumber }) => element("th", { className: isNumber ? "number" : "" }, title));
  return element("tr", {}, headings, element("th", { ariaLabel: "Remove" }));
}

/** Create an empty cell for a column: an input, followed by a place for its error. */
function createCell({ isNumber, size = DEFAULT_COLUMN_SIZE }) {
  const input = element("input", { className: isNumber ? "number" : "", size, autocomplete: "off", spellcheck: false });
  return element("td", {}, input, element("small", { className: "fault" }));
}

/** Show a cell's text and error. The input's `defaultValue` holds the text as it was before the user began to type. */
function fillCell(input, { text, error, label, placeholder }) {
  // What is being typed must outlast a redraw, as when a check of the line comes back meanwhile.
  if (input !== document.activeElement || input.defaultValue !== text) {
    input.defaultValue = text;
    input.value = text;
  }
  input.placeholder = placeholder;
  input.ariaLabel = label;
  input.ariaInvalid = String(Boolean(error));
  input.nextSibling.textContent = error;
}

/** Return where a cell's input lies on the page that is shown. */
function positionOf(input) {
  return { pageRow: input.closest("tr").sectionRowIndex, columnIndex: input.closest("td").cellIndex };
}

/** Return how many rows down a key press moves the focus: 1, -1, or 0 if it is not such a key. */
function rowStepOf({ key, shiftKey }) {
  if (key === "Enter") {
    return shiftKey ? -1 : 1;
  }
  return { ArrowUp: -1, ArrowDown: 1 }[key] ?? 0;
}

/** An editable table, with its buttons for turning pages. */
export class EditableGrid {
  #containerId;
  #options;
  #head = element("thead");
  #body = element("tbody");
  #pager = element("div", { className: "bar pager" });
  #columns = [];
  #rows = [];
  #errors = new Map();
  #visibleIndexes = [];
  #page = 0;
  #keyConflict = null; // Why the last edit was refused, if it was.

  /**
   * Add an empty grid to a container. The options are these:
   * - `noun` is what a row is called, such as "task".
   * - `isKeyed` says that the rest of the line refers to a row by its first column, which must therefore stay unique.
   * - `onChange(rows, edits)` gets the new rows, and a { before, after } for each existing row that was edited.
   *   For a row that was removed, `after` is null.
   * - `onPaste(text, rows)` is optional. It may deal with a pasted table itself, and then returns true.
   */
  constructor(container, options) {
    this.#containerId = container.id;
    this.#options = options;
    container.append(element("div", { className: "grid" }, element("table", {}, this.#head, this.#body)), this.#pager);
    this.#body.addEventListener("change", ({ target }) => this.#commitInput(target));
    this.#body.addEventListener("keydown", (event) => this.#handleKey(event));
    this.#body.addEventListener("paste", (event) => this.#handlePaste(event));
    addEventListener("beforeunload", () => {
      if (this.#body.querySelector("input:focus")) {
        this.#commitInput(document.activeElement);
      }
    });
  }

  /** Show these rows, or only those at `visibleIndexes`. `errors` maps each wrong cell's `cellKey` to a message. */
  show(columns, rows, errors, visibleIndexes = [...rows.keys()]) {
    if (!haveSameTitles(columns, this.#columns)) {
      setChildren(this.#head, createHeaderRow(columns));
      setChildren(this.#body);
    }
    this.#columns = columns;
    this.#rows = rows;
    this.#errors = errors;
    this.#visibleIndexes = visibleIndexes;
    this.#draw();
  }

  /** Turn to the row at this index, and focus its cell in the column with this path, or else its first cell. */
  focusCell({ index, path }) {
    const position = this.#visibleIndexes.indexOf(index);
    const columnIndex = this.#columns.findIndex((column) => column.path === path);
    this.#turnToPage(Math.max(0, Math.floor(position / ROWS_PER_PAGE)));
    this.#inputAt(position % ROWS_PER_PAGE, Math.max(0, columnIndex))?.focus();
  }

  /** Return the indexes of the rows on the current page. The blank last row has the index that a new row would get. */
  #indexesOnPage() {
    const start = this.#page * ROWS_PER_PAGE;
    return [...this.#visibleIndexes, this.#rows.length].slice(start, start + ROWS_PER_PAGE);
  }

  #inputAt(pageRow, columnIndex) {
    return this.#body.rows[pageRow]?.cells[columnIndex]?.querySelector("input");
  }

  #turnToPage(page) {
    this.#page = page;
    this.#draw();
  }

  /** Draw the current page, reusing the table rows that are there. */
  #draw() {
    const lastPage = Math.floor(this.#visibleIndexes.length / ROWS_PER_PAGE);
    this.#page = Math.min(this.#page, lastPage);
    const indexes = this.#indexesOnPage();
    while (this.#body.rows.length > indexes.length) {
      this.#body.lastChild.remove();
    }
    while (this.#body.rows.length < indexes.length) {
      this.#body.append(this.#createRow());
    }
    for (const [pageRow, index] of indexes.entries()) {
      this.#fillRow(pageRow, index);
    }
    this.#drawPager(lastPage);
  }

  /** Create a table row of empty cells that ends in a button to remove it. */
  #createRow() {
    const tableRow = element("tr", {}, this.#columns.map(createCell));
    const removeButton = linkButton("×", () => this.#removeRow(tableRow.sectionRowIndex));
    tableRow.append(element("td", {}, removeButton));
    return tableRow;
  }

  /** Show the row at `index`, or the blank last row, in one of the page's table rows. */
  #fillRow(pageRow, index) {
    const { noun } = this.#options;
    const row = this.#rows[index];
    const rowName = row ? `${noun} ${this.#columns[0].getText(row) || index + 1}` : `a new ${noun}`;
    const firstPlaceholder = row ? rowName : `Add a ${noun}`;
    for (const [columnIndex, column] of this.#columns.entries()) {
      fillCell(this.#inputAt(pageRow, columnIndex), {
        text: row ? column.getText(row) : "",
        error: this.#errorAt(index, columnIndex),
        label: `${column.title} of ${rowName}`,
        placeholder: columnIndex === 0 ? firstPlaceholder : "",
      });
    }
    const removeButton = this.#body.rows[pageRow].lastChild.firstChild;
    removeButton.hidden = !row;
    removeButton.ariaLabel = `Remove ${rowName}`;
  }

  /** Return the message to show under a cell, or an empty string if nothing is wrong with it. */
  #errorAt(index, columnIndex) {
    if (columnIndex === 0 && this.#keyConflict?.index === index) {
      return this.#keyConflict.message;
    }
    return this.#errors.get(cellKey({ index, path: this.#columns[columnIndex].path })) ?? "";
  }

  /** Draw the buttons that turn the pages, and say which rows are shown. A grid of one page hides them. */
  #drawPager(lastPage) {
    const pageButton = (label, page) =>
      button(label, () => this.#turnToPage(page), {
        disabled: page === this.#page || page < 0 || page > lastPage,
        id: `${this.#containerId}-${label}`,
      });
    const rowCount = this.#visibleIndexes.length;
    const firstShown = Math.min(this.#page * ROWS_PER_PAGE + 1, rowCount);
    const lastShown = Math.min((this.#page + 1) * ROWS_PER_PAGE, rowCount);
    this.#pager.hidden = lastPage === 0;
    setChildren(
      this.#pager,
      pageButton("Previous", this.#page - 1),
      pageButton("Next", this.#page + 1),
      pageButton("Last", lastPage),
      `Rows ${firstShown} to ${lastShown} of ${rowCount}`,
    );
  }

  /**
   * Enter rows of texts with their top left corner at this position, and report the change unless it spoils a key.
   * The texts go into the visible rows. Those that run past the last of them become new rows, unless they are blank.
   */
  #enterTexts({ pageRow, columnIndex }, textRows) {
    const rows = [...this.#rows];
    const targetIndexes = this.#visibleIndexes.slice(this.#page * ROWS_PER_PAGE + pageRow);
    const edits = [];
    for (const [offset, texts] of textRows.entries()) {
      const columns = this.#columns.slice(columnIndex, columnIndex + texts.length);
      if (offset < targetIndexes.length) {
        const index = targetIndexes[offset];
        const before = rows[index];
        rows[index] = rowWithTexts(before, columns, texts);
        edits.push({ before, after: rows[index] });
      } else if (texts.some(Boolean)) {
        rows.push(rowWithTexts({}, columns, texts));
      }
    }
    this.#keyConflict = this.#options.isKeyed ? findKeyConflict(this.#columns[0], rows, edits) : null;
    if (this.#keyConflict) {
      this.#draw();
    } else {
      this.#options.onChange(rows, edits);
    }
  }

  /** Enter what was typed in a cell, if anything. The cell shows its old text until the owner shows the new rows. */
  #commitInput(input) {
    if (input.value === input.defaultValue) {
      return;
    }
    const text = input.value.trim();
    input.value = input.defaultValue;
    this.#enterTexts(positionOf(input), [[text]]);
  }

  /** Report a row as removed, and move the focus to the nearest button that is left, or else to the blank row. */
  async #removeRow(pageRow) {
    const index = this.#indexesOnPage()[pageRow];
    this.#keyConflict = null;
    this.#options.onChange(this.#rows.toSpliced(index, 1), [{ before: this.#rows[index], after: null }]);
    await viewsUpdated();
    const removeButtons = [...this.#body.querySelectorAll("button:not([hidden])")];
    const nextFocus = removeButtons[pageRow] ?? removeButtons.at(-1) ?? this.#inputAt(0, 0);
    nextFocus.focus();
  }

  /** Let Escape discard what was typed, Tab enter it, and Enter or an arrow key enter it and move up or down. */
  async #handleKey(event) {
    const { target, key } = event;
    if (!target.matches("input") || event.isComposing) {
      return;
    }
    if (key === "Escape") {
      target.value = target.defaultValue;
    }
    if (key === "Tab") {
      this.#commitInput(target);
    }
    const rowStep = rowStepOf(event);
    if (!rowStep) {
      return;
    }

    event.preventDefault();
    const { pageRow, columnIndex } = positionOf(target);
    const nextPosition = this.#page * ROWS_PER_PAGE + pageRow + rowStep;
    this.#commitInput(target);
    await viewsUpdated(); // The edit may add the row that the focus moves to.
    if (nextPosition < 0 || nextPosition > this.#visibleIndexes.length) {
      return;
    }
    this.#turnToPage(Math.floor(nextPosition / ROWS_PER_PAGE));
    const nextInput = this.#inputAt(nextPosition % ROWS_PER_PAGE, columnIndex);
    nextInput.focus();
    nextInput.select();
  }

  /** Spread several pasted cells over the grid, leaving out a first row that repeats a column's title. */
  #handlePaste(event) {
    const text = event.clipboardData.getData("text/plain");
    const hasSeveralCells = /[\t\n]/.test(text.trimEnd());
    if (!hasSeveralCells) {
      return;
    }
    event.preventDefault();
    const position = positionOf(event.target);
    const textRows = parsePastedRows(text);
    if (this.#options.onPaste?.(text, textRows)) {
      return;
    }
    const columns = this.#columns.slice(position.columnIndex);
    const hasHeader = textRows[0].some((cell, offset) => cell.toLowerCase() === columns[offset]?.title.toLowerCase());
    this.#enterTexts(position, hasHeader ? textRows.slice(1) : textRows);
  }
}
