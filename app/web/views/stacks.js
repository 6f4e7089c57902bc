// A balance as stacks of tasks under the cycle time. Long lines wrap into rows, and a U is also drawn from above.
import { classes, element } from "../dom.js";
import { atLeast, number, percent } from "../format.js";
import { hasInserted, isULine } from "../model/balances.js";
import { stationTitle } from "./painter.js";

const LINE_HEIGHT = 13;
const MOST_WITH_NAMES = 14; // stations

export function stacks(paint) {
  const { balance, tasks, model } = paint,
    count = balance.stations.length;
  const [width, height] = count <= MOST_WITH_NAMES ? [64, 330] : count <= 60 ? [50, 200] : [40, 110];
  const highest = Math.max(balance.cycle_time, balance.metrics.peak_load, balance.metrics.max_load) || 1;
  const isInserting = hasInserted(balance);

  function block(id, station) {
    const time = paint.timeOf(id, station),
      pixels = (height * time) / highest / (station.operators || 1),
      { name } = tasks.get(id);
    const lines = Math.floor((pixels - 1) / LINE_HEIGHT),
      hasWords = count <= MOST_WITH_NAMES && lines > 1;
    const node = paint.block(
      id,
      station,
      lines > 0 && element("b", {}, station.return_tasks?.includes(id) ? `↩ ${id}` : id),
      hasWords && name && element("span", { className: "name", style: `--lines: ${Math.max(1, lines - 2)}` }, name),
      hasWords && (lines > 2 || !name) && element("span", {}, number(time)),
    );
    node.style.height = `${pixels}px`;
    return node;
  }

  function peak(station) {
    const loads = Object.entries(station.model_loads),
      most = Math.max(...loads.map(([, load]) => load));
    return element("i", {
      className: "peak",
      title: loads.map(([name, load]) => `${name}: ${atLeast(load)}`).join(", "),
      style: `bottom: ${(height * most) / highest / (station.operators || 1)}px`,
    });
  }

  const column = (station) =>
    element(
      "div",
      {
        className: classes("station", paint.cycleOf(station) > balance.cycle_time * (1 + 1e-9) && "over"),
        dataset: { station: station.number },
      },
      element(
        "div",
        { className: "stack" },
        station.tasks.map((id) => block(id, station)),
        station.model_loads && !model && peak(station),
      ),
      element("b", { title: stationTitle(station) }, count <= 10 ? stationTitle(station) : station.number),
      element("span", { className: "load" }, atLeast(Number(paint.cycleOf(station).toPrecision(15)))),
      isInserting &&
        station.current_number !== station.number &&
        element("span", {}, station.current_number ? `was ${station.current_number}` : "new"),
      station.operators > 1 && element("span", { className: "copies" }, `× ${station.operators}`),
      station.operator && element("span", { title: station.operator }, station.operator),
      station.overrun_probability >= 0.0005 &&
        count <= MOST_WITH_NAMES &&
        element("span", {}, `risk ${percent(station.overrun_probability)}`),
    );

  const box = paint.each("stations", column);
  box.style.cssText = `--width: ${width}px; --height: ${height}px; --cycle: ${(100 * balance.cycle_time) / highest}%`;
  return [box, isULine(balance) && planOfU(paint)].filter(Boolean);
}

function planOfU({ balance }) {
  const leg = (name, ids) =>
    element(
      "div",
      { className: `leg ${name}` },
      ids.map((id) => element("span", {}, id)),
    );
  const place = ({ number: own, tasks, return_tasks: back }) =>
    element(
      "div",
      { dataset: { station: own } },
      leg(
        "out",
        tasks.filter((id) => !back.includes(id)),
      ),
      element("b", {}, own),
      leg(
        "back",
        tasks.filter((id) => back.includes(id)),
      ),
    );
  const ends = element(
    "div",
    { className: "ends" },
    element("div", { className: "leg out" }, "In →"),
    element("b"),
    element("div", { className: "leg back" }, "Out ←"),
  );
  return element(
    "div",
    { className: "u-line", role: "group", ariaLabel: "The U from above" },
    ends,
    balance.stations.map(place),
  );
}
