// The goal's form. It shows only the fields that the goal and the line give a meaning.
import { solve } from "../actions/jobs.js";
import { button, byId, element, fill } from "../dom.js";
import { counted, joined, number, people, timeIn, withUnit } from "../format.js";
import { fieldsFor, isAtOnce, isStaffed, NEEDS, requestOf, taktOf } from "../model/goals.js";
import { factsOf, namesUnder, unitsAnHour } from "../model/lines.js";
import { state, update, watch } from "../state.js";

const MOST_COPIES = 20;
const LAYOUTS = { u: "U-line", two_sided: "two-sided" };
const form = byId("goal");
const setGoal = (changes) => update({ goal: { ...state.goal, ...changes } });

function showFields(goal, line) {
  const fields = fieldsFor(goal, line),
    { takt, count } = NEEDS[goal.objective],
    staffed = isStaffed(goal, line);
  const required = {
    ...Object.fromEntries(["cycle_time", "units"].map((name) => [name, takt === "required"])),
    shift: goal.units !== "",
    stations: count === "required" && !staffed,
  };
  for (const input of form.querySelectorAll("[data-optional] input")) {
    input.disabled = input.closest("label").hidden = !fields.has(input.name);
    input.required = Boolean(required[input.name]);
  }
  const offered = {
    rebalance: factsOf(line).stationsToday,
    mixed_model: line.models.length && !staffed,
    smoothness: !staffed,
  };
  for (const [name, isOffered] of Object.entries(offered))
    form.querySelector(`[value=${name}]`).closest("label").hidden = !isOffered && goal.objective !== name;
  byId("by-demand").hidden = !takt;
  byId("by-demand").textContent = goal.by_demand ? "Give a cycle time instead" : "Work it out from demand";
  for (const label of form.querySelectorAll("[data-timed]")) label.textContent = withUnit(label.dataset.timed, line);
  byId("shift-title").textContent = unitsAnHour(line) ? "Shift (hours)" : withUnit("Shift", line);
  byId("kind").textContent = joined(LAYOUTS[goal.layout], fields.has("copies") && goal.copies > 1 && "parallel");
}

function showHint(goal, line) {
  const request = requestOf(goal, line),
    takt = taktOf(request),
    { work, longest } = factsOf(line);
  const copies = Math.ceil(longest / takt),
    isTooLong = takt > 0 && copies > (request.parallel?.max ?? 1) && !line.roster.length;
  const canCopy = isTooLong && copies <= MOST_COPIES && !isAtOnce(goal, line);
  const allow = () =>
    setGoal({ copies: String(copies), objective: goal.objective === "rebalance" ? "rebalance" : "min_stations" });
  byId("takt").textContent =
    takt > 0
      ? `A takt of ${number(takt)} ${line.time_unit ?? ""} needs at least ${people(Math.ceil(work / takt - 1e-9))}.`
      : "";
  byId("takt").hidden = !(takt > 0) || line.roster.length > 0;
  byId("long-task").hidden = !isTooLong;
  fill(
    byId("long-task"),
    element("p", {}, `The longest task takes ${timeIn(line, longest)}, which is more than the takt.`),
    canCopy && button(`Allow up to ${counted(copies, "parallel station")}`, allow),
  );
}

watch(
  ({ doc }) => [doc.line && JSON.stringify(namesUnder(doc.line, "uses"))],
  (names) => {
    const field = (name) =>
      element(
        "label",
        {},
        `Most ${name} a station`,
        element("input", { name: `limit ${name}`, type: "number", step: "any", min: 0, placeholder: "any" }),
      );
    fill(byId("limits"), JSON.parse(names ?? "[]").map(field));
  },
);

watch(
  ({ goal, doc }) => [goal, doc.line],
  (goal, line) => {
    byId("goal-fields").disabled = !line?.tasks.length;
    if (!line) return;
    for (const input of form.querySelectorAll("[name]")) {
      if (input.type === "radio") input.checked = input.value === goal.objective;
      else if (input.type === "checkbox") input.checked = goal[input.name];
      else if (input.value !== (goal[input.name] ?? "")) input.value = goal[input.name] ?? "";
    }
    showFields(goal, line);
    showHint(goal, line);
  },
);

form.oninput = ({ target }) => setGoal({ [target.name]: target.type === "checkbox" ? target.checked : target.value });
form.addEventListener("invalid", ({ target }) => target.closest("details")?.setAttribute("open", ""), true);
form.onsubmit = async (event) => {
  event.preventDefault();
  await solve();
  // On a narrow screen the answer is far below the button.
  if (!state.problem && byId("line").getBoundingClientRect().top > innerHeight / 2) byId("line").scrollIntoView();
};
byId("by-demand").onclick = () => setGoal({ by_demand: !state.goal.by_demand });
