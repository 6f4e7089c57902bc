// The board, which shows the balance and lets the user select and move its tasks by mouse or keyboard.
//
// `state.looks` holds the display settings: the `mode` is "chart" or "list", `colour` names a way to colour the tasks,
// and `model` names the one model whose times are shown. `state.chosen` is the id of the selected task. A task that
// several operators do together has a block for each of them.
import { addStation, isBalanceEditable, moveTask, removeLastStation, togglePin } from "../actions/edits.js";
import { button, byId, dropdown, element, focusedIdWithin, patchChildren, setChildren } from "../dom.js";
import { isMultiManned, stationOf, unplacedTasks } from "../model/balances.js";
import { state, updateState, watchTab } from "../state.js";
import { drawGantt } from "./gantt.js";
import { COLOUR_GROUPINGS, Painter } from "./painter.js";
import { drawStacks } from "./stacks.js";
import { drawStationList, drawTaskRow } from "./station-list.js";

const board = byId("board");
const painterCache = {};
let draggedTaskId = null;

function changeLooks(changes) {
  updateState({ looks: { ...state.looks, ...changes } });
}

/** Draw the pair of buttons that switch between the chart and the station list. */
function drawModeSwitch(currentMode) {
  const modeButton = (mode, label) =>
    button(label, () => changeLooks({ mode }), { id: `mode-${mode}`, ariaPressed: String(mode === currentMode) });
  return element("span", { className: "switch" }, modeButton("chart", "Chart"), modeButton("list", "Station list"));
}

/** Draw the list of the ways to colour this line's tasks, or return null if there are none. */
function drawColourChooser(line, currentColour) {
  const groupings = Object.keys(COLOUR_GROUPINGS).filter((name) => line.tasks.some(COLOUR_GROUPINGS[name]));
  if (!groupings.length) {
    return null;
  }
  const options = [["", "Plain colours"], ...groupings.map((name) => [name, `Colour by ${name}`])];
  const properties = { id: "look-colour", ariaLabel: "Colour" };
  return dropdown(options, currentColour, (colour) => changeLooks({ colour }), properties);
}

/** Draw the list of the models whose times can be shown, or return null if the line has none. */
function drawModelChooser(line, currentModel) {
  if (!line.models.length) {
    return null;
  }
  const options = [["", "The whole mix"], ...line.models.map(({ name }) => [name, name])];
  return dropdown(options, currentModel, (model) => changeLooks({ model }), { id: "look-model", ariaLabel: "Product" });
}

/** Show the display settings, and the buttons that add a station or remove an empty last one. */
function showToolbar(line, balance, looks, isEditable) {
  const canRemoveLast = balance.stations.length > 1 && !balance.stations.at(-1).tasks.length;
  setChildren(
    byId("looks"),
    drawModeSwitch(looks.mode),
    drawColourChooser(line, looks.colour),
    drawModelChooser(line, looks.model),
    button("Add a station", addStation, { id: "add-station", disabled: !isEditable }),
    canRemoveLast && button("Remove the last", removeLastStation, { disabled: !isEditable }),
  );
}

function taskBlocks() {
  return [...board.querySelectorAll(".task")];
}

function isTaskFocused() {
  return board.contains(document.activeElement) && document.activeElement.matches(".task");
}

/** Highlight the selected task, and focus it if asked to. The Tab key stops only there, or else at the first task. */
function markSelectedTask(shouldFocus) {
  const blocks = taskBlocks();
  const selectedBlocks = blocks.filter((block) => block.dataset.task === state.chosen);
  for (const block of board.querySelectorAll(".task.chosen, .task[tabindex='0']")) {
    block.classList.remove("chosen");
    block.tabIndex = -1;
  }
  for (const block of selectedBlocks) {
    block.classList.add("chosen");
  }
  const tabStop = selectedBlocks[0] ?? blocks[0];
  tabStop?.setAttribute("tabindex", 0);
  if (shouldFocus) {
    selectedBlocks[0]?.focus();
  }
}

/** Draw the balance as the station list, or as the chart that suits its kind of line. Return a list of nodes. */
function drawPicture(painter, caps, mode) {
  if (mode === "list") {
    return drawStationList(painter, caps);
  }
  return isMultiManned(painter.balance) ? drawGantt(painter, caps) : drawStacks(painter);
}

/** Draw the tray of tasks that have no station yet. It is hidden while it is empty. */
function drawUnplacedTray(painter) {
  const rows = unplacedTasks(painter.line, painter.balance).map(({ id }) => drawTaskRow(painter, id, {}));
  return element("div", { className: "unplaced", hidden: !rows.length }, element("b", {}, "Not placed yet"), rows);
}

/** Show the balance and its toolbar, keeping the focus on the task or control that has it. */
function showBoard(line, balance, caps, storedLooks, isEditable) {
  if (!balance) {
    return;
  }
  // The model that was chosen may since have been renamed or removed.
  const isModelKnown = line.models.some(({ name }) => name === storedLooks.model);
  const looks = isModelKnown ? storedLooks : { ...storedLooks, model: "" };
  const painter = new Painter(line, balance, {
    colour: looks.colour,
    model: looks.model,
    isEditable,
    cache: painterCache,
  });

  const wasTaskFocused = isTaskFocused();
  const picture = drawPicture(painter, caps, looks.mode);
  const focusedId = focusedIdWithin(board);
  board.classList.toggle("coloured", Boolean(looks.colour));
  patchChildren(board, [painter.drawLegend(), drawUnplacedTray(painter), ...picture]);
  if (focusedId) {
    byId(focusedId)?.focus();
  }
  markSelectedTask(wasTaskFocused);
  showToolbar(line, balance, looks, isEditable);
}

/** Call `handle` with the task's id and the event whenever this type of event reaches a task that may be edited. */
function onTaskEvent(type, handle) {
  board.addEventListener(type, (event) => {
    const taskId = event.target.closest?.(".task")?.dataset.task;
    if (taskId !== undefined && isBalanceEditable(state)) {
      handle(taskId, event);
    }
  });
}

function selectTask(taskId) {
  updateState({ chosen: taskId });
}

/** Select the task that lies this many places after another on the board. At either end, the selection stays. */
function selectNeighbour(taskId, offset) {
  const idsInOrder = [...new Set(taskBlocks().map((block) => block.dataset.task))];
  selectTask(idsInOrder[idsInOrder.indexOf(taskId) + offset] ?? taskId);
}

/** Move, select or pin the focused task according to the key that was pressed. */
function handleTaskKey(taskId, event) {
  const { balance } = state.doc;
  // An unplaced task counts as lying just before the first station.
  const stationNumber = stationOf(balance, taskId)?.number ?? 0;
  // Stacks grow from below, so there the task above is the next one. In the other pictures it is the previous one.
  const showsStacks = state.looks.mode === "chart" && !isMultiManned(balance);
  const offsetAbove = showsStacks ? 1 : -1;
  const actionsByKey = {
    arrowleft: () => moveTask(taskId, stationNumber - 1),
    arrowright: () => moveTask(taskId, stationNumber + 1),
    arrowup: () => selectNeighbour(taskId, offsetAbove),
    arrowdown: () => selectNeighbour(taskId, -offsetAbove),
    enter: () => selectTask(taskId),
    " ": () => selectTask(taskId),
    p: () => togglePin(taskId),
  };
  const action = actionsByKey[event.key.toLowerCase()];
  if (!action || event.ctrlKey || event.metaKey || event.altKey) {
    return;
  }
  event.preventDefault();
  action();
}

/** Highlight the station or operator slot that a dragged task would be dropped on. Null highlights none. */
function markDropTarget(node) {
  board.querySelector(".target")?.classList.remove("target");
  node?.classList.add("target");
}

/** Move the dragged task to the station, and the operator slot if there is one, that it was dropped on. */
function handleDrop(event) {
  event.preventDefault();
  if (draggedTaskId === null) {
    return;
  }
  const stationNumber = Number(event.target.closest("[data-station]")?.dataset.station);
  const slot = event.target.closest("[data-slot]")?.dataset.slot;
  moveTask(draggedTaskId, stationNumber, slot);
  draggedTaskId = null;
}

watchTab(
  "balance",
  ({ doc, looks, job }) => [doc.line, doc.balance, doc.caps, looks, isBalanceEditable({ doc, job })],
  showBoard,
);
watchTab(
  "balance",
  ({ chosen }) => [chosen],
  () => markSelectedTask(isTaskFocused()),
);

onTaskEvent("click", selectTask);
onTaskEvent("keydown", handleTaskKey);
onTaskEvent("dragstart", (taskId, event) => {
  draggedTaskId = taskId;
  event.dataTransfer.setData("text/plain", taskId);
});
board.ondragover = (event) => {
  if (draggedTaskId === null) {
    return;
  }
  event.preventDefault();
  markDropTarget(event.target.closest("[data-slot], [data-station]"));
};
board.ondrop = handleDrop;
board.ondragend = () => {
  draggedTaskId = null;
  markDropTarget(null);
};
