// Moving and pinning tasks, by mouse or keyboard. The API scores every change.
import { post } from "./api.js";
import { drawBoard, isPinned } from "./board.js";
import { byId, element, planningTime, reporting, timeIn } from "./dom.js";

const board = byId("board");
const HINT = "Drag a task to another station, or choose it and press ← or →. ↑ and ↓ choose the next task; P pins it.";
const zonesBeforePinning = new Map();
let draft = null,
  chosen = null,
  dragged = null;

// `onChange` gets each newly scored balance. Without it, the board only shows.
export function edit(line, balance, caps, onChange) {
  const assignment = new Map(balance.stations.flatMap((station) => station.tasks.map((id) => [id, station.number])));
  draft = { line, balance, caps, onChange, assignment, revision: 0 };
  if (!assignment.has(chosen)) chosen = null;
  draw();
}

export function forgetEdits() {
  draft = chosen = null;
  zonesBeforePinning.clear();
}

// Stored lines never change, so one with other pins is stored anew.
export async function storedLineId(line, layout = "straight") {
  const { name, time_unit, tasks, models, together, apart, stations, roster } = line;
  line.storing ??= line.hasNewPins
    ? post(`lines?layout=${layout}`, { name, time_unit, tasks, models, together, apart, stations, roster })
    : line;
  return (await line.storing).id;
}

const taskOf = (id) => draft.line.tasks.find((task) => task.id === id);

function draw(wantsFocus = board.contains(document.activeElement)) {
  drawBoard(board, draft.line, draft.balance, { isEditable: Boolean(draft.onChange), chosen });
  if (wantsFocus) board.querySelector(".chosen")?.focus();
  byId("inspector").hidden = !draft.onChange;
  const focused = document.activeElement.id;
  byId("inspector").replaceChildren(
    ...(chosen === null ? [element("p", { className: "quiet" }, HINT)] : inspector(taskOf(chosen))),
  );
  if (focused === "pin" || focused === "station") byId(focused)?.focus();
}

function inspector(task) {
  const facts = [
    task.name,
    timeIn(draft.line, planningTime(draft.line, task)),
    task.predecessors.length && `after ${task.predecessors.slice(0, 12).join(", ")}`,
  ];
  const station = element("input", {
    id: "station",
    type: "number",
    min: 1,
    max: draft.balance.stations.length,
    value: draft.assignment.get(task.id),
  });
  station.onchange = () => move(task.id, Number(station.value));
  return [
    element("p", {}, element("strong", {}, task.id), " ", facts.filter(Boolean).join(" · ")),
    element("label", {}, "Station", station),
    element("button", { id: "pin", onclick: () => togglePin(task.id) }, isPinned(task) ? "Unpin" : "Pin here"),
    element("button", { onclick: () => byId("goal").requestSubmit() }, "Solve again"),
  ];
}

// A station that gained or lost a task is scheduled anew.
function untouchedSchedules({ balance, assignment }) {
  const touched = new Set();
  for (const { number, tasks } of balance.stations)
    for (const id of tasks) if (assignment.get(id) !== number) touched.add(number).add(assignment.get(id));
  const kept = balance.stations.filter((station) => station.schedule && !touched.has(station.number));
  return Object.fromEntries(kept.map((station) => [station.number, station.schedule]));
}

const score = reporting(async () => {
  const own = draft,
    revision = ++draft.revision;
  const request = {
    ...own.caps,
    line_id: await storedLineId(own.line, own.caps.layout),
    assignment: Object.fromEntries(own.assignment),
    schedule: untouchedSchedules(own),
  };
  const balance = await post("balances", request);
  if (own !== draft || revision !== own.revision) return;
  own.balance = balance;
  draw();
  await own.onChange(balance);
});

function move(id, station) {
  if (!draft.balance.stations[station - 1] || draft.assignment.get(id) === station) return;
  chosen = id;
  draft.assignment.set(id, station);
  score();
}

function togglePin(id) {
  const task = taskOf(id);
  if (!isPinned(task)) zonesBeforePinning.set(id, task.allowed_stations);
  task.allowed_stations = isPinned(task) ? (zonesBeforePinning.get(id) ?? null) : [draft.assignment.get(id)];
  Object.assign(draft.line, { hasNewPins: true, storing: null });
  draw();
  score();
}

function choose(id, wantsFocus = true) {
  chosen = id ?? chosen;
  draw(wantsFocus);
}

function onTask(type, handle) {
  board.addEventListener(type, (event) => {
    const id = event.target.closest?.(".task")?.dataset.task;
    if (id !== undefined && draft.onChange) handle(id, event);
  });
}

onTask("click", (id) => choose(id));
onTask("keydown", (id, event) => {
  const station = draft.assignment.get(id),
    order = draft.balance.stations.flatMap((one) => one.tasks);
  const action = {
    arrowleft: () => move(id, station - 1),
    arrowright: () => move(id, station + 1),
    arrowup: () => choose(order[order.indexOf(id) + 1]),
    arrowdown: () => choose(order[order.indexOf(id) - 1]),
    enter: () => choose(id),
    " ": () => choose(id),
    p: () => {
      chosen = id;
      togglePin(id);
    },
  }[event.key.toLowerCase()];
  if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  action();
});
onTask("dragstart", (id, event) => {
  dragged = id;
  event.dataTransfer.setData("text/plain", id);
});

function markTarget(station) {
  board.querySelector(".target")?.classList.remove("target");
  station?.classList.add("target");
}

board.addEventListener("dragover", (event) => {
  if (dragged === null) return;
  event.preventDefault();
  markTarget(event.target.closest(".station"));
});
board.addEventListener("drop", (event) => {
  event.preventDefault();
  if (dragged !== null) move(dragged, Number(event.target.closest(".station")?.dataset.station));
  dragged = null;
});
board.addEventListener("dragend", () => {
  dragged = null;
  markTarget(null);
});

byId("find").addEventListener("input", ({ target }) => {
  const wanted = target.value.trim().toLowerCase(),
    tasks = draft.line.tasks.filter((task) => draft.assignment.has(task.id));
  const found =
    tasks.find((task) => task.id.toLowerCase() === wanted) ??
    tasks.find((task) => `${task.id} ${task.name ?? ""}`.toLowerCase().includes(wanted));
  if (wanted && found) choose(found.id, false);
});
