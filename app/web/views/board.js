// The board: the balance drawn as its kind of line needs, with tasks that are moved by mouse or keyboard.
import { isEditable, move, setStationCount, togglePin } from "../actions/edits.js";
import { button, byId, element, fill, patch, select } from "../dom.js";
import { hasSchedule, stationOf, unplacedTasks } from "../model/balances.js";
import { state, update, watchTab } from "../state.js";
import { gantt } from "./gantt.js";
import { COLOURED_BY, painter } from "./painter.js";
import { stacks } from "./stacks.js";
import { stationList, taskRow } from "./station-list.js";

const board = byId("board");
const drawn = {};
let dragged = null;

const setLooks = (changes) => update({ looks: { ...state.looks, ...changes } });

function showTools(line, balance, { mode, colour, model }, canEdit) {
  const colourings = Object.keys(COLOURED_BY).filter((name) => line.tasks.some(COLOURED_BY[name]));
  const count = balance.stations.length;
  const modeButton = (name, label) =>
    button(label, () => setLooks({ mode: name }), { id: `mode-${name}`, ariaPressed: String(mode === name) });
  const chooser = (name, title, options, value) =>
    select(options, value, (chosen) => setLooks({ [name]: chosen }), { id: `look-${name}`, ariaLabel: title });
  fill(
    byId("looks"),
    element("span", { className: "switch" }, modeButton("chart", "Chart"), modeButton("list", "Station list")),
    colourings.length > 0 &&
      chooser(
        "colour",
        "Colour",
        [["", "Plain colours"], ...colourings.map((name) => [name, `Colour by ${name}`])],
        colour,
      ),
    line.models.length > 0 &&
      chooser("model", "Product", [["", "The whole mix"], ...line.models.map(({ name }) => [name, name])], model),
    button("Add a station", () => setStationCount(count + 1), { id: "add-station", disabled: !canEdit }),
    count > 1 &&
      !balance.stations.at(-1).tasks.length &&
      button("Remove the last", () => setStationCount(count - 1), { disabled: !canEdit }),
  );
}

// One task is in the order of the Tab key: the chosen one, or else the first.
function markChosen(wantsFocus) {
  const blocks = [...board.querySelectorAll(".task")],
    chosen = blocks.filter((node) => node.dataset.task === state.chosen);
  for (const node of board.querySelectorAll(".task.chosen, .task[tabindex='0']")) {
    node.classList.remove("chosen");
    node.tabIndex = -1;
  }
  for (const node of chosen) node.classList.add("chosen");
  (chosen[0] ?? blocks[0])?.setAttribute("tabindex", 0);
  if (wantsFocus) chosen[0]?.focus();
}

const hasFocus = () => board.contains(document.activeElement) && document.activeElement.matches(".task");

watchTab(
  "balance",
  (now) => [now.doc.line, now.doc.balance, now.doc.caps, now.looks, isEditable(now)],
  (line, balance, caps, given, canEdit) => {
    if (!balance) return;
    const looks = { ...given, model: line.models.some(({ name }) => name === given.model) ? given.model : "" };
    const paint = painter(line, balance, looks, canEdit, drawn),
      wantsFocus = hasFocus();
    const picture =
      looks.mode === "list"
        ? stationList(paint, caps, canEdit)
        : hasSchedule(balance)
          ? gantt(paint, caps)
          : stacks(paint);
    const unplaced = unplacedTasks(line, balance).map(({ id }) => taskRow(paint, id, {}));
    board.classList.toggle("coloured", Boolean(looks.colour));
    const tray = element(
      "div",
      { className: "unplaced", hidden: !unplaced.length },
      element("b", {}, "Not placed yet"),
      unplaced,
    );
    const focused = board.contains(document.activeElement) && document.activeElement.id;
    patch(board, [paint.legend(), tray, ...picture]);
    if (focused) byId(focused)?.focus();
    markChosen(wantsFocus);
    showTools(line, balance, looks, canEdit);
  },
);

watchTab(
  "balance",
  ({ chosen }) => [chosen],
  () => markChosen(hasFocus()),
);

function onTask(type, handle) {
  board.addEventListener(type, (event) => {
    const id = event.target.closest?.(".task")?.dataset.task;
    if (id !== undefined && isEditable(state)) handle(id, event);
  });
}

onTask("click", (id) => update({ chosen: id }));
onTask("keydown", (id, event) => {
  const { balance } = state.doc,
    here = stationOf(balance, id)?.number ?? 0,
    order = [...new Set([...board.querySelectorAll(".task")].map((node) => node.dataset.task))];
  const upwards = state.looks.mode === "chart" && !hasSchedule(balance) ? 1 : -1; // stacks grow from below
  const choose = (step) => update({ chosen: order[order.indexOf(id) + step] ?? id });
  const action = {
    arrowleft: () => move(id, here - 1),
    arrowright: () => move(id, here + 1),
    arrowup: () => choose(upwards),
    arrowdown: () => choose(-upwards),
    enter: () => choose(0),
    " ": () => choose(0),
    p: () => togglePin(id),
  }[event.key.toLowerCase()];
  if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  action();
});
onTask("dragstart", (id, event) => {
  dragged = id;
  event.dataTransfer.setData("text/plain", id);
});

function markTarget(target) {
  board.querySelector(".target")?.classList.remove("target");
  target?.classList.add("target");
}

board.ondragover = (event) => {
  if (dragged === null) return;
  event.preventDefault();
  markTarget(event.target.closest("[data-seat], [data-station]"));
};
board.ondrop = (event) => {
  const { target } = event;
  event.preventDefault();
  if (dragged !== null)
    move(
      dragged,
      Number(target.closest("[data-station]")?.dataset.station),
      target.closest("[data-seat]")?.dataset.seat,
    );
  dragged = null;
};
board.ondragend = () => {
  dragged = null;
  markTarget(null);
};
