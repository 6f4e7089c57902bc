// The "Before and after" section, which compares the balance on the board with the line as it runs today.
import { byId, setChildren, table } from "../dom.js";
import { formatCount, formatEfficiency, formatNumber, joinWithDots } from "../format.js";
import { isMultiManned, movesOf } from "../model/balances.js";
import { tasksById } from "../model/lines.js";
import { watchTab } from "../state.js";
import { drawGantt } from "./gantt.js";
import { Painter } from "./painter.js";
import { drawStacks } from "./stacks.js";

const MAX_LISTED_MOVES = 300;
const COMPARED_FIGURES = {
  Stations: ({ metrics }) => metrics.stations,
  People: ({ metrics }) => metrics.operators,
  "Longest cycle": ({ metrics }) => formatNumber(metrics.max_load),
  Efficiency: formatEfficiency,
  "Broken rules": ({ violations }) => violations.length,
};

/** Draw the table of the main figures, today and after the change. */
function drawFigures(today, balance) {
  const rows = Object.entries(COMPARED_FIGURES).map(([title, figureOf]) => [title, figureOf(today), figureOf(balance)]);
  return table(["", "Today", "After"], rows, [1, 2]);
}

/** Draw the table of the tasks that leave their current stations. */
function drawMoves(line, balance) {
  const moves = movesOf(line, balance);
  const listedMoves = moves.slice(0, MAX_LISTED_MOVES);
  const rows = listedMoves.map(({ task, station }) => [
    joinWithDots(task.id, task.name),
    task.current_station,
    station.number,
  ]);
  return table([`${formatCount(moves.length, "task")} to move`, "From", "To"], rows, [1, 2]);
}

/** Draw today's balance. Return null if it names a task that the line has lost, as it may until it is scored again. */
function drawToday(line, today, caps) {
  const tasks = tasksById(line);
  const hasOnlyKnownTasks = (station) => station.tasks.every((id) => tasks.has(id));
  if (!today.stations.every(hasOnlyKnownTasks)) {
    return null;
  }
  const painter = new Painter(line, today);
  return isMultiManned(today) ? drawGantt(painter, caps) : drawStacks(painter);
}

/** Show the comparison, if there are two balances to compare. While an edit awaits its score, the last one stays. */
function showComparison({ line, balance, caps, origin }, today) {
  const canCompare = today && balance && origin.kind !== "today";
  byId("change").hidden = !canCompare;
  if (!canCompare || balance.isStale) {
    return;
  }
  setChildren(byId("differences"), drawFigures(today, balance));
  setChildren(byId("moves"), drawMoves(line, balance));

  // Today's picture is folded away at first, and is drawn only while it is open.
  const details = byId("today").parentElement;
  function showTodayIfOpen() {
    if (details.open) {
      setChildren(byId("today"), drawToday(line, today, caps));
    }
  }
  details.ontoggle = showTodayIfOpen;
  showTodayIfOpen();
}

watchTab("balance", ({ doc, today }) => [doc, today], showComparison);
