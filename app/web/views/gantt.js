// Draws multi-manned stations as a Gantt chart: a lane for each operator, with each task at its time.
//
// A gap between two tasks is a wait. The "horizon" is the time that the full width of a lane stands for. A lane's
// `data-slot` attribute names its operator slot, so that a task can be dropped on it.
import { classNames, element } from "../dom.js";
import { formatRoundedUp } from "../format.js";
import { operatorSlots } from "../model/balances.js";
import { stationTitle } from "./painter.js";

function percentOfHorizon(time, horizon) {
  return `${(100 * time) / horizon}%`;
}

/** Return the CSS that places an interval of time in a lane. */
function intervalStyle(start, end, horizon) {
  return `left: ${percentOfHorizon(start, horizon)}; width: ${percentOfHorizon(end - start, horizon)}`;
}

/** Draw one operator's tasks in order, with a mark for each wait before one of them. */
function drawSteps(painter, station, steps, horizon) {
  const nodes = [];
  let previousEnd = 0;
  for (const { id, start, end } of steps) {
    if (start > previousEnd) {
      const title = `Waits ${formatRoundedUp(start - previousEnd)}`;
      nodes.push(element("i", { className: "wait", style: intervalStyle(previousEnd, start, horizon), title }));
    }
    const block = painter.drawTask(id, station, element("b", {}, id), element("span", {}, painter.tasks.get(id).name));
    block.style.cssText += intervalStyle(start, end, horizon);
    nodes.push(block);
    previousEnd = end;
  }
  return nodes;
}

/** Draw a station's title and cycle, and a lane for each of its operator slots. */
function drawStation(painter, station, caps, horizon) {
  const heading = element(
    "div",
    { className: "title" },
    element("b", {}, stationTitle(station)),
    element("span", { className: "load" }, formatRoundedUp(station.cycle)),
  );
  const lanes = operatorSlots(station, caps).map(({ slot, title, steps }) =>
    element(
      "div",
      { className: classNames("lane", !steps.length && "free"), dataset: { slot } },
      element("span", {}, title),
      element("div", { className: "track" }, drawSteps(painter, station, steps, horizon)),
    ),
  );
  const className = classNames("station", station.cycle > painter.balance.cycle_time && "over");
  return element("div", { className, dataset: { station: station.number } }, heading, element("div", {}, lanes));
}

/** Draw the painter's balance as a Gantt chart, and return a list of its nodes. `caps` set the operator slots. */
export function drawGantt(painter, caps) {
  const { balance } = painter;
  const horizon = Math.max(balance.cycle_time, ...balance.stations.map(({ cycle }) => cycle)) || 1;
  const chart = painter.drawStations("gantt", (station) => drawStation(painter, station, caps, horizon), caps, horizon);
  chart.style.cssText = `--cycle: ${percentOfHorizon(balance.cycle_time, horizon)}`;
  return [chart];
}
