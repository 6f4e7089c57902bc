// Runs the study behind the headcount curve, which has one job for each headcount to find its shortest cycle time.
import { pollUntilFinished, postJson } from "../api.js";
import { countsPeople, requestOf } from "../model/goals.js";
import { backgroundAction, state, updateState, userAction, watch } from "../state.js";
import { saveLine } from "./revisions.js";

const MAX_SECONDS_PER_JOB = 3;
const MAX_STEPS = 24;

let polling = new AbortController();

/** Return headcounts from `min` to `max`, both included, in steps that are wide enough to keep the study small. */
function headcountsBetween(min, max) {
  const step = Math.ceil((max - min + 1) / MAX_STEPS);
  const stepCount = Math.ceil((max - min) / step);
  return Array.from({ length: stepCount + 1 }, (_, index) => Math.min(max, min + index * step));
}

/** Return the variants that none of the service's errors points to. */
function acceptedVariants(variants, errors) {
  const variantIndexOf = ({ pointer }) => pointer?.match(/^\/variants\/(\d+)/)?.[1];
  const refusedIndexes = new Set(errors?.map(variantIndexOf));
  return variants.filter((_, index) => !refusedIndexes.has(String(index)));
}

/**
 * Submit a study and return it. If the service refuses only some variants, submit it again without them.
 * Pins or crews may rule out the lowest headcounts, and the curve then starts after those.
 */
async function submitStudy(request, variants) {
  try {
    return await postJson("studies", { ...request, variants });
  } catch (error) {
    const accepted = acceptedVariants(variants, error.errors);
    if (!accepted.length || accepted.length === variants.length) {
      throw error;
    }
    return postJson("studies", { ...request, variants: accepted });
  }
}

/** Start a study of the shortest cycle time for each headcount in this range, on the goal's kind of line. */
export const startStudy = userAction(async (minHeadcount, maxHeadcount) => {
  const { goal } = state;
  const { line } = state.doc;
  const request = requestOf({ ...goal, objective: "min_cycle_time", stations: "", operators: "" }, line);
  request.time_limit = Math.min(request.time_limit, MAX_SECONDS_PER_JOB);
  request.line_id = await saveLine();
  const countField = countsPeople(goal, line) ? "operators" : "stations";
  const variants = headcountsBetween(minHeadcount, maxHeadcount).map((count) => ({ [countField]: count }));
  const study = await submitStudy(request, variants);
  updateState({ study, studyId: study.id });
});

/** Stop the current study's unfinished jobs. */
export const stopStudy = userAction(() => postJson(`studies/${state.studyId}/stop`));

/** Follow this study in place of any other, and keep `state.study` up to date until it finishes. */
async function followStudy(studyId) {
  polling.abort();
  polling = new AbortController();
  if (!studyId) {
    return;
  }
  for await (const study of pollUntilFinished(`studies/${studyId}?view=summary`, polling.signal)) {
    if (state.studyId === studyId) {
      updateState({ study });
    }
  }
}

watch(({ studyId }) => [studyId], backgroundAction(followStudy));
