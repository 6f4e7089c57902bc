// The user's edits to the line and its balance. Each is one step that can be undone.
//
// An edit changes only the page's state. checks.js has the service check it, and revisions.js stores it on request.
import {
  carryOverToLine,
  currentNumberOf,
  stationOf,
  withPersonAssigned,
  withStationCount,
  withTaskMoved,
} from "../model/balances.js";
import { isPinned, tasksById, withTaskChanged } from "../model/lines.js";
import { commitDocument, state, updateState } from "../state.js";

// All edits share this one object, so that a watcher of the origin does not run again after each of them.
const EDITED_ORIGIN = { kind: "edited" };

/**
 * Replace the line with an edited one, and carry the balance on the board over to it.
 *
 * `newIds` maps the old id of each renamed task to its new one. `isBoardEdit` marks an edit made on the board, such as
 * a pin, which leaves the schedules' times valid and makes the balance the user's own. After any other edit, a board
 * that was empty or showed the line as it runs today shows the tasks' current stations.
 */
export function editLine(line, { newIds = new Map(), isBoardEdit = false } = {}) {
  const { balance, origin } = state.doc;
  const showsToday = (!balance || origin.kind === "today") && !isBoardEdit;
  commitDocument({
    line,
    lineId: null,
    balance: balance ? carryOverToLine(line, balance, newIds, isBoardEdit) : null,
    origin: showsToday ? { kind: "today" } : EDITED_ORIGIN,
  });
}

/** Say whether there is a balance that may be edited. A running job's may not, as its next one would undo the edit. */
export function isBalanceEditable({ doc, job }) {
  if (!doc.balance) {
    return false;
  }
  const isFromRunningJob = doc.origin.kind === "job" && job && !job.finished_at;
  return !isFromRunningJob;
}

function commitEditedBalance(balance, stateChanges) {
  commitDocument({ balance, origin: EDITED_ORIGIN }, stateChanges);
}

/**
 * Move a task to a station and select it. In a multi-manned station, `slot` may name the operator who takes it.
 * Nothing happens if there is no such station, or if the task is there already and no slot is named.
 */
export function moveTask(taskId, stationNumber, slot) {
  const { line, balance } = state.doc;
  if (!balance.stations[stationNumber - 1]) {
    return;
  }
  if (!slot && stationOf(balance, taskId)?.number === stationNumber) {
    return;
  }
  commitEditedBalance(withTaskMoved(line, balance, taskId, stationNumber, slot), { chosen: taskId });
}

/** Add an empty station at the end of the line. */
export function addStation() {
  const { balance } = state.doc;
  commitEditedBalance(withStationCount(balance, balance.stations.length + 1));
}

/** Remove the line's last station. */
export function removeLastStation() {
  const { balance } = state.doc;
  commitEditedBalance(withStationCount(balance, balance.stations.length - 1));
}

/** Put a person of the roster at a station. If they had another station, the two people swap. */
export function assignPerson(stationNumber, name) {
  commitEditedBalance(withPersonAssigned(state.doc.balance, stationNumber, name));
}

/** Return the stations that a task was allowed before it was pinned, as far as the undo history shows. */
function allowedStationsBeforePin(taskId) {
  const earlierVersions = state.past.map((doc) => tasksById(doc.line).get(taskId));
  const lastUnpinned = earlierVersions.findLast((task) => task && !isPinned(task));
  return lastUnpinned?.allowed_stations;
}

/**
 * Pin a task to its station, or unpin it and give back the stations that it was allowed before.
 * A pin names a station by today's number, so nothing happens to a task that is unplaced or at an inserted station.
 */
export function togglePin(taskId) {
  const { line, balance } = state.doc;
  const station = stationOf(balance, taskId);
  const stationNumber = station ? currentNumberOf(balance, station) : null;
  if (!stationNumber) {
    return;
  }
  const task = tasksById(line).get(taskId);
  const allowedStations = isPinned(task) ? allowedStationsBeforePin(taskId) : [stationNumber];
  editLine(withTaskChanged(line, taskId, { allowed_stations: allowedStations }), { isBoardEdit: true });
  updateState({ chosen: taskId });
}
