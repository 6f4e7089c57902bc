// The Precedence tab, which shows the diagram that the service draws, and the neighbours of the selected task.
//
// In the diagram's SVG, a task's id is in `data-task`, and an arc has the ids of its two ends in data attributes.
import { fetchResponse, jsonPostOptions } from "../api.js";
import { byId, element, linkButton, setChildren, showList } from "../dom.js";
import { formatTime, joinWithDots } from "../format.js";
import { findTask, planningTime, tasksById } from "../model/lines.js";
import { backgroundAction, state, updateState, watchTab } from "../state.js";
import { Viewport } from "../widgets/viewport.js";

const HINT = "Drag to move, and scroll to zoom; or use the arrow keys, + and −. Click a task to see its links.";
const MAX_LISTED_NEIGHBOURS = 20;

const frame = byId("diagram");
const viewport = new Viewport(frame);

/** Select a task, and move it to the middle of the frame if the diagram has it. */
function goToTask(taskId) {
  updateState({ chosen: taskId });
  const taskNodes = [...frame.querySelectorAll("[data-task]")];
  const taskNode = taskNodes.find((node) => node.dataset.task === taskId);
  if (taskNode) {
    viewport.centreOn(taskNode);
  }
}

/** Draw a title followed by links to these tasks, and return a list of the nodes, which is empty without tasks. */
function drawTaskLinks(title, taskIds) {
  if (!taskIds.length) {
    return [];
  }
  const links = taskIds.slice(0, MAX_LISTED_NEIGHBOURS).map((id) => linkButton(id, () => goToTask(id)));
  return [` ${title} `, ...links];
}

/** Draw a task's id, name and time, with links to its direct predecessors and successors. */
function drawNeighbours(line, task) {
  const successors = line.tasks.filter(({ predecessors }) => predecessors?.includes(task.id));
  const successorIds = successors.map(({ id }) => id);
  const time = formatTime(line, planningTime(line, task));
  return [
    element("strong", {}, task.id),
    ` ${joinWithDots(task.name, time)}.`,
    ...drawTaskLinks("After", task.predecessors ?? []),
    ...drawTaskLinks("Before", successorIds),
  ];
}

/** Highlight the selected task and its arcs, and describe it above the diagram. Without one, show a hint. */
function showSelectedTask() {
  const { line } = state.doc;
  const task = tasksById(line).get(state.chosen);
  for (const node of frame.querySelectorAll("[data-task], [data-before]")) {
    const involvesTask = Boolean(task) && Object.values(node.dataset).includes(task.id);
    node.classList.toggle("chosen", involvesTask);
  }
  setChildren(byId("neighbours"), task ? drawNeighbours(line, task) : HINT);
}

/** Return the line with the balance's stations as its tasks' current ones, so that the diagram shows them. */
function withStationsOf(balance, line) {
  if (!balance) {
    return line;
  }
  const placements = balance.stations.flatMap(({ number, tasks }) => tasks.map((id) => [id, number]));
  const stationsByTask = new Map(placements);
  return { ...line, tasks: line.tasks.map((task) => ({ ...task, current_station: stationsByTask.get(task.id) })) };
}

/** Have the service draw a line's diagram. Return its `svgText`, or else the `errors` that make the line invalid. */
async function fetchDiagram(line) {
  try {
    const response = await fetchResponse("lines/diagram", jsonPostOptions(line));
    return { svgText: await response.text(), errors: [] };
  } catch (error) {
    if (error.status !== 422) {
      throw error;
    }
    return { svgText: null, errors: error.causes };
  }
}

/** Fetch and show the diagram, unless the line, the balance or the tab has changed by the time that it arrives. */
async function showDiagram(line, balance) {
  const { svgText, errors } = await fetchDiagram(withStationsOf(balance, line));
  if (state.doc.line !== line || state.doc.balance !== balance || state.tab !== "precedence") {
    return;
  }
  showList(byId("diagram-faults"), errors, "It can be drawn once this is mended");
  byId("diagram-box").hidden = !svgText;
  if (!svgText) {
    return;
  }
  const picture = new DOMParser().parseFromString(svgText, "image/svg+xml").documentElement;
  viewport.show(picture, picture.querySelector("[data-task]"));
  showSelectedTask();
}

watchTab("precedence", ({ doc }) => [doc.line, doc.balance], backgroundAction(showDiagram));
watchTab("precedence", ({ chosen }) => [chosen], showSelectedTask);

frame.onclick = ({ target }) => {
  const taskId = target.closest("[data-task]")?.dataset.task;
  if (taskId !== undefined) {
    updateState({ chosen: taskId });
  }
};
byId("zoom-in").onclick = () => viewport.zoomIn();
byId("zoom-out").onclick = () => viewport.zoomOut();
byId("zoom-fit").onclick = () => viewport.fit();
byId("diagram-find").oninput = ({ target }) => {
  const task = findTask(state.doc.line, target.value);
  if (task) {
    goToTask(task.id);
  }
};
