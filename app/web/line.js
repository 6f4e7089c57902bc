// The line, how its file was read, and the overrides of that.
import { byId, counted, element, number, planningTime, showList, table, timeIn } from "./dom.js";

const ROLES = {
  id: "Task id",
  name: "Description",
  time: "Time",
  predecessors: "Predecessors",
  successors: "Successors",
  current_station: "Current station",
  allowed_stations: "Allowed stations",
  time_sd: "Standard deviation",
};
const LISTS = ["time_column", "predecessors_column", "successors_column"];
const JOINT = " + ";

export function showLine(line) {
  const { summary } = line;
  byId("welcome").hidden = true;
  byId("line").hidden = false;
  byId("line-name").textContent = line.name || "Unnamed line";
  byId("line-facts").textContent = [
    counted(summary.tasks, "task"),
    counted(summary.arcs, "precedence link"),
    `${timeIn(line, summary.total_time)} of work`,
    `longest task ${timeIn(line, summary.longest_task)}`,
    summary.models && counted(summary.models, "product"),
    summary.restrictions && counted(summary.restrictions, "restriction"),
  ]
    .filter(Boolean)
    .join(" · ");
  const asked = new Set(line.questions?.map((question) => question.detail));
  showList(
    byId("line-warnings"),
    line.warnings.filter((warning) => !asked.has(warning)),
  );
  byId("reading").hidden = !line.reading;
  if (!line.reading) return;
  showReading(line.reading);
  const rows = line.tasks
    .slice(0, 500)
    .map((task) => [
      task.id,
      task.name,
      number(planningTime(line, task)),
      task.predecessors.join(", "),
      task.current_station,
      task.allowed_stations?.join(", "),
    ]);
  byId("preview").replaceChildren(
    table(["Task", "Description", "Time", "Predecessors", "Station today", "Allowed stations"], rows, [2]),
  );
}

// With the overrides open, since they are the cure for most errors.
export function showUnreadFile(name) {
  byId("welcome").hidden = byId("line-warnings").hidden = true;
  byId("line").hidden = byId("reading").hidden = byId("other-reading").hidden = false;
  byId("reading").open = byId("other-reading").open = true;
  byId("line-name").textContent = name;
  byId("line-facts").textContent =
    "Correct the file, or say below how to read it. Name a column by its header or letter.";
  byId("reading-facts").textContent = "";
  byId("preview").replaceChildren();
}

export function showQuestions(questions, answer) {
  byId("questions").hidden = !questions.length;
  byId("questions").replaceChildren(
    ...questions.map(({ detail, choices }) =>
      element(
        "div",
        {},
        element("p", {}, detail),
        element(
          "div",
          { className: "bar" },
          choices.map(({ label, options }) => element("button", { onclick: () => answer(options) }, label)),
        ),
      ),
    ),
  );
}

function showReading(reading) {
  const used = Object.keys(ROLES).filter((role) => reading.columns[role]);
  byId("reading").open = true;
  byId("reading-facts").textContent = [
    `Format: ${reading.format.toUpperCase()}${reading.encoding ? ` (${reading.encoding})` : ""}.`,
    reading.sheet && `Sheet: ${reading.sheet}.`,
    used.length && `Columns used: ${used.flatMap((role) => reading.columns[role]).join(", ")}.`,
    reading.ignored_columns.length && `Kept with the tasks: ${reading.ignored_columns.join(", ")}.`,
    reading.skipped_rows.length && `Rows skipped: ${reading.skipped_rows.slice(0, 20).join(", ")}.`,
    reading.precedence.length && `Precedence from ${reading.precedence.join(" and ")}.`,
    `Unit: ${reading.time_unit ?? "not given"}.`,
  ]
    .filter(Boolean)
    .join(" ");
  const form = byId("overrides");
  byId("other-reading").hidden = !reading.headers.length;
  for (const role of Object.keys(ROLES))
    form.elements[`${role}_column`].placeholder = reading.columns[role]?.join(JOINT) ?? "none";
  for (const name of ["sheet", "header_row", "time_unit", "encoding"])
    form.elements[name].placeholder = reading[name] ?? "";
  byId("headers").replaceChildren(...[...reading.headers, "none"].map((value) => new Option(value)));
  byId("sheets").replaceChildren(...reading.sheets.map((value) => new Option(value)));
}

export function resetOverrides() {
  const text = (title, name, list) => {
    const input = element("input", { name, autocomplete: "off" });
    if (list) input.setAttribute("list", list);
    if (LISTS.includes(name)) input.title = `Join several columns with "${JOINT}"`;
    return element("label", {}, title, input);
  };
  const choice = (title, name, options) =>
    element(
      "label",
      {},
      title,
      element(
        "select",
        { name },
        Object.entries(options).map(([value, label]) => new Option(label, value)),
      ),
    );
  byId("other-reading").open = false;
  byId("overrides").firstElementChild.replaceChildren(
    text("Sheet", "sheet", "sheets"),
    text("Header row", "header_row"),
    ...Object.entries(ROLES).map(([role, title]) => text(title, `${role}_column`, "headers")),
    text("Unit", "time_unit"),
    choice("Decimal mark", "decimal", { "": "detect", point: "point: 1.5", comma: "comma: 1,5" }),
    choice("Order of tasks", "precedence", { "": "as linked", sequence: "by sequence number", none: "any order" }),
    text("Sequence number", "sequence_column", "headers"),
    text("Encoding", "encoding"),
    element("datalist", { id: "headers" }),
    element("datalist", { id: "sheets" }),
  );
}

export function overrides(answers) {
  const typed = [...new FormData(byId("overrides"))]
    .filter(([, value]) => value.trim())
    .map(([name, value]) => [name, LISTS.includes(name) ? value.split(JOINT) : value]);
  const options = Object.entries({ ...answers, ...Object.fromEntries(typed) });
  return new URLSearchParams(options.flatMap(([name, value]) => [value].flat().map((one) => [name, one])));
}
