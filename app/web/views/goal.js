// The goal's form, which shows only the fields that apply to the chosen objective and the line.
//
// `state.goal` holds the form's values by field name. model/goals.js describes them.
import { submitJob } from "../actions/jobs.js";
import { button, byId, element, setChildren } from "../dom.js";
import {
  formatCount,
  formatNumber,
  formatPeople,
  formatTime,
  joinWithDots,
  LAYOUT_LABELS,
  titleWithUnit,
} from "../format.js";
import { TOLERANCE } from "../model/balances.js";
import {
  allowsMultiManning,
  applicableFields,
  countsPeople,
  LIMIT_PREFIX,
  OBJECTIVE_INPUTS,
  requestOf,
  taktOf,
} from "../model/goals.js";
import { entryNames, summaryOf, timeUnitsPerHour } from "../model/lines.js";
import { state, updateState, watch } from "../state.js";

const MAX_PARALLEL_STATIONS = 20; // The service allows no more.

const form = byId("goal");

function changeGoal(changes) {
  updateState({ goal: { ...state.goal, ...changes } });
}

/** Put the goal's values in the form. A text that is already right is left alone, so that typing is not disturbed. */
function showValues(goal) {
  for (const input of form.querySelectorAll("[name]")) {
    const value = goal[input.name];
    if (input.type === "radio") {
      input.checked = input.value === value;
    } else if (input.type === "checkbox") {
      input.checked = value;
    } else if (input.value !== (value ?? "")) {
      input.value = value ?? "";
    }
  }
}

/** Show the optional fields whose names are in `fields`, hide the others, and mark those that must be filled in. */
function showOptionalFields(goal, line, fields) {
  const { takt, count } = OBJECTIVE_INPUTS[goal.objective];
  const isRequired = {
    cycle_time: takt === "required",
    units: takt === "required",
    shift: goal.units !== "",
    stations: count === "required" && !countsPeople(goal, line),
  };
  for (const input of form.querySelectorAll("[data-optional] input")) {
    const applies = fields.has(input.name);
    input.closest("label").hidden = !applies;
    input.disabled = !applies;
    input.required = Boolean(isRequired[input.name]);
  }
  byId("by-demand").hidden = !takt;
}

/** Hide the objectives that do not suit this kind of line, except the one that is chosen. */
function showObjectives(goal, line) {
  const hasSingleStations = !countsPeople(goal, line);
  const suitability = {
    rebalance: summaryOf(line).currentStationCount > 0,
    mixed_model: line.models.length > 0 && hasSingleStations,
    smoothness: hasSingleStations,
  };
  for (const [objective, isSuitable] of Object.entries(suitability)) {
    const label = form.querySelector(`[value=${objective}]`).closest("label");
    label.hidden = !isSuitable && goal.objective !== objective;
  }
}

/** Write the labels that depend on the goal or on the line's unit of time. */
function showLabels(goal, line, fields) {
  byId("by-demand").textContent = goal.by_demand ? "Give a cycle time instead" : "Work it out from demand";
  for (const label of form.querySelectorAll("[data-timed]")) {
    label.textContent = titleWithUnit(label.dataset.timed, line);
  }
  byId("shift-title").textContent = timeUnitsPerHour(line) ? "Shift (hours)" : titleWithUnit("Shift", line);
  const isParallel = fields.has("copies") && goal.copies > 1;
  byId("kind").textContent = joinWithDots(LAYOUT_LABELS[goal.layout], isParallel && "parallel");
}

/** Say how many people the takt needs at least. That bound does not hold for a roster, whose people differ in pace. */
function showTaktHint(line, takt) {
  const hint = byId("takt");
  const hasTakt = takt > 0;
  hint.hidden = !hasTakt || line.roster.length > 0;
  if (!hasTakt) {
    hint.textContent = "";
    return;
  }
  const minHeadcount = Math.ceil(summaryOf(line).totalTime / takt - TOLERANCE);
  const taktText = `${formatNumber(takt)} ${line.time_unit ?? ""}`;
  hint.textContent = `A takt of ${taktText} needs at least ${formatPeople(minHeadcount)}.`;
}

/** Warn if the longest task does not fit the takt, and offer enough parallel stations where they are possible. */
function showLongTaskNotice(goal, line, takt, allowedParallel) {
  const { longestTime } = summaryOf(line);
  const neededParallel = Math.ceil(longestTime / takt);
  const isTooLong = takt > 0 && neededParallel > allowedParallel && !line.roster.length;
  const canOfferParallel = isTooLong && neededParallel <= MAX_PARALLEL_STATIONS && !allowsMultiManning(goal, line);

  function allowParallel() {
    const objective = goal.objective === "rebalance" ? "rebalance" : "min_stations";
    changeGoal({ copies: String(neededParallel), objective });
  }

  byId("long-task").hidden = !isTooLong;
  setChildren(
    byId("long-task"),
    element("p", {}, `The longest task takes ${formatTime(line, longestTime)}, which is more than the takt.`),
    canOfferParallel && button(`Allow up to ${formatCount(neededParallel, "parallel station")}`, allowParallel),
  );
}

/** Bring the whole form up to date. It is disabled until the line has a task. */
function showGoal(goal, line) {
  byId("goal-fields").disabled = !line?.tasks.length;
  if (!line) {
    return;
  }
  const fields = applicableFields(goal, line);
  showValues(goal);
  showOptionalFields(goal, line, fields);
  showObjectives(goal, line);
  showLabels(goal, line, fields);

  const request = requestOf(goal, line);
  const takt = taktOf(request);
  showTaktHint(line, takt);
  showLongTaskNotice(goal, line, takt, request.parallel?.max ?? 1);
}

/** Return the names of the amounts that the tasks use, such as space, as JSON, which can be compared by value. */
function amountNamesJson(line) {
  return JSON.stringify(line ? entryNames(line, "uses") : []);
}

/** Show a field for a station's limit on each of the named amounts. */
function showLimitFields(namesJson) {
  const fields = JSON.parse(namesJson).map((name) => {
    const input = element("input", {
      name: LIMIT_PREFIX + name,
      type: "number",
      step: "any",
      min: 0,
      placeholder: "any",
    });
    return element("label", {}, `Most ${name} a station`, input);
  });
  setChildren(byId("limits"), fields);
}

/** Submit a job for the goal, and scroll to the answer if it lies far below the button, as on a narrow screen. */
async function handleSubmit(event) {
  event.preventDefault();
  await submitJob();
  if (state.problem) {
    return;
  }
  const isAnswerFarBelow = byId("line").getBoundingClientRect().top > innerHeight / 2;
  if (isAnswerFarBelow) {
    byId("line").scrollIntoView();
  }
}

// The limits' fields must exist before the goal's values are put in them.
watch(({ doc }) => [amountNamesJson(doc.line)], showLimitFields);
watch(({ goal, doc }) => [goal, doc.line], showGoal);

form.oninput = ({ target }) =>
  changeGoal({ [target.name]: target.type === "checkbox" ? target.checked : target.value });
form.onsubmit = handleSubmit;
// The browser cannot point out an invalid field that is folded away.
form.addEventListener("invalid", ({ target }) => target.closest("details")?.setAttribute("open", ""), {
  capture: true,
});
byId("by-demand").onclick = () => changeGoal({ by_demand: !state.goal.by_demand });
