// Reading files into a draft of the line. Nothing is stored until the line is saved or solved.
import { get } from "../api.js";
import { firstGoal } from "../model/goals.js";
import { asDraft, BLANK_LINE, factsOf } from "../model/lines.js";
import { BLANK_DOCUMENT, commit, reporting, startAfresh, state, update } from "../state.js";
import { beginDraft, saveNow } from "../storage.js";

const SINGLE_ROLES = [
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
const FOUND_ROLES = ["matrix", "station_marks"]; // no option names them

async function read(files, options) {
  const body = new FormData(),
    source = { ...state.source, files, options };
  for (const file of files) body.append("file", file);
  for (const [name, values] of Object.entries(options)) for (const value of [values].flat()) body.append(name, value);
  update({ source });
  // Nothing is shown of a file before it is stored, so that even an immediate reload brings it back.
  const [preview] = await Promise.all([get("lines/preview", { method: "POST", body }), saveNow()]);
  if (state.source !== source) return;
  const line = preview.line && asDraft(preview.line),
    isFirst = !state.doc.line,
    isRunning = line && factsOf(line).stationsToday > 0;
  const isPlain = line && !preview.questions.length;
  commit(
    { ...BLANK_DOCUMENT, line, origin: isRunning ? { kind: "today" } : null },
    {
      source: { files, options, preview: { ...preview, line: null } },
      goal: line && (state.jobId ? state.goal : firstGoal(line, preview.suggested)),
      tab: isFirst && isPlain && isRunning ? "balance" : isPlain && !preview.grid ? "tasks" : "file",
    },
  );
}

export const openFiles = reporting(async (...chosen) => {
  if (!chosen.length) return;
  // A copy, since a browser will not read a file again once it has changed on the disk.
  const files = await Promise.all(chosen.map(async (file) => new File([await file.arrayBuffer()], file.name)));
  beginDraft();
  startAfresh();
  await read(files, {});
});

export const openExample = reporting(async (name) =>
  openFiles(new File([await (await fetch(`static/examples/${name}`)).blob()], name)),
);

export function startFromNothing() {
  beginDraft();
  startAfresh({ doc: { ...BLANK_DOCUMENT, line: BLANK_LINE }, goal: firstGoal(BLANK_LINE) });
}

// An empty value takes an option back.
export const readAgain = reporting((changes) => {
  const options = Object.entries({ ...state.source.options, ...changes }).filter(([, value]) => `${value}` !== "");
  return read(state.source.files, Object.fromEntries(options));
});

export const readAsFound = reporting(() => read(state.source.files, {}));

export function setRole(label, role) {
  const { columns } = state.source.preview.grid,
    former = columns.find((column) => column.label === label).role;
  const others = (own) => columns.filter((one) => one.role === own && one.label !== label).map((one) => one.label);
  const kept = (state.source.options.attribute_column ?? []).filter((other) => other !== label);
  const changes = { attribute_column: role ? kept : [...kept, label] };
  if (former && !FOUND_ROLES.includes(former))
    changes[`${former}_column`] = others(former).length ? others(former) : former === "time" ? [] : ["none"];
  if (role) changes[`${role}_column`] = SINGLE_ROLES.includes(role) ? [label] : [...others(role), label];
  if (role === "time" && others(role).length === 1) changes.combine = "sum";
  return readAgain(changes);
}

export function setIsTask(number, isTask) {
  const { options } = state.source;
  const without = (spans = []) =>
    spans.flatMap((span) => {
      const [first, last = first] = span.split("-").map(Number);
      const rest = [
        [first, Math.min(last, number - 1)],
        [Math.max(first, number + 1), last],
      ];
      return rest.filter(([from, to]) => from <= to).map(([from, to]) => `${from}-${to}`);
    });
  const changes = { keep_rows: without(options.keep_rows), skip_rows: without(options.skip_rows) };
  changes[isTask ? "keep_rows" : "skip_rows"].push(String(number));
  return readAgain(isTask && number > options.last_row ? { ...changes, last_row: "" } : changes);
}
