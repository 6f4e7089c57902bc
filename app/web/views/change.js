// The balance on the board against the line as it runs today.
import { byId, fill, table } from "../dom.js";
import { counted, efficiency, joined, number } from "../format.js";
import { hasSchedule, movesOf } from "../model/balances.js";
import { watchTab } from "../state.js";
import { gantt } from "./gantt.js";
import { painter } from "./painter.js";
import { stacks } from "./stacks.js";

const MOST_MOVES_LISTED = 300;
const FIGURES = {
  Stations: ({ metrics }) => metrics.stations,
  People: ({ metrics }) => metrics.operators,
  "Longest cycle": ({ metrics }) => number(metrics.max_load),
  Efficiency: efficiency,
  "Broken rules": ({ violations }) => violations.length,
};

const drawToday = (line, today, caps) => {
  const isWhole = today.stations.every(({ tasks }) => tasks.every((id) => line.tasks.some((task) => task.id === id)));
  const paint = isWhole && painter(line, today, {}, false);
  fill(byId("today"), paint && (hasSchedule(today) ? gantt(paint, caps) : stacks(paint)));
};

watchTab(
  "balance",
  ({ doc, today }) => [doc, today],
  ({ line, balance, caps, origin }, today) => {
    byId("change").hidden = !today || !balance || origin.kind === "today";
    if (byId("change").hidden || balance.isStale) return;
    const moves = movesOf(line, balance),
      moved = moves
        .slice(0, MOST_MOVES_LISTED)
        .map(({ task, station }) => [joined(task.id, task.name), task.current_station, station.number]);
    fill(
      byId("differences"),
      table(
        ["", "Today", "After"],
        Object.entries(FIGURES).map(([title, of]) => [title, of(today), of(balance)]),
        [1, 2],
      ),
    );
    fill(byId("moves"), table([`${counted(moves.length, "task")} to move`, "From", "To"], moved, [1, 2]));
    const details = byId("today").parentElement;
    details.ontoggle = () => details.open && drawToday(line, today, caps);
    details.ontoggle();
  },
);
