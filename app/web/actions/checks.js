// Has the service check the line and score the balance in the background after each change. Nothing is stored.
//
// Each check first lets the browser paint the change. The user may go on editing while it waits for that or for the
// service, so after each wait it gives up if its subject is no longer the one on the page.
import { postJson } from "../api.js";
import { painted } from "../dom.js";
import { proposalOf } from "../model/balances.js";
import { capsOf, requestOf } from "../model/goals.js";
import { summaryOf } from "../model/lines.js";
import { amendDocument, backgroundAction, state, updateState, watch } from "../state.js";

/** Reword an error that begins like "roster.0." to name the row. The service counts from 0, and tables from 1. */
function withRowNumber(error) {
  const nameRow = (_, listName, index) => `row ${Number(index) + 1} of the ${listName}: `;
  return { ...error, detail: error.detail.replace(/^(\w+)\.(\d+)\./, nameRow) };
}

/**
 * Post something to be checked, and return the service's answer, or { errors } if the service refuses it.
 * A refusal is not thrown, because the views show each error where it arises. A key that may not post gets no errors.
 */
async function postForCheck(path, body) {
  try {
    return await postJson(path, body);
  } catch (error) {
    if (error.status === 422) {
      return { errors: error.errors.map(withRowNumber) };
    }
    if (error.status === 403) {
      return { errors: [] };
    }
    throw error;
  }
}

/** Have the service score a proposal for the page's line. With no assignment, it scores the current stations. */
function scoreProposal(proposal) {
  const { line, lineId } = state.doc;
  const lineFields = lineId ? { line_id: lineId } : { line };
  return postForCheck("balances?store=false", { ...proposal, ...lineFields });
}

/** Put the line's errors and warnings in `state.check`. A line without tasks has none. */
async function checkLine(line, layout) {
  await painted();
  if (state.doc.line !== line) {
    return;
  }
  const answer = line?.tasks.length ? await postForCheck(`lines/check?layout=${layout}`, line) : {};
  if (state.doc.line !== line || state.goal?.layout !== layout) {
    return;
  }
  const { warnings = [], errors = [] } = answer;
  updateState({ check: { line, warnings, errors } });
}

/** Replace an edited balance's estimates with the service's score, or note the errors that prevent a score. */
async function scoreEditedBalance(balance) {
  await painted();
  if (state.doc.balance !== balance) {
    return;
  }
  const needsScore = balance?.isStale && !balance.faults;
  // The line as it runs today is left to `scoreToday`.
  if (!needsScore || state.doc.origin.kind === "today") {
    return;
  }
  const scored = await scoreProposal(proposalOf(balance, state.doc.caps));
  if (state.doc.balance !== balance) {
    return;
  }
  amendDocument({ balance: scored.errors ? { ...balance, faults: scored.errors } : scored });
}

/**
 * Return the caps that today's line is checked against, as JSON, so that they can be compared by value.
 * While the board shows today's line, they follow the goal's form, so that a new takt shows at once what it breaks.
 */
function todaysCapsJson({ goal, doc }) {
  if (!doc.line) {
    return null;
  }
  const caps = doc.origin?.kind === "today" ? capsOf(requestOf(goal, doc.line)) : doc.caps;
  return JSON.stringify(caps);
}

/** Put the scored balance of today's line on the board. If it could not be scored, mark the board with the errors. */
function showTodayOnBoard(today, caps) {
  if (!today.errors) {
    amendDocument({ balance: today, caps });
    return;
  }
  const { balance } = state.doc;
  amendDocument({ balance: balance ? { ...balance, faults: today.errors } : null });
}

/** Score the tasks' current stations as `state.today`, and update the board if that is what it shows. */
async function scoreToday(line, origin, capsJson) {
  const isOnBoard = origin?.kind === "today";
  const isRunningLine = line && summaryOf(line).currentStationCount;
  if (!isRunningLine) {
    if (isOnBoard) {
      amendDocument({ balance: null, origin: null });
    }
    updateState({ today: null });
    return;
  }
  await painted();
  if (state.doc.line !== line) {
    return;
  }
  const caps = JSON.parse(capsJson);
  const today = await scoreProposal(caps);
  if (state.doc.line !== line || state.doc.origin !== origin || todaysCapsJson(state) !== capsJson) {
    return;
  }
  updateState({ today: today.errors ? null : today });
  if (isOnBoard) {
    showTodayOnBoard(today, caps);
  }
}

watch(({ doc, goal }) => [doc.line, goal?.layout], backgroundAction(checkLine));
watch(({ doc }) => [doc.balance], backgroundAction(scoreEditedBalance));
watch(({ doc, goal }) => [doc.line, doc.origin, todaysCapsJson({ goal, doc })], backgroundAction(scoreToday));
