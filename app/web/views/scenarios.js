// The table that compares scenarios, which are stored balances with a name, side by side.
//
// Each column is a balance with a `name` and a `revision`. Today's line and the balance on the board get columns too,
// which are marked `isLive`, and which cannot be opened or hidden.
import { openScenario } from "../actions/scenarios.js";
import { byId, element, linkButton, setChildren, svgElement, table } from "../dom.js";
import { formatEfficiency, formatHourlyOutput, formatNumber, formatTime } from "../format.js";
import { sum, timeUnitsPerHour, usesEquipment } from "../model/lines.js";
import { state, updateState, watchTab } from "../state.js";

// The size of a load profile in pixels, and the height of the tallest bar in any of them.
const PROFILE = { width: 120, height: 44, maxBarHeight: 42 };
const MAX_BARS_WITH_GAPS = 40;
const BAR_SHARE_WITH_GAP = 0.85;

/** Draw a balance's loads as small bars, heaviest first, with a line at the cycle time. `maxTime` sets the scale. */
function drawLoadProfile(balance, maxTime) {
  const { width, height, maxBarHeight } = PROFILE;
  const loads = balance.metrics.sorted_loads;
  const barSpacing = width / loads.length;
  const barWidth = loads.length > MAX_BARS_WITH_GAPS ? barSpacing : barSpacing * BAR_SHARE_WITH_GAP;
  const yOf = (time) => height - (maxBarHeight * time) / maxTime;
  const bars = loads.map((load, index) =>
    svgElement("rect", { x: index * barSpacing, y: yOf(load), width: barWidth, height: height - yOf(load) }),
  );
  const cycleTimeLine = svgElement("path", { d: `M0 ${yOf(balance.cycle_time)}H${width}` });
  return svgElement("svg", { class: "profile", width, height, "aria-hidden": true }, bars, cycleTimeLine);
}

/** Return the table's rows, one for each figure that applies to this line: a title, and a cell for each balance. */
function comparisonRows(line, balances) {
  const rows = [];
  function addRow(title, cellOf) {
    rows.push([title, ...balances.map(cellOf)]);
  }

  const longestTimes = balances.map((balance) => Math.max(balance.cycle_time, balance.metrics.sorted_loads[0]));
  const maxTime = Math.max(...longestTimes) || 1;
  addRow("Loads", (balance) => drawLoadProfile(balance, maxTime));
  addRow("Revision", ({ revision }) => revision ?? "–");
  addRow("People", ({ metrics }) => metrics.operators);
  addRow("Stations", ({ metrics }) => metrics.stations);
  addRow("Cycle time", (balance) => formatTime(line, balance.cycle_time));
  addRow("Longest cycle", ({ metrics }) => formatTime(line, metrics.max_load));
  if (timeUnitsPerHour(line)) {
    addRow("Most an hour", ({ metrics }) => formatHourlyOutput(line, metrics.max_load));
  }
  addRow("Efficiency", formatEfficiency);
  addRow("Smoothness index", ({ metrics }) => formatNumber(metrics.smoothness_index));
  if (line.models.length) {
    addRow("Heaviest product", ({ metrics }) => formatTime(line, metrics.peak_load));
  }
  if (usesEquipment(line)) {
    addRow("Machines", ({ metrics }) => sum(Object.values(metrics.equipment)));
  }
  addRow("Broken rules", ({ violations }) => violations.length);
  return rows;
}

/** Draw a column's heading. A stored scenario's name opens it, and has a button beside it that hides it. */
function drawHeading(scenario) {
  if (!scenario.line_id || scenario.isLive) {
    return scenario.name;
  }
  const hide = () => updateState({ hiddenScenarios: [...state.hiddenScenarios, scenario.id] });
  const openButton = linkButton(scenario.name, () => openScenario(scenario));
  const hideButton = linkButton("×", hide, { ariaLabel: `Hide ${scenario.name}` });
  return element("span", {}, openButton, " ", hideButton);
}

/** Return the balances to compare: today's, the scenarios, and the one on the board unless it is among those. */
function balancesToCompare({ line, lineId, balance, origin }, scenarios, today) {
  const revision = lineId ? line.revision : null;
  const balances = [...scenarios];
  if (today) {
    balances.unshift({ ...today, name: "Today", isLive: true, revision });
  }
  const isBoardListed = origin?.kind === "today" || scenarios.some(({ id }) => id === balance?.id);
  if (balance && !isBoardListed) {
    balances.push({ ...balance, name: "On the board", isLive: true, revision });
  }
  return balances;
}

/** Draw the table, with a column of titles and then a column for each balance. */
function drawComparison(line, balances) {
  const balanceColumns = balances.map((_, index) => index + 1);
  return table(["", ...balances.map(drawHeading)], comparisonRows(line, balances), balanceColumns);
}

/** Show the comparison without the scenarios that the user has hidden, and offer to bring those back. */
function showScenarios(doc, scenarios, hiddenIds, today) {
  const visibleScenarios = scenarios.filter(({ id }) => !hiddenIds.includes(id));
  const balances = balancesToCompare(doc, visibleScenarios, today);
  byId("scenario-hint").hidden = visibleScenarios.length > 0;
  setChildren(byId("scenario-table"), balances.length > 0 && drawComparison(doc.line, balances));
  byId("show-hidden").hidden = visibleScenarios.length === scenarios.length;
}

watchTab(
  "scenarios",
  ({ doc, scenarios, hiddenScenarios, today }) => [doc, scenarios, hiddenScenarios, today],
  showScenarios,
);

byId("show-hidden").onclick = () => updateState({ hiddenScenarios: [] });
