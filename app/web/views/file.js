// The File tab, which shows how the service read the user's file and lets the user correct that.
//
// It draws the service's preview. There, `grid` holds the file's cells, with the role of each column and the kind of
// each row, `reading` sums up how they were read, and `questions` are the doubts that the user can settle. Each control
// changes the options for reading, and the file is then read again.
import { rereadFiles, rereadWithoutOptions, setColumnRole, setRowIsTask } from "../actions/files.js";
import { describeError } from "../api.js";
import { button, byId, classNames, dropdown, element, setChildren, showList } from "../dom.js";
import { formatCount } from "../format.js";
import { watch } from "../state.js";

const ROLE_LABELS = {
  "": "Kept as it is",
  id: "Task id",
  name: "Description",
  time: "Time",
  unit: "Unit",
  quantity: "× quantity",
  frequency: "× frequency",
  base_quantity: "÷ base quantity",
  rating: "× rating",
  allowance: "+ allowance",
  time_sd: "Standard deviation",
  predecessors: "Predecessors",
  successors: "Successors",
  sequence: "Sequence",
  level: "Outline level",
  model: "Product",
  applies: "Ticks for a product",
  current_station: "Station today",
  station_name: "Station name",
  allowed_stations: "Allowed stations",
  equipment: "Equipment",
  uses: "Space or strain",
  category: "Category",
  side: "Side",
  area: "Area",
  crew: "Crew",
  max_parallel: "Most copies",
  together: "Together with",
  apart: "Apart from",
};
// Only the service can give a column one of these roles. The user can only take it away.
const DETECTED_ROLE_LABELS = { matrix: "Precedence matrix", station_marks: "Ticks for a station" };
// The ways to read a file that has several columns of times.
const COMBINE_LABELS = {
  "": "as found",
  sum: "add them",
  mean: "take the mean",
  median: "take the median",
  max: "take the longest",
  models: "one for each product",
  stations: "one for each station",
  difference: "start and end",
};
const MAX_UNFOLDED_ANSWERS = 5;

/** Draw a question with a button for each answer. The answers after the first few are folded away. */
function drawQuestion({ detail, choices }) {
  const buttons = choices.map(({ label, options }) => button(label, () => rereadFiles(options)));
  const firstAnswers = element("div", { className: "bar" }, buttons.slice(0, MAX_UNFOLDED_ANSWERS));
  const question = element("div", { className: "notice" }, element("p", {}, detail), firstAnswers);
  if (buttons.length > MAX_UNFOLDED_ANSWERS) {
    const otherAnswers = element("div", { className: "bar" }, buttons.slice(MAX_UNFOLDED_ANSWERS));
    question.append(element("details", {}, element("summary", {}, "Other answers"), otherAnswers));
  }
  return question;
}

/** Return the roles that a column with this role can be given, as pairs of a role and its label. */
function roleOptions(currentRole) {
  if (currentRole in DETECTED_ROLE_LABELS) {
    return [
      [currentRole, DETECTED_ROLE_LABELS[currentRole]],
      ["", ROLE_LABELS[""]],
    ];
  }
  return Object.entries(ROLE_LABELS);
}

/** Draw a column's heading, which is a drop-down list of its possible roles. */
function drawColumnHeading({ label, role }, index) {
  const properties = { id: `role-${index}`, ariaLabel: `Role of ${label}` };
  const chooser = dropdown(roleOptions(role), role ?? "", (newRole) => setColumnRole(label, newRole), properties);
  return element("th", { className: role ? "used" : "" }, chooser);
}

/** Draw a row's heading: a tick for whether it is a task, its number, and what it was taken for if not a task. */
function drawRowHeading({ number, kind }) {
  const tick = element("input", {
    type: "checkbox",
    id: `row-${number}`,
    checked: kind === "task",
    ariaLabel: `Row ${number} is a task`,
    onchange: ({ target }) => setRowIsTask(number, target.checked),
  });
  const kindNote = kind === "task" ? null : element("small", {}, kind.replace("_", " "));
  return element("th", {}, element("label", {}, kind !== "header" && tick, number, kindNote));
}

/** Draw one row of the file, and mark the cells that the errors name. */
function drawRow(row, columns, errors) {
  const rowErrors = errors.filter((error) => error.row === row.number);
  const cells = row.cells.map((text, index) => {
    const { label, role } = columns[index];
    const cellError = rowErrors.find((error) => error.column === label);
    const className = classNames(role && "used", cellError && "wrong");
    return element("td", { className, title: cellError?.detail ?? "" }, text);
  });
  const rowClass = { task: "", header: "header" }[row.kind] ?? "skipped";
  return element("tr", { className: rowClass }, drawRowHeading(row), cells);
}

/** Draw the file's cells as a table. The preview of a long file leaves rows out, and a caption says how many. */
function drawGrid({ columns, rows, row_count: rowCount }, errors) {
  const omittedCount = rowCount - rows.length;
  const headRow = element("tr", {}, element("th", {}, "Row"), columns.map(drawColumnHeading));
  const bodyRows = rows.map((row) => drawRow(row, columns, errors));
  return element(
    "table",
    {},
    omittedCount > 0 && element("caption", {}, `${formatCount(omittedCount, "further row")} of tasks not shown`),
    element("thead", {}, headRow),
    element("tbody", {}, bodyRows),
  );
}

/** Draw the fields under "Read it another way", each of which sets one option for reading. */
function drawOptionFields(options, { reading, grid }) {
  function choiceField(title, name, labelsByValue) {
    const onChange = (value) => rereadFiles({ [name]: value });
    const chooser = dropdown(Object.entries(labelsByValue), options[name] ?? "", onChange, { id: `read-${name}` });
    return element("label", {}, title, chooser);
  }

  function textField(title, name) {
    const input = element("input", {
      id: `read-${name}`,
      value: options[name] ?? "",
      placeholder: reading?.[name] ?? "",
      onchange: ({ target }) => rereadFiles({ [name]: target.value.trim() }),
    });
    return element("label", {}, title, input);
  }

  const sheets = reading?.sheets ?? [];
  const sheetLabels = Object.fromEntries(sheets.map((name) => [name, name]));
  const timeColumns = grid?.columns.filter(({ role }) => role === "time") ?? [];
  return [
    sheets.length > 1 &&
      choiceField("Sheet", "sheet", { "": "as found", ...sheetLabels, "*": "all, one after another" }),
    textField("Header row", "header_row"),
    choiceField("Tasks are in", "tasks_in", { "": "as found", rows: "rows", columns: "columns" }),
    timeColumns.length > 1 && choiceField("Several times", "combine", COMBINE_LABELS),
    textField("Unit", "time_unit"),
    choiceField("Decimal mark", "decimal", { "": "as found", point: "point: 1.5", comma: "comma: 1,5" }),
    choiceField("Order of tasks", "precedence", {
      "": "as linked",
      sequence: "by sequence number",
      rows: "as the rows stand",
      none: "any order",
    }),
    textField("Encoding", "encoding"),
  ];
}

/** Say in a few sentences how the file was read. A table's `recipe` says how its columns make up a task's time. */
function describeReading(reading) {
  const sentences = [];
  if (reading.sheet) {
    sentences.push(`Sheet: ${reading.sheet}.`);
  }
  if (reading.recipe) {
    const unit = reading.time_unit ? `in ${reading.time_unit}` : "with no unit";
    sentences.push(`Time: ${reading.recipe}, ${unit}.`);
  }
  if (reading.precedence.length) {
    sentences.push(`Precedence from ${reading.precedence.join(" and ")}.`);
  }
  for (const [sheet, content] of Object.entries(reading.side_sheets)) {
    sentences.push(`From ${sheet}: ${content}.`);
  }
  if (reading.ignored_columns.length) {
    sentences.push(`Kept with the tasks: ${reading.ignored_columns.join(", ")}.`);
  }
  if (!reading.recipe) {
    sentences.push(`Read as ${reading.format.toUpperCase()}.`);
  }
  return sentences.join(" ");
}

/** Show the preview of the file as it was read with these options. A warning that is also a question is shown once. */
function showPreview(preview, options) {
  byId("file-view").classList.toggle("pending", !preview);
  if (!preview) {
    return;
  }
  const { errors, questions, warnings, reading, grid } = preview;
  const questionTexts = new Set(questions.map(({ detail }) => detail));
  const otherWarnings = warnings.filter((warning) => !questionTexts.has(warning));
  showList(byId("file-errors"), errors.map(describeError));
  showList(byId("file-warnings"), otherWarnings);
  byId("questions").hidden = !questions.length;
  setChildren(byId("questions"), questions.map(drawQuestion));
  byId("reading-facts").textContent = reading ? describeReading(reading) : "";
  byId("other-reading").hidden = Boolean(reading) && !grid;
  setChildren(byId("overrides"), drawOptionFields(options, preview));
  byId("as-found").hidden = !Object.keys(options).length;
  byId("file-grid").hidden = !grid;
  setChildren(byId("file-grid"), grid && drawGrid(grid, errors));
}

watch(({ source }) => [source?.preview, source?.options], showPreview);

byId("as-found").onclick = rereadWithoutOptions;
