// Operators who work at once: a lane for each, with every task at its time, so that a gap is a wait.
import { classes, element } from "../dom.js";
import { atLeast } from "../format.js";
import { stationTitle } from "./painter.js";

// Each with the seat by which a task is moved to it. One that is free can be dropped on too.
export function seatsOf({ schedule }, { layout, max_operators: most }) {
  if (layout === "two_sided")
    return ["left", "right"].map((side) => ({
      tasks: [],
      ...schedule.find((one) => one.side === side),
      seat: side,
      title: side,
    }));
  const team = schedule.length < (most ?? 2) ? [...schedule, { tasks: [] }] : schedule;
  return team.map((operator, place) => ({ ...operator, seat: String(place), title: `operator ${place + 1}` }));
}

export function gantt(paint, caps) {
  const { balance, tasks } = paint,
    highest = Math.max(balance.cycle_time, ...balance.stations.map(({ cycle }) => cycle)) || 1;
  const share = (time) => `${(100 * time) / highest}%`;
  const span = (start, end) => `left: ${share(start)}; width: ${share(end - start)}`;

  function steps(station, own) {
    return own.map(({ id, start, end }, place) => {
      const node = paint.block(id, station, element("b", {}, id), element("span", {}, tasks.get(id).name)),
        free = own[place - 1]?.end ?? 0;
      node.style.cssText += span(start, end);
      return [
        start > free &&
          element("i", { className: "wait", style: span(free, start), title: `Waits ${atLeast(start - free)}` }),
        node,
      ];
    });
  }

  const lane = (station, { seat, title, tasks: own }) =>
    element(
      "div",
      { className: classes("lane", !own.length && "free"), dataset: { seat } },
      element("span", {}, title),
      element("div", { className: "track" }, steps(station, own)),
    );
  const row = (station) =>
    element(
      "div",
      {
        className: classes("station", station.cycle > balance.cycle_time && "over"),
        dataset: { station: station.number },
      },
      element(
        "div",
        { className: "title" },
        element("b", {}, stationTitle(station)),
        element("span", { className: "load" }, atLeast(station.cycle)),
      ),
      element(
        "div",
        {},
        seatsOf(station, caps).map((seat) => lane(station, seat)),
      ),
    );
  const box = paint.each("gantt", row, caps, highest);
  box.style.cssText = `--cycle: ${share(balance.cycle_time)}`;
  return [box];
}
