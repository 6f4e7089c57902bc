// The file as a grid, with what each column and row was taken for, and the questions that it leaves open.
import { readAgain, readAsFound, setIsTask, setRole } from "../actions/files.js";
import { located } from "../api.js";
import { button, byId, classes, element, fill, select, showList } from "../dom.js";
import { counted } from "../format.js";
import { watch } from "../state.js";

const ROLES = Object.entries({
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
});
const FOUND_ROLES = { matrix: "Precedence matrix", station_marks: "Ticks for a station" };
const COMBINED = {
  "": "as found",
  sum: "add them",
  mean: "take the mean",
  median: "take the median",
  max: "take the longest",
  models: "one for each product",
  stations: "one for each station",
  difference: "start and end",
};
const CHOICES_AT_FIRST = 5;

function question({ detail, choices }) {
  const answer = ({ label, options }) => button(label, () => readAgain(options));
  const more = choices.slice(CHOICES_AT_FIRST);
  return element(
    "div",
    { className: "notice" },
    element("p", {}, detail),
    element("div", { className: "bar" }, choices.slice(0, CHOICES_AT_FIRST).map(answer)),
    more.length > 0 &&
      element(
        "details",
        {},
        element("summary", {}, "Other answers"),
        element("div", { className: "bar" }, more.map(answer)),
      ),
  );
}

function roleChooser({ label, role }, place) {
  const roles = role in FOUND_ROLES ? [[role, FOUND_ROLES[role]], ROLES[0]] : ROLES;
  const chooser = select(roles, role ?? "", (chosen) => setRole(label, chosen), {
    id: `role-${place}`,
    ariaLabel: `Role of ${label}`,
  });
  return element("th", { className: role ? "used" : "" }, chooser);
}

function gridRow({ number, kind, cells }, columns, errors) {
  const faults = errors.filter(({ row }) => row === number);
  const tick = element("input", {
    ...{ type: "checkbox", id: `row-${number}`, checked: kind === "task", ariaLabel: `Row ${number} is a task` },
    onchange: ({ target }) => setIsTask(number, target.checked),
  });
  const cell = (text, place) => {
    const fault = faults.find(({ column }) => column === columns[place].label);
    return element(
      "td",
      { className: classes(columns[place].role && "used", fault && "wrong"), title: fault?.detail ?? "" },
      text,
    );
  };
  const said = kind !== "task" && element("small", {}, kind.replace("_", " "));
  const heading = element("th", {}, element("label", {}, kind !== "header" && tick, number, said));
  return element("tr", { className: { task: "", header: "header" }[kind] ?? "skipped" }, heading, cells.map(cell));
}

function drawGrid({ columns, rows, row_count: count }, errors) {
  return element(
    "table",
    {},
    count > rows.length && element("caption", {}, `${counted(count - rows.length, "further row")} of tasks not shown`),
    element("thead", {}, element("tr", {}, element("th", {}, "Row"), columns.map(roleChooser))),
    element(
      "tbody",
      {},
      rows.map((row) => gridRow(row, columns, errors)),
    ),
  );
}

function otherWays(options, { reading, grid }) {
  const choice = (title, name, choices) =>
    element(
      "label",
      {},
      title,
      select(Object.entries(choices), options[name] ?? "", (value) => readAgain({ [name]: value }), {
        id: `read-${name}`,
      }),
    );
  const typed = (title, name) =>
    element(
      "label",
      {},
      title,
      element("input", {
        id: `read-${name}`,
        value: options[name] ?? "",
        placeholder: reading?.[name] ?? "",
        onchange: ({ target }) => readAgain({ [name]: target.value.trim() }),
      }),
    );
  const sheets = Object.fromEntries((reading?.sheets ?? []).map((name) => [name, name]));
  return [
    reading?.sheets.length > 1 &&
      choice("Sheet", "sheet", { "": "as found", ...sheets, "*": "all, one after another" }),
    typed("Header row", "header_row"),
    choice("Tasks are in", "tasks_in", { "": "as found", rows: "rows", columns: "columns" }),
    grid?.columns.filter(({ role }) => role === "time").length > 1 && choice("Several times", "combine", COMBINED),
    typed("Unit", "time_unit"),
    choice("Decimal mark", "decimal", { "": "as found", point: "point: 1.5", comma: "comma: 1,5" }),
    choice("Order of tasks", "precedence", {
      "": "as linked",
      sequence: "by sequence number",
      rows: "as the rows stand",
      none: "any order",
    }),
    typed("Encoding", "encoding"),
  ];
}

function facts(reading) {
  return [
    reading.sheet && `Sheet: ${reading.sheet}.`,
    reading.recipe && `Time: ${reading.recipe}, ${reading.time_unit ? `in ${reading.time_unit}` : "with no unit"}.`,
    reading.precedence.length && `Precedence from ${reading.precedence.join(" and ")}.`,
    Object.entries(reading.side_sheets).map(([sheet, what]) => `From ${sheet}: ${what}.`),
    reading.ignored_columns.length && `Kept with the tasks: ${reading.ignored_columns.join(", ")}.`,
    !reading.recipe && `Read as ${reading.format.toUpperCase()}.`,
  ]
    .flat()
    .filter(Boolean)
    .join(" ");
}

watch(
  ({ source }) => [source?.preview, source?.options],
  (preview, options) => {
    byId("file-view").classList.toggle("pending", !preview);
    if (!preview) return;
    const { errors, questions, warnings, reading, grid } = preview,
      asked = new Set(questions.map(({ detail }) => detail));
    showList(byId("file-errors"), errors.map(located));
    showList(
      byId("file-warnings"),
      warnings.filter((warning) => !asked.has(warning)),
    );
    byId("questions").hidden = !questions.length;
    fill(byId("questions"), questions.map(question));
    byId("reading-facts").textContent = reading ? facts(reading) : "";
    byId("other-reading").hidden = Boolean(reading) && !grid;
    fill(byId("overrides"), otherWays(options, preview));
    byId("as-found").hidden = !Object.keys(options).length;
    byId("file-grid").hidden = !grid;
    fill(byId("file-grid"), grid && drawGrid(grid, errors));
  },
);

byId("as-found").onclick = readAsFound;
