// Keeps, lists and opens scenarios, and exports the balance on the board. A scenario is a stored balance with a name.
import { download, fetchJson } from "../api.js";
import { inferRequest } from "../model/balances.js";
import { capsOf, goalOf } from "../model/goals.js";
import { backgroundAction, state, updateState, userAction, watch } from "../state.js";
import { loadStoredLine, showStoredBalance } from "./jobs.js";
import { fetchRevisions, saveBalance } from "./revisions.js";

const MAX_REVISIONS = 12;

/** Load the scenarios of the line's latest revisions, whoever stored them, each with its `revision` label. */
async function loadScenarios() {
  const { saved, doc } = state;
  const storedLines = await fetchRevisions(doc.line?.external_id, MAX_REVISIONS);
  const revisions = [...saved.slice(0, MAX_REVISIONS), ...storedLines];
  const labelsByLineId = new Map(revisions.map(({ id, revision }) => [id, revision]));
  const lineIds = [...labelsByLineId.keys()];
  const pages = await Promise.all(lineIds.map((id) => fetchJson(`balances?line_id=${id}&limit=500`)));
  if (state.saved !== saved) {
    return;
  }

  const namedBalances = pages.flatMap((page) => page.items).filter((balance) => balance.name);
  const scenarios = namedBalances.map((balance) => ({ ...balance, revision: labelsByLineId.get(balance.line_id) }));
  scenarios.sort((first, second) => (first.id < second.id ? -1 : 1));
  updateState({ scenarios });
}

/** Store the balance on the board as a scenario with this name. */
export const keepScenario = userAction(async (name) => {
  await saveBalance(name);
  await loadScenarios();
});

/** Return the request of the job that found this balance. Without a job, infer the request from the balance. */
async function requestBehind(balance, jobId) {
  if (!jobId) {
    return inferRequest(balance);
  }
  const job = await fetchJson(`jobs/${jobId}`);
  return job.request;
}

/** Put a scenario on the board, with its revision of the line and with its request in the goal's form. */
export const openScenario = userAction(async (scenario) => {
  const balance = await fetchJson(`balances/${scenario.id}`);
  const { line, lineId } = await loadStoredLine(scenario.line_id);
  const request = await requestBehind(balance, scenario.job_id);
  const caps = { ...capsOf(request), cycle_time: balance.cycle_time || undefined };
  const origin = { kind: "scenario", name: scenario.name };
  showStoredBalance({ line, lineId, balance, caps, origin }, { goal: goalOf(request, line) });
});

/** Store the balance on the board and download it in this format. The printable report opens in a new browser tab. */
export const exportBalance = userAction(async (format) => {
  // The tab must be opened during the user's click. After a wait, the browser would block it as a pop-up.
  const browserTab = format === "html" ? window.open() : null;
  try {
    const balanceId = await saveBalance();
    await download(`balances/${balanceId}/export?format=${format}&headers=words`, browserTab);
  } catch (error) {
    browserTab?.close();
    throw error;
  }
});

// Someone else may have stored a scenario, so they are also loaded again when the user turns to or from their tab.
watch(
  ({ saved, tab }) => [saved, tab === "scenarios"],
  backgroundAction(async (saved) => {
    if (saved.length) {
      await loadScenarios();
    }
  }),
);
