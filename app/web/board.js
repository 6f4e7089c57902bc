// A balance drawn as stacks of tasks. Long lines wrap into rows.
import { atLeast, element, number, planningTime, timeIn } from "./dom.js";

export const isPinned = (task) => task.allowed_stations?.length === 1;

export function drawBoard(board, line, balance, { isEditable = false, chosen = null } = {}) {
  const tasks = new Map(line.tasks.map((task) => [task.id, task]));
  const people = new Map(line.roster.map((person) => [person.name, person]));
  const count = balance.stations.length;
  const [width, height] = count <= 14 ? [70, 340] : count <= 60 ? [50, 200] : [40, 110];
  const highest = Math.max(balance.cycle_time, balance.metrics.peak_load, balance.metrics.max_load) || 1;
  const broken = new Set(
    balance.violations.filter((rule) => !/^(cycle|peak)_time$/.test(rule.code)).flatMap((rule) => rule.tasks),
  );
  const marks = new Set();

  function block(id, station, place, copies) {
    const task = tasks.get(id),
      person = people.get(station.operator),
      time =
        person && Object.hasOwn(person.times, id) ? person.times[id] : planningTime(line, task) / (person?.pace ?? 1),
      pixels = (height * time) / highest / copies;
    const moved = task.current_station && task.current_station !== station.number;
    const kinds = [moved && "moved", broken.has(id) && "broken", isPinned(task) && "pinned"].filter(Boolean);
    for (const kind of kinds) marks.add(kind);
    const title = `${id} ${task.name ?? ""}, ${timeIn(line, time)}, station ${station.number}`;
    const node = element(
      "div",
      { className: ["task", ...kinds, id === chosen ? "chosen" : ""].join(" "), title },
      pixels >= 11 && element("b", {}, station.return_tasks?.includes(id) ? `↩ ${id}` : id),
      pixels >= 27 && count <= 14 && element("span", {}, task.name ?? number(time)),
      pixels >= 42 && count <= 14 && task.name && element("span", {}, number(time)),
    );
    node.style.height = `${pixels}px`;
    node.dataset.task = id;
    if (isEditable)
      Object.assign(node, {
        draggable: true,
        role: "button",
        ariaLabel: title,
        tabIndex: id === chosen || !place ? 0 : -1,
      });
    return node;
  }

  // Operators who work at once stand side by side, each task at its time, so a gap is a wait.
  function lanes(station) {
    return station.schedule.flatMap((operator, lane) =>
      operator.tasks.map((step, place) => {
        const node = block(step.id, station, place, 1),
          [seat, seats] = operator.side ? [Number(operator.side === "right"), 2] : [lane, station.operators];
        node.classList.add("timed");
        node.style.bottom = `${(height * step.start) / highest}px`;
        node.style.left = `${5 + (90 * seat) / seats}%`;
        node.style.width = `${90 / seats - 1}%`;
        return node;
      }),
    );
  }

  function column(station) {
    const stack = element(
      "div",
      { className: "stack" },
      station.schedule
        ? lanes(station)
        : station.tasks.map((id, place) => block(id, station, place, station.operators || 1)),
    );
    if (station.model_loads && !station.schedule) {
      const loads = Object.entries(station.model_loads);
      const peak = element("i", {
        className: "peak",
        title: loads.map(([name, load]) => `${name}: ${atLeast(load)}`).join(", "),
      });
      peak.style.bottom = `${(height * Math.max(...loads.map(([, load]) => load))) / highest / (station.operators || 1)}px`;
      stack.append(peak);
      marks.add("heaviest");
    }
    const node = element(
      "div",
      { className: station.cycle > balance.cycle_time ? "station over" : "station" },
      stack,
      element("b", {}, count <= 10 ? (station.name ?? `Station ${station.number}`) : station.number),
      element("span", { className: "load" }, atLeast(station.cycle)),
      station.operators > 1 &&
        element("span", {}, station.schedule ? `${station.operators} at once` : `× ${station.operators}`),
      station.operator && element("span", {}, station.operator),
      station.overrun_probability >= 0.0005 &&
        count <= 14 &&
        element("span", {}, `risk ${(100 * station.overrun_probability).toFixed(1)}%`),
    );
    node.dataset.station = station.number;
    return node;
  }

  const columns = balance.stations.map(column);
  const meanings = {
    moved: "moved from today",
    broken: "breaks a rule",
    pinned: "pinned",
    heaviest: "heaviest product",
  };
  const legend = element(
    "p",
    { className: "legend" },
    element("span", { className: "cycle" }, `cycle time ${timeIn(line, balance.cycle_time)}`),
    [...marks].map((mark) => element("span", { className: mark }, meanings[mark])),
  );
  board.style.cssText = `--width: ${width}px; --height: ${height}px; --cycle: ${(100 * balance.cycle_time) / highest}%`;
  board.replaceChildren(legend, element("div", { className: "stations" }, columns));
}
