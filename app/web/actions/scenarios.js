// Scenarios, which are balances with a name; the study behind the curve; and what is handed over.
import { download, follow, get, post } from "../api.js";
import { capsShownBy } from "../model/balances.js";
import { capsOf, goalOf, isStaffed, requestOf } from "../model/goals.js";
import { inBackground, reporting, state, update, watch } from "../state.js";
import { saveBalance, saveLine } from "./edits.js";
import { showStored, storedLine } from "./jobs.js";

const MOST_REVISIONS = 12;
const MOST_SECONDS_A_POINT = 3;
const MOST_POINTS = 24;
let following = new AbortController();

// Those of this line's latest revisions, whoever stored them.
async function listScenarios() {
  const { saved, doc } = state,
    reference = doc.line?.external_id;
  const kin = reference
    ? (await get(`lines?external_id=${encodeURIComponent(reference)}&limit=${MOST_REVISIONS}`)).items
    : [];
  const revisions = new Map([...saved.slice(0, MOST_REVISIONS), ...kin].map(({ id, revision }) => [id, revision]));
  const pages = await Promise.all([...revisions.keys()].map((id) => get(`balances?line_id=${id}&limit=500`)));
  const named = pages.flatMap((page) => page.items).filter((balance) => balance.name);
  const scenarios = named.map((one) => ({ ...one, revision: revisions.get(one.line_id) }));
  if (state.saved === saved) update({ scenarios: scenarios.sort((one, other) => (one.id < other.id ? -1 : 1)) });
}

export const keepScenario = reporting(async (name) => {
  await saveBalance(name);
  await listScenarios();
});

export const openScenario = reporting(async ({ id, name, line_id: lineId, job_id: jobId }) => {
  const balance = await get(`balances/${id}`),
    stored = await storedLine(lineId);
  const request = jobId ? (await get(`jobs/${jobId}`)).request : capsShownBy(balance);
  const caps = { ...capsOf(request), cycle_time: balance.cycle_time || undefined };
  showStored({ ...stored, balance, caps, origin: { kind: "scenario", name } }, { goal: goalOf(request, stored.line) });
});

// The shortest cycle for each headcount, on the kind of line that the goal has.
export const drawCurve = reporting(async (fewest, most) => {
  const { goal, doc } = state,
    request = requestOf({ ...goal, objective: "min_cycle_time", stations: "", operators: "" }, doc.line);
  const step = Math.ceil((most - fewest + 1) / MOST_POINTS),
    counts = Array.from({ length: Math.ceil((most - fewest) / step) + 1 }, (_, place) =>
      Math.min(most, fewest + place * step),
    );
  const body = {
    ...request,
    line_id: await saveLine(),
    time_limit: Math.min(request.time_limit, MOST_SECONDS_A_POINT),
  };
  const variants = counts.map((count) => ({ [isStaffed(goal, doc.line) ? "operators" : "stations"]: count }));
  // Pins or crews may rule out the lowest counts. The curve then starts after them.
  const study = await post("studies", { ...body, variants }).catch((error) => {
    const refused = new Set(error.errors?.map(({ pointer }) => pointer?.match(/^\/variants\/(\d+)/)?.[1]));
    const possible = variants.filter((_, place) => !refused.has(String(place)));
    if (!possible.length || possible.length === variants.length) throw error;
    return post("studies", { ...body, variants: possible });
  });
  update({ study, studyId: study.id });
});

export const stopCurve = reporting(() => post(`studies/${state.studyId}/stop`));

export const handOver = reporting(async (format) => {
  const tab = format === "html" ? window.open() : null; // later, it would be blocked as a pop-up
  try {
    await download(`balances/${await saveBalance()}/export?format=${format}&headers=words`, tab);
  } catch (error) {
    tab?.close();
    throw error;
  }
});

watch(
  ({ saved, tab }) => [saved, tab === "scenarios"],
  inBackground((saved) => saved.length && listScenarios()),
);

watch(
  ({ studyId }) => [studyId],
  inBackground(async (id) => {
    following.abort();
    following = new AbortController();
    for await (const study of id ? follow(`studies/${id}?view=summary`, following.signal) : [])
      if (state.studyId === id) update({ study });
  }),
);
