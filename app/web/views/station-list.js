// Draws a balance as a card for each station, in which every task's name can be read.
import { assignPerson } from "../actions/edits.js";
import { classNames, dropdown, element } from "../dom.js";
import { formatNumber, formatPeople, formatRoundedUp, formatTime, joinWithDots } from "../format.js";
import { operatorSlots } from "../model/balances.js";
import { overrunRiskNote, stationTitle } from "./painter.js";

/** Draw a task as a row with its id, its name, an optional note, and its time at this station. */
export function drawTaskRow(painter, taskId, station, note) {
  return painter.drawTask(
    taskId,
    station,
    element("b", {}, taskId),
    element("span", {}, joinWithDots(painter.tasks.get(taskId).name, note)),
    element("span", { className: "number" }, formatNumber(painter.timeOf(taskId, station))),
  );
}

/** Draw who of the roster works at a station: as a drop-down list if that may be changed, and else as a name. */
function drawPerson({ line, isEditable }, station) {
  if (!isEditable) {
    return station.operator;
  }
  const options = line.roster.map(({ name }) => [name, name]);
  if (!station.operator) {
    options.unshift(["", "nobody"]);
  }
  const properties = { id: `person-${station.number}`, ariaLabel: `Who works at station ${station.number}` };
  return dropdown(options, station.operator ?? "", (name) => assignPerson(station.number, name), properties);
}

/** Return a text such as "space 4" for each entry of an optional object of amounts by name. */
function describeAmounts(amounts) {
  return Object.entries(amounts ?? {}).map(([name, amount]) => `${name} ${formatRoundedUp(amount)}`);
}

/** Say how many people work at a station and whether in parallel, or return null if there is just one. */
function describeHeadcount(station) {
  if (station.operators > 1) {
    const people = formatPeople(station.operators);
    return station.schedule ? people : `${people} in parallel`;
  }
  return null;
}

/** Describe a station's headcount, loads by model, equipment, amounts used and overrun risk, as far as it has them. */
function describeStation(station) {
  return joinWithDots(
    describeHeadcount(station),
    describeAmounts(station.model_loads),
    station.equipment.join(", "),
    describeAmounts(station.uses),
    overrunRiskNote(station),
  );
}

/** Draw a station's tasks. Those of a multi-manned station are grouped by operator slot, and show when they start. */
function drawTasks(painter, station, caps) {
  if (!station.schedule) {
    return station.tasks.map((id) => {
      const note = station.return_tasks?.includes(id) ? "on the way back" : null;
      return drawTaskRow(painter, id, station, note);
    });
  }
  return operatorSlots(station, caps).map(({ slot, title, steps }) => {
    const rows = steps.map(({ id, start }) => drawTaskRow(painter, id, station, `from ${formatNumber(start)}`));
    return element("div", { dataset: { slot } }, element("small", {}, title), rows);
  });
}

/** Draw a station's card: its title, a meter of its load, its person, its description and its tasks. */
function drawCard(painter, station, caps) {
  const { line, balance } = painter;
  const heading = element(
    "div",
    { className: "title" },
    element("b", {}, stationTitle(station)),
    element("span", { className: "load" }, formatTime(line, painter.roundedCycleOf(station))),
  );
  return element(
    "div",
    { className: classNames("station", painter.isOverloaded(station) && "over"), dataset: { station: station.number } },
    heading,
    element("meter", { max: balance.cycle_time || 1, value: painter.cycleOf(station), ariaLabel: "Load" }),
    line.roster.length > 0 && drawPerson(painter, station),
    element("small", {}, describeStation(station)),
    drawTasks(painter, station, caps),
  );
}

/** Draw the painter's balance as cards, and return a list of the picture's nodes. */
export function drawStationList(painter, caps) {
  return [painter.drawStations("station-list", (station) => drawCard(painter, station, caps), caps)];
}
