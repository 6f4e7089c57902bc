// Draws what all pictures of a balance share: a block for each task, the legend, and the container of the stations.
//
// The pictures themselves are in stacks.js, gantt.js and station-list.js. Each of them is given a Painter.
import { classNames, element, patchChildren } from "../dom.js";
import { formatPercent, formatTime } from "../format.js";
import { exceedsCycleTime, isMultiManned, movesOf } from "../model/balances.js";
import { isPinned, roundToDigits, sum, tasksById, timeAtStation } from "../model/lines.js";

const PALETTE = ["#a8d8b4", "#f0e08a", "#c9b8e4", "#9fd8d6", "#efb9dc", "#a9cbe8", "#d8bfa6", "#c5d19a", "#f6c98e"];
const UNGROUPED_COLOUR = "#e3e8ee";
const MAX_LEGEND_COLOURS = 30;
const MIN_SHOWN_RISK = 0.0005;

/** The ways to colour tasks. Each returns the name of a task's group, and the tasks of a group share a colour. */
export const COLOUR_GROUPINGS = {
  category: (task) => task.category,
  equipment: (task) => task.equipment?.join(", "),
  area: (task) => task.area,
};

/** Return a station's name, or "Station 3" if it has none. */
export function stationTitle(station) {
  return station.name ?? `Station ${station.number}`;
}

/** Return a note on the risk that a station overruns the cycle time, or null if the risk is unknown or negligible. */
export function overrunRiskNote({ overrun_probability: risk }) {
  return risk >= MIN_SHOWN_RISK ? `risk ${formatPercent(risk)}` : null;
}

/** Return the ids of the tasks that break a rule. An overload is the station's fault, so it marks none of its tasks. */
function idsBreakingRules(balance) {
  const violations = balance.violations.filter(({ code }) => code !== "cycle_time" && code !== "peak_time");
  return new Set(violations.flatMap((violation) => violation.tasks));
}

/** Return a Map of a colour for each group of the line's tasks. Colours repeat once the palette runs out. */
function assignColours(line, groupOf) {
  const groups = [...new Set(line.tasks.map(groupOf))].filter(Boolean);
  return new Map(groups.map((group, index) => [group, PALETTE[index % PALETTE.length]]));
}

/** Draws the parts of one balance with one choice of display settings. */
export class Painter {
  #groupOf;
  #colours;
  #brokenIds;
  #movedIds;
  #cache;

  /**
   * `colour` is a key of COLOUR_GROUPINGS, or blank for plain colours. `model` names the one model whose times are
   * shown, or is blank for the whole mix. `cache` is an object that the caller keeps from one painter to the next, in
   * which `drawStations` remembers what it drew.
   */
  constructor(line, balance, { colour, model, isEditable = false, cache = {} } = {}) {
    this.line = line;
    this.balance = balance;
    this.model = model;
    this.isEditable = isEditable;
    this.tasks = tasksById(line);
    this.#groupOf = COLOUR_GROUPINGS[colour];
    this.#colours = this.#groupOf ? assignColours(line, this.#groupOf) : new Map();
    this.#brokenIds = idsBreakingRules(balance);
    this.#movedIds = new Set(movesOf(line, balance).map(({ task }) => task.id));
    this.#cache = cache;
  }

  /** Return how long a task takes at a station, for the model or the mix that is shown. */
  timeOf(taskId, station) {
    return timeAtStation(this.line, this.tasks.get(taskId), station, this.model);
  }

  /** Return a station's time per unit, for the model or the mix that is shown. A schedule has one time for all. */
  cycleOf(station) {
    if (!this.model || station.schedule) {
      return station.cycle;
    }
    const load = sum(station.tasks.map((id) => this.timeOf(id, station)));
    return load / (station.operators || 1);
  }

  /** Return a station's cycle without its floating-point error, which would show when the figure is rounded up. */
  roundedCycleOf(station) {
    return roundToDigits(this.cycleOf(station), 15);
  }

  /** Say whether a station takes longer than the cycle time, for the model or the mix that is shown. */
  isOverloaded(station) {
    return exceedsCycleTime(this.cycleOf(station), this.balance.cycle_time);
  }

  /** Draw a task as a block around these children, with its colour and marks. An unplaced task's station is `{}`. */
  drawTask(taskId, station, ...children) {
    const task = this.tasks.get(taskId);
    const className = classNames(
      "task",
      this.#movedIds.has(taskId) && "moved",
      this.#brokenIds.has(taskId) && "broken",
      isPinned(task) && "pinned",
    );
    const time = formatTime(this.line, this.timeOf(taskId, station));
    const place = station.number ? `station ${station.number}` : "not placed";
    const title = `${taskId} ${task.name ?? ""}, ${time}, ${place}`;
    const node = element("div", { className, title, dataset: { task: taskId } }, children);
    if (this.#groupOf) {
      node.style.background = this.#colours.get(this.#groupOf(task)) ?? UNGROUPED_COLOUR;
    }
    if (this.isEditable) {
      Object.assign(node, { draggable: true, role: "button", ariaLabel: title, tabIndex: -1 });
    }
    return node;
  }

  /** Draw the legend, with only the marks and colours that this balance uses. */
  drawLegend() {
    const { line, balance } = this;
    const drawEntry = (className, text) => element("span", { className }, text);
    const showsPeaks = line.models.length > 0 && !this.model && !isMultiManned(balance);
    const listedColours = [...this.#colours].slice(0, MAX_LEGEND_COLOURS);
    return element(
      "p",
      { className: classNames("legend", this.#groupOf && "coloured") },
      drawEntry("cycle", `cycle time ${formatTime(line, balance.cycle_time)}`),
      this.#movedIds.size > 0 && drawEntry("moved", "moved from today"),
      this.#brokenIds.size > 0 && drawEntry("broken", "breaks a rule"),
      line.tasks.some(isPinned) && drawEntry("pinned", "pinned"),
      showsPeaks && drawEntry("heaviest", "heaviest product"),
      listedColours.map(([group, colour]) => element("span", { style: `--fill: ${colour}` }, group)),
    );
  }

  /**
   * Return a container of this class, with the node that `drawStation` makes for each station.
   *
   * A move changes only two stations, so the container and the other stations' nodes are reused, which keeps a long
   * line quick. They are all drawn anew if anything else that they depend on changes, including the
   * `extraDependencies`.
   */
  drawStations(className, drawStation, ...extraDependencies) {
    const { stations, violations } = this.balance;
    const cache = this.#cache;
    const settings = [className, this.#groupOf, this.model, this.isEditable];
    const dependencies = [...settings, this.line, violations, stations.length, ...extraDependencies];
    const isCacheValid = dependencies.every((dependency, index) => dependency === cache.dependencies?.[index]);
    if (!isCacheValid) {
      cache.dependencies = dependencies;
      cache.container = element("div", { className });
      cache.nodesByStation = new WeakMap();
    }
    for (const station of stations) {
      if (!cache.nodesByStation.has(station)) {
        cache.nodesByStation.set(station, drawStation(station));
      }
    }
    const nodes = stations.map((station) => cache.nodesByStation.get(station));
    patchChildren(cache.container, nodes);
    return cache.container;
  }
}
