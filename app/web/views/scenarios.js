// Named balances side by side.
import { openScenario } from "../actions/scenarios.js";
import { button, byId, element, fill, shape, table } from "../dom.js";
import { efficiency, number, timeIn } from "../format.js";
import { unitsAnHour } from "../model/lines.js";
import { state, update, watchTab } from "../state.js";

// Each operator's load, the heaviest first, under the cycle time.
function profile({ metrics: { sorted_loads: loads }, cycle_time: cycleTime }, highest) {
  const width = 120 / loads.length,
    y = (load) => 44 - (42 * load) / highest;
  const bars = loads.map((load, place) =>
    shape("rect", {
      x: place * width,
      y: y(load),
      width: width * (loads.length > 40 ? 1 : 0.85),
      height: 44 - y(load),
    }),
  );
  return shape(
    "svg",
    { class: "profile", width: 120, height: 44, "aria-hidden": true },
    bars,
    shape("path", { d: `M0 ${y(cycleTime)}H120` }),
  );
}

function rowsFor(line, balances) {
  const highest = Math.max(...balances.map((one) => Math.max(one.cycle_time, one.metrics.sorted_loads[0]))) || 1;
  const rows = {
    Loads: (balance) => profile(balance, highest),
    Revision: ({ revision }) => revision ?? "–",
    People: ({ metrics }) => metrics.operators,
    Stations: ({ metrics }) => metrics.stations,
    "Cycle time": (balance) => timeIn(line, balance.cycle_time),
    "Longest cycle": ({ metrics }) => timeIn(line, metrics.max_load),
    "Most an hour": unitsAnHour(line) && (({ metrics }) => number(unitsAnHour(line) / metrics.max_load, "floor")),
    Efficiency: efficiency,
    "Smoothness index": ({ metrics }) => number(metrics.smoothness_index),
    "Heaviest product": line.models.length && (({ metrics }) => timeIn(line, metrics.peak_load)),
    Machines:
      line.tasks.some((task) => task.equipment?.length) &&
      (({ metrics }) => Object.values(metrics.equipment).reduce((total, count) => total + count, 0)),
    "Broken rules": ({ violations }) => violations.length,
  };
  return Object.entries(rows)
    .filter(([, of]) => of)
    .map(([title, of]) => [title, ...balances.map(of)]);
}

const setHidden = (hiddenScenarios) => update({ hiddenScenarios });

function heading(scenario) {
  if (!scenario.line_id || scenario.isOnBoard) return scenario.name;
  const hide = button("×", () => setHidden([...state.hiddenScenarios, scenario.id]), {
    className: "link",
    ariaLabel: `Hide ${scenario.name}`,
  });
  return element(
    "span",
    {},
    button(scenario.name, () => openScenario(scenario), { className: "link" }),
    " ",
    hide,
  );
}

watchTab(
  "scenarios",
  ({ doc, scenarios, hiddenScenarios, today }) => [doc, scenarios, hiddenScenarios, today],
  ({ line, lineId, balance, origin }, scenarios, hidden, today) => {
    const kept = scenarios.filter(({ id }) => !hidden.includes(id));
    const unnamed = (one, name) => one && { ...one, name, isOnBoard: true, revision: lineId && line.revision };
    const isNew = origin?.kind !== "today" && !kept.some(({ id }) => id === balance?.id);
    const shown = [unnamed(today, "Today"), ...kept, isNew && unnamed(balance, "On the board")].filter(Boolean);
    byId("scenario-hint").hidden = kept.length > 0;
    fill(
      byId("scenario-table"),
      shown.length > 0 &&
        table(
          ["", ...shown.map(heading)],
          rowsFor(line, shown),
          shown.map((_, place) => place + 1),
        ),
    );
    byId("show-hidden").hidden = kept.length === scenarios.length;
  },
);

byId("show-hidden").onclick = () => setHidden([]);
