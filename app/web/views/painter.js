// What every picture of a balance shares: a task as a block that can be dragged, its colour, and the legend.
import { classes, element, patch } from "../dom.js";
import { timeIn } from "../format.js";
import { hasSchedule, movesOf } from "../model/balances.js";
import { isPinned, tasksById, timeAt } from "../model/lines.js";

const PALETTE = ["#a8d8b4", "#f0e08a", "#c9b8e4", "#9fd8d6", "#efb9dc", "#a9cbe8", "#d8bfa6", "#c5d19a", "#f6c98e"];
const NO_COLOUR = "#e3e8ee";
const MARKS = { moved: "moved from today", broken: "breaks a rule", pinned: "pinned", heaviest: "heaviest product" };

export const COLOURED_BY = {
  category: (task) => task.category,
  equipment: (task) => task.equipment?.join(", "),
  area: (task) => task.area,
};

// `drawn` is an object in which the last picture may be remembered.
export function painter(line, balance, { colour, model }, isEditable, drawn = {}) {
  const tasks = tasksById(line),
    groupOf = COLOURED_BY[colour];
  const ofTasks = balance.violations.filter(({ code }) => code !== "cycle_time" && code !== "peak_time");
  const broken = new Set(ofTasks.flatMap((rule) => rule.tasks)),
    moved = new Set(movesOf(line, balance).map(({ task }) => task.id));
  const groups = [...new Set(groupOf ? line.tasks.map(groupOf) : [])].filter(Boolean);
  const colours = new Map(groups.map((group, place) => [group, PALETTE[place % PALETTE.length]]));
  const timeOf = (id, station) => timeAt(line, tasks.get(id), station, model);

  function block(id, station, ...children) {
    const task = tasks.get(id),
      own = [moved.has(id) && "moved", broken.has(id) && "broken", isPinned(task) && "pinned"].filter(Boolean);
    const title = `${id} ${task.name ?? ""}, ${timeIn(line, timeOf(id, station))}, ${station.number ? `station ${station.number}` : "not placed"}`;
    const node = element("div", { className: classes("task", ...own), title, dataset: { task: id } }, children);
    if (groupOf) node.style.background = colours.get(groupOf(task)) ?? NO_COLOUR;
    if (isEditable) Object.assign(node, { draggable: true, role: "button", ariaLabel: title, tabIndex: -1 });
    return node;
  }

  function legend() {
    const isUsed = {
      moved: moved.size > 0,
      broken: broken.size > 0,
      pinned: line.tasks.some(isPinned),
      heaviest: line.models.length > 0 && !model && !hasSchedule(balance),
    };
    const swatch = ([group, fill]) => element("span", { style: `--fill: ${fill}` }, group);
    return element(
      "p",
      { className: classes("legend", groupOf && "coloured") },
      element("span", { className: "cycle" }, `cycle time ${timeIn(line, balance.cycle_time)}`),
      Object.keys(MARKS).map((mark) => isUsed[mark] && element("span", { className: mark }, MARKS[mark])),
      [...colours].slice(0, 30).map(swatch),
    );
  }

  // For each operator, and for the one product that is looked at.
  const cycleOf = (station) =>
    model && !station.schedule
      ? station.tasks.reduce((total, id) => total + timeOf(id, station), 0) / (station.operators || 1)
      : station.cycle;

  // A box with a node for each station. A move changes two stations, so the others' nodes, and the box, are kept.
  function each(className, draw, ...alsoDependsOn) {
    const inputs = [
      className,
      line,
      balance.violations,
      balance.stations.length,
      colour,
      model,
      isEditable,
      ...alsoDependsOn,
    ];
    if (!inputs.every((input, place) => input === drawn.inputs?.[place]))
      Object.assign(drawn, { inputs, box: element("div", { className }), nodes: new WeakMap() });
    const nodes = balance.stations.map((station) => drawn.nodes.get(station) ?? draw(station));
    for (const [place, station] of balance.stations.entries()) drawn.nodes.set(station, nodes[place]);
    return patch(drawn.box, nodes);
  }

  return { line, balance, model, tasks, timeOf, cycleOf, block, legend, each };
}

export const stationTitle = (station) => station.name ?? `Station ${station.number}`;
