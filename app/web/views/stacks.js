// Draws a balance as a stack of tasks for each station, under a line at the cycle time.
//
// A long line gets smaller stacks with fewer words, which wrap into rows. A U-line is also drawn from above.
// `chart` holds what all the stacks share: see `chartSettings`. Lengths are in pixels.
import { classNames, element } from "../dom.js";
import { formatNumber, formatRoundedUp } from "../format.js";
import { hasInsertedStations, isULine } from "../model/balances.js";
import { overrunRiskNote, stationTitle } from "./painter.js";

const TEXT_LINE_HEIGHT = 13;
const MAX_STATIONS_WITH_TITLES = 10;
const MAX_STATIONS_WITH_DETAILS = 14;
const STACK_SIZES = [
  { maxStations: MAX_STATIONS_WITH_DETAILS, width: 64, height: 330 },
  { maxStations: 60, width: 50, height: 200 },
  { maxStations: Number.POSITIVE_INFINITY, width: 40, height: 110 },
];

/** Return the size of a stack, the time that its full height stands for, and which labels to show. */
function chartSettings(balance) {
  const stationCount = balance.stations.length;
  const { width, height } = STACK_SIZES.find(({ maxStations }) => stationCount <= maxStations);
  return {
    width,
    height,
    maxTime: Math.max(balance.cycle_time, balance.metrics.peak_load, balance.metrics.max_load) || 1,
    showsTitles: stationCount <= MAX_STATIONS_WITH_TITLES,
    showsDetails: stationCount <= MAX_STATIONS_WITH_DETAILS,
    showsRenumbering: hasInsertedStations(balance),
  };
}

/** Return the height of a time in a station's stack. Parallel stations share the work, which divides the height. */
function heightOf(time, station, chart) {
  return (chart.height * time) / chart.maxTime / (station.operators || 1);
}

/** Draw a task as tall as its time, with as much of its id, name and time as fits, in that order. */
function drawBlock(painter, taskId, station, chart) {
  const { name } = painter.tasks.get(taskId);
  const time = painter.timeOf(taskId, station);
  const height = heightOf(time, station, chart);
  const textLines = Math.floor((height - 1) / TEXT_LINE_HEIGHT);
  const labels = [];
  if (textLines > 0) {
    const isOnWayBack = station.return_tasks?.includes(taskId);
    labels.push(element("b", {}, isOnWayBack ? `↩ ${taskId}` : taskId));
  }
  if (chart.showsDetails && textLines > 1) {
    const nameLines = Math.max(1, textLines - 2); // The id and the time take a line each.
    if (name) {
      labels.push(element("span", { className: "name", style: `--lines: ${nameLines}` }, name));
    }
    if (textLines > 2 || !name) {
      labels.push(element("span", {}, formatNumber(time)));
    }
  }
  const block = painter.drawTask(taskId, station, ...labels);
  block.style.height = `${height}px`;
  return block;
}

/** Draw a mark at the load of the model that is heaviest at this station. */
function drawPeakMark(station, chart) {
  const peakLoad = Math.max(...Object.values(station.model_loads));
  const loads = Object.entries(station.model_loads).map(([model, load]) => `${model}: ${formatRoundedUp(load)}`);
  const style = `bottom: ${heightOf(peakLoad, station, chart)}px`;
  return element("i", { className: "peak", title: loads.join(", "), style });
}

/** Draw the notes under a stack: the station's number today, its parallel stations, its person and its overrun risk. */
function drawNotes(station, chart) {
  const notes = [];
  if (chart.showsRenumbering && station.current_number !== station.number) {
    notes.push(element("span", {}, station.current_number ? `was ${station.current_number}` : "new"));
  }
  if (station.operators > 1) {
    notes.push(element("span", { className: "copies" }, `× ${station.operators}`));
  }
  if (station.operator) {
    notes.push(element("span", { title: station.operator }, station.operator));
  }
  const risk = overrunRiskNote(station);
  if (risk && chart.showsDetails) {
    notes.push(element("span", {}, risk));
  }
  return notes;
}

/** Draw a station's stack, with its title, cycle and notes underneath. */
function drawStation(painter, station, chart) {
  const blocks = station.tasks.map((id) => drawBlock(painter, id, station, chart));
  const showsPeak = station.model_loads && !painter.model;
  const title = stationTitle(station);
  return element(
    "div",
    { className: classNames("station", painter.isOverloaded(station) && "over"), dataset: { station: station.number } },
    element("div", { className: "stack" }, blocks, showsPeak && drawPeakMark(station, chart)),
    element("b", { title }, chart.showsTitles ? title : station.number),
    element("span", { className: "load" }, formatRoundedUp(painter.roundedCycleOf(station))),
    drawNotes(station, chart),
  );
}

/** Draw the ids of a station's tasks on one leg of a U-line, which is "out" or "back". */
function drawLeg(leg, taskIds) {
  const labels = taskIds.map((id) => element("span", {}, id));
  return element("div", { className: `leg ${leg}` }, labels);
}

/** Draw a station of a U-line from above: its number, between its tasks on the way out and on the way back. */
function drawStationFromAbove({ number, tasks, return_tasks: returnTasks }) {
  const wayOut = tasks.filter((id) => !returnTasks.includes(id));
  const wayBack = tasks.filter((id) => returnTasks.includes(id));
  return element(
    "div",
    { dataset: { station: number } },
    drawLeg("out", wayOut),
    element("b", {}, number),
    drawLeg("back", wayBack),
  );
}

/** Draw a U-line from above, starting at the end where units enter and leave. */
function drawULineFromAbove(balance) {
  const ends = element(
    "div",
    { className: "ends" },
    element("div", { className: "leg out" }, "In →"),
    element("b"),
    element("div", { className: "leg back" }, "Out ←"),
  );
  const stations = balance.stations.map(drawStationFromAbove);
  return element("div", { className: "u-line", role: "group", ariaLabel: "The U from above" }, ends, stations);
}

/** Draw the painter's balance as stacks, and return a list of the picture's nodes. */
export function drawStacks(painter) {
  const { balance } = painter;
  const chart = chartSettings(balance);
  const stacks = painter.drawStations("stations", (station) => drawStation(painter, station, chart));
  const cyclePercent = (100 * balance.cycle_time) / chart.maxTime;
  stacks.style.cssText = `--width: ${chart.width}px; --height: ${chart.height}px; --cycle: ${cyclePercent}%`;
  return isULine(balance) ? [stacks, drawULineFromAbove(balance)] : [stacks];
}
