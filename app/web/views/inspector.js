// The bar above the board, which describes the selected task and lets the user move or pin it without dragging.
import { isBalanceEditable, moveTask, togglePin } from "../actions/edits.js";
import { button, byId, dropdown, element, setChildren } from "../dom.js";
import { formatTime, joinWithDots } from "../format.js";
import { operatorSlots, stationOf } from "../model/balances.js";
import { findTask, isPinned, planningTime, tasksById } from "../model/lines.js";
import { state, updateState, viewsUpdated, watchTab } from "../state.js";

const HINT = "Drag a task to another station, or choose it and press ← or →. ↑ and ↓ choose the next task; P pins it.";
const MAX_LISTED_PREDECESSORS = 12;

/** Draw a task's id, name, time and predecessors, and the first rule that it breaks. */
function drawDescription(task, line, balance) {
  const predecessors = (task.predecessors ?? []).slice(0, MAX_LISTED_PREDECESSORS);
  const description = joinWithDots(
    task.name,
    formatTime(line, planningTime(line, task)),
    predecessors.length > 0 && `after ${predecessors.join(", ")}`,
  );
  const violation = balance.violations.find(({ tasks }) => tasks.includes(task.id));
  const violationNote = violation ? element("small", { className: "fault" }, violation.detail) : null;
  return element("p", {}, element("strong", {}, task.id), " ", description, violationNote);
}

/** Draw the field that moves a task to the station whose number is typed in. An unplaced task has no `station`. */
function drawStationField(taskId, station, stationCount) {
  const input = element("input", {
    id: "station",
    type: "number",
    min: 1,
    max: stationCount,
    value: station?.number ?? "",
  });
  input.onchange = () => moveTask(taskId, Number(input.value));
  return element("label", {}, "Station", input);
}

/** Draw the list that gives a task to another operator of its multi-manned station. */
function drawSlotChooser(taskId, station, caps) {
  const slots = operatorSlots(station, caps);
  const currentSlot = slots.find(({ steps }) => steps.some((step) => step.id === taskId))?.slot;
  const options = slots.map(({ slot, title }) => [slot, title]);
  const chooser = dropdown(options, currentSlot, (slot) => moveTask(taskId, station.number, slot), {
    id: "operator-slot",
  });
  return element("label", {}, "Done by", chooser);
}

/** Draw a task's description and controls, and return a list of the nodes. */
function drawInspector(task, { line, balance, caps }) {
  const station = stationOf(balance, task.id);
  const canChooseOperator = station?.schedule && (task.crew ?? 1) === 1;
  return [
    drawDescription(task, line, balance),
    drawStationField(task.id, station, balance.stations.length),
    canChooseOperator && drawSlotChooser(task.id, station, caps),
    button(isPinned(task) ? "Unpin" : "Pin here", () => togglePin(task.id), { id: "pin", disabled: !station }),
    button("Solve again", () => byId("goal").requestSubmit(), { id: "solve-again" }),
  ];
}

/** Show the selected task, or a hint if there is none. The bar is hidden while the balance cannot be edited. */
function showInspector(doc, selectedId, isEditable) {
  byId("inspector").hidden = !isEditable;
  if (!isEditable) {
    return;
  }
  const task = tasksById(doc.line).get(selectedId);
  setChildren(byId("inspector"), task ? drawInspector(task, doc) : element("p", { className: "quiet" }, HINT));
}

/** Select the task that matches the search text, if any does, and scroll the board to it. */
async function revealTask(searchText) {
  const task = findTask(state.doc.line, searchText);
  if (!task) {
    return;
  }
  updateState({ chosen: task.id });
  await viewsUpdated();
  byId("board").querySelector(".chosen")?.scrollIntoView({ block: "nearest" });
}

watchTab("balance", ({ doc, chosen, job }) => [doc, chosen, isBalanceEditable({ doc, job })], showInspector);

byId("find").oninput = ({ target }) => revealTask(target.value);
