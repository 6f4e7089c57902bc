// A balance as a list of stations, in which every name can be read.
import { setPerson } from "../actions/edits.js";
import { classes, element, select } from "../dom.js";
import { atLeast, joined, number, people, percent, timeIn } from "../format.js";
import { seatsOf } from "./gantt.js";
import { stationTitle } from "./painter.js";

export const taskRow = (paint, id, station, note) =>
  paint.block(
    id,
    station,
    element("b", {}, id),
    element("span", {}, joined(paint.tasks.get(id).name, note)),
    element("span", { className: "number" }, number(paint.timeOf(id, station))),
  );

function personChooser({ roster }, station) {
  const names = [...(station.operator ? [] : [["", "nobody"]]), ...roster.map(({ name }) => [name, name])];
  const properties = { id: `person-${station.number}`, ariaLabel: `Who works at station ${station.number}` };
  return select(names, station.operator ?? "", (name) => setPerson(station.number, name), properties);
}

function facts(station) {
  const amounts = (entries) => Object.entries(entries ?? {}).map(([name, amount]) => `${name} ${atLeast(amount)}`);
  return joined(
    station.operators > 1 && `${people(station.operators)}${station.schedule ? "" : " in parallel"}`,
    amounts(station.model_loads),
    station.equipment.join(", "),
    amounts(station.uses),
    station.overrun_probability >= 0.0005 && `risk ${percent(station.overrun_probability)}`,
  );
}

export function stationList(paint, caps, isEditable) {
  const { line, balance } = paint;
  const operator = (station, { seat, title, tasks }) =>
    element(
      "div",
      { dataset: { seat } },
      element("small", {}, title),
      tasks.map(({ id, start }) => taskRow(paint, id, station, `from ${number(start)}`)),
    );
  const work = (station) =>
    station.schedule
      ? seatsOf(station, caps).map((seat) => operator(station, seat))
      : station.tasks.map((id) => taskRow(paint, id, station, station.return_tasks?.includes(id) && "on the way back"));
  const card = (station) =>
    element(
      "div",
      {
        className: classes("station", paint.cycleOf(station) > balance.cycle_time * (1 + 1e-9) && "over"),
        dataset: { station: station.number },
      },
      element(
        "div",
        { className: "title" },
        element("b", {}, stationTitle(station)),
        element("span", { className: "load" }, timeIn(line, Number(paint.cycleOf(station).toPrecision(15)))),
      ),
      element("meter", { max: balance.cycle_time || 1, value: paint.cycleOf(station), ariaLabel: "Load" }),
      line.roster.length > 0 && (isEditable ? personChooser(line, station) : station.operator),
      element("small", {}, facts(station)),
      work(station),
    );
  return [paint.each("station-list", card, caps)];
}
