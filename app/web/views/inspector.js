// The chosen task: what it is, what it breaks, and how to move or pin it without dragging.
import { isEditable, move, togglePin } from "../actions/edits.js";
import { button, byId, element, fill, select } from "../dom.js";
import { joined, timeIn } from "../format.js";
import { stationOf } from "../model/balances.js";
import { isPinned, planningTime, tasksById } from "../model/lines.js";
import { state, update, watchTab } from "../state.js";
import { seatsOf } from "./gantt.js";

const HINT = "Drag a task to another station, or choose it and press ← or →. ↑ and ↓ choose the next task; P pins it.";

export function taskCalled(text) {
  const wanted = text.trim().toLowerCase(),
    tasks = wanted ? state.doc.line.tasks : [];
  return (
    tasks.find(({ id }) => id?.toLowerCase() === wanted) ??
    tasks.find(({ id, name }) => `${id} ${name ?? ""}`.toLowerCase().includes(wanted))
  );
}

function seatChooser(id, station, caps) {
  const seats = seatsOf(station, caps),
    own = seats.find(({ tasks }) => tasks.some((step) => step.id === id));
  const chooser = select(
    seats.map(({ seat, title }) => [seat, title]),
    own?.seat,
    (seat) => move(id, station.number, seat),
    { id: "seat" },
  );
  return element("label", {}, "Done by", chooser);
}

function inspector(task, { line, balance, caps }) {
  const { id, predecessors = [] } = task,
    station = stationOf(balance, id);
  const facts = joined(
    task.name,
    timeIn(line, planningTime(line, task)),
    predecessors.length && `after ${predecessors.slice(0, 12).join(", ")}`,
  );
  const number = element("input", {
    id: "station",
    type: "number",
    min: 1,
    max: balance.stations.length,
    value: station?.number ?? "",
  });
  number.onchange = () => move(id, Number(number.value));
  const broken = balance.violations.find((rule) => rule.tasks.includes(id));
  return [
    element(
      "p",
      {},
      element("strong", {}, id),
      " ",
      facts,
      broken && element("small", { className: "fault" }, broken.detail),
    ),
    element("label", {}, "Station", number),
    station?.schedule && (task.crew ?? 1) === 1 && seatChooser(id, station, caps),
    button(isPinned(task) ? "Unpin" : "Pin here", () => togglePin(id), { id: "pin", disabled: !station }),
    button("Solve again", () => byId("goal").requestSubmit(), { id: "solve-again" }),
  ];
}

watchTab(
  "balance",
  (now) => [now.doc, now.chosen, isEditable(now)],
  (doc, chosen, canEdit) => {
    const task = tasksById(doc.line).get(chosen);
    byId("inspector").hidden = !canEdit;
    if (canEdit) fill(byId("inspector"), task ? inspector(task, doc) : element("p", { className: "quiet" }, HINT));
  },
);

byId("find").oninput = async ({ target }) => {
  const task = taskCalled(target.value);
  if (!task) return;
  update({ chosen: task.id });
  await null; // the board is drawn first
  byId("board").querySelector(".chosen")?.scrollIntoView({ block: "nearest" });
};
