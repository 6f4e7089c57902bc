// What a line has besides its tasks: its references, the product mix, groups, stations and people.
import { editLine } from "../actions/edits.js";
import { byId, showList } from "../dom.js";
import { column, LIST, NUMBER, TEXT, TIMES } from "../model/cells.js";
import { withModels } from "../model/lines.js";
import { state, watchTab } from "../state.js";
import { editableGrid, faultsIn } from "../widgets/grid.js";

const groupsOf = (field) => ({
  noun: "group",
  columns: [column("Tasks", "tasks", LIST, { size: 30 })],
  rowsOf: (line) => line[field].map((tasks) => ({ tasks })),
  changed: (line, rows) => ({ ...line, [field]: rows.map(({ tasks }) => tasks).filter(Boolean) }),
});

const LISTS = {
  models: {
    noun: "product",
    isKeyed: true,
    columns: [column("Product", "name", TEXT, { size: 16 }), column("Share of demand", "share", NUMBER)],
    changed: (line, rows, edits) => withModels(line, rows, new Map(edits.map(([was, now]) => [was.name, now?.name]))),
  },
  together: groupsOf("together"),
  apart: groupsOf("apart"),
  stations: {
    noun: "station",
    columns: [column("Name", "name", TEXT, { size: 12 }), column("Fixed equipment", "equipment", LIST, { size: 20 })],
    // Tasks know a station by its number, so a row that is removed leaves its place blank.
    changed(line, rows, [[was, now] = []]) {
      const all = now === null ? line.stations.map((one) => (one === was ? {} : one)) : rows;
      return { ...line, stations: all.slice(0, all.findLastIndex((one) => one.name || one.equipment?.length) + 1) };
    },
  },
  roster: {
    noun: "person",
    isKeyed: true,
    columns: [
      column("Name", "name", TEXT, { size: 12 }),
      column("Pace", "pace", NUMBER, { size: 4 }),
      column("Cannot do", "cannot", LIST, { size: 14 }),
      column("Own times", "times", TIMES, { size: 20 }),
    ],
  },
};
const references = [...byId("references").querySelectorAll("input")];

for (const [field, { noun, isKeyed, columns, rowsOf = (line) => line[field], changed }] of Object.entries(LISTS)) {
  const onChange = (rows, edits) =>
    editLine(changed?.(state.doc.line, rows, edits) ?? { ...state.doc.line, [field]: rows });
  const grid = editableGrid(byId(`${field}-grid`), { noun, isKeyed, onChange });
  watchTab(
    "plant",
    ({ doc, check }) => [doc.line, check],
    (line, check) => grid.show(columns, rowsOf(line), faultsIn(check, field, columns)),
  );
}

watchTab(
  "plant",
  ({ doc }) => [doc.line],
  (line) => {
    for (const input of references) input.value = line[input.name] ?? "";
  },
);

watchTab(
  "plant",
  ({ check }) => [check],
  (check) => {
    const faults = (check?.errors ?? []).filter(({ pointer }) => !pointer?.startsWith("/tasks"));
    showList(
      byId("plant-faults"),
      faults.map(({ detail }) => detail),
      "To be mended",
    );
  },
);

for (const input of references)
  input.onchange = () => editLine({ ...state.doc.line, [input.name]: input.value.trim() || null });
