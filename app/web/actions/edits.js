// Changing the line and its balance. The service checks each change and stores none, until it is asked to.
import { get, post } from "../api.js";
import { painted } from "../dom.js";
import {
  numberToday,
  onLine,
  proposalOf,
  stationOf,
  withMove,
  withPerson,
  withStationCount,
} from "../model/balances.js";
import { capsOf, requestOf } from "../model/goals.js";
import { factsOf, isPinned, nextRevision, tasksById, withTask } from "../model/lines.js";
import { amend, commit, inBackground, state, update, watch } from "../state.js";

const EDITED = { kind: "edited" };

export const lineSource = ({ line, lineId }) => (lineId ? { line_id: lineId } : { line });

export function editLine(line, { renamed = new Map(), isTimingKept = false } = {}) {
  const { balance, origin } = state.doc;
  const isToday = (!balance || origin.kind === "today") && !isTimingKept;
  commit({
    line,
    lineId: null,
    balance: balance && onLine(line, balance, renamed, isTimingKept),
    origin: isToday ? { kind: "today" } : EDITED,
  });
}

// A balance has no id until its job ends, and the job's next find would undo any edit.
export const isEditable = ({ doc, job }) =>
  Boolean(doc.balance) && !(doc.origin.kind === "job" && job && !job.finished_at);

const editBalance = (balance, more) => commit({ balance, origin: EDITED }, more);

export function move(id, number, seat) {
  const { line, balance } = state.doc;
  if (balance.stations[number - 1] && (seat || stationOf(balance, id)?.number !== number))
    editBalance(withMove(line, balance, id, number, seat), { chosen: id });
}

export const setStationCount = (count) => editBalance(withStationCount(state.doc.balance, count));

export const setPerson = (number, name) => editBalance(withPerson(state.doc.balance, number, name));

// Unpinning gives back the stations that the task was allowed before.
export function togglePin(id) {
  const { line, balance } = state.doc,
    station = stationOf(balance, id),
    here = station && numberToday(balance, station);
  const earlier = state.past.map((doc) => tasksById(doc.line).get(id)).findLast((task) => task && !isPinned(task));
  if (!here) return;
  const stations = isPinned(tasksById(line).get(id)) ? earlier?.allowed_stations : [here];
  editLine(withTask(line, id, { allowed_stations: stations }), { isTimingKept: true });
  update({ chosen: id });
}

const savings = new WeakMap();

async function store(draft, layout) {
  const query = draft.external_id && `external_id=${encodeURIComponent(draft.external_id)}`;
  const stored = query ? (await get(`lines?${query}&limit=500`)).items : [];
  const taken = new Set([...state.saved, ...stored].map(({ revision }) => revision));
  let revision = draft.revision || "1";
  while (taken.has(revision)) revision = nextRevision(revision);
  const { id } = await post(`lines?layout=${layout}`, { ...draft, revision });
  return { line: { ...draft, revision }, lineId: id };
}

// Stored lines never change, so one that was edited is stored as its next revision. Returns its id.
export async function saveLine() {
  const { line: draft, lineId } = state.doc;
  if (lineId) return lineId;
  if (!savings.has(draft)) savings.set(draft, store(draft, state.goal.layout));
  const saved = await savings.get(draft).catch((error) => {
    savings.delete(draft);
    throw error;
  });
  const told = (doc) => (doc.line === draft ? { ...doc, ...saved } : doc),
    others = state.saved.filter(({ id }) => id !== saved.lineId);
  if ([state.doc, ...state.past, ...state.future].some((doc) => doc.line === draft))
    update({
      doc: told(state.doc),
      past: state.past.map(told),
      future: state.future.map(told),
      saved: [{ id: saved.lineId, revision: saved.line.revision }, ...others],
    });
  return saved.lineId;
}

// Returns the id of a stored balance that is the one on the board.
export async function saveBalance(name) {
  const { balance, caps, origin } = state.doc;
  if (balance.id && !name) return balance.id;
  const stored = await post("balances", { ...proposalOf(balance, caps), name, line_id: await saveLine() });
  if (state.doc.balance === balance) amend({ balance: stored, origin: name ? { kind: "scenario", name } : origin });
  return stored.id;
}

// The service counts a list's entries from 0, and the tables count their rows from 1.
const byRow = (fault) => ({
  ...fault,
  detail: fault.detail.replace(/^(\w+)\.(\d+)\./, (_, list, place) => `row ${Number(place) + 1} of the ${list}: `),
});

// A refusal is no failure here: its causes show where they arise.
const checked = (path, body) =>
  post(path, body).catch((error) => {
    if (error.status === 422) return { errors: error.errors.map(byRow) };
    if (error.status === 403) return { errors: [] };
    throw error;
  });

watch(
  ({ doc, goal }) => [doc.line, goal?.layout],
  inBackground(async (line, layout) => {
    await painted();
    if (state.doc.line !== line) return;
    const { warnings = [], errors = [] } = line?.tasks.length
      ? await checked(`lines/check?layout=${layout}`, line)
      : {};
    if (state.doc.line === line && state.goal?.layout === layout) update({ check: { line, warnings, errors } });
  }),
);

watch(
  ({ doc }) => [doc.balance],
  inBackground(async (balance) => {
    await painted();
    if (state.doc.balance !== balance || !balance?.isStale || balance.faults || state.doc.origin.kind === "today")
      return;
    const scored = await checked("balances?store=false", {
      ...proposalOf(balance, state.doc.caps),
      ...lineSource(state.doc),
    });
    if (state.doc.balance === balance)
      amend({ balance: scored.errors ? { ...balance, faults: scored.errors } : scored });
  }),
);

// The line as it runs today follows the goal, so that a new takt shows at once what breaks.
const capsForToday = ({ goal, doc }) => (doc.origin?.kind === "today" ? capsOf(requestOf(goal, doc.line)) : doc.caps);

watch(
  (now) => [now.doc.line, now.doc.origin, now.doc.line && JSON.stringify(capsForToday(now))],
  inBackground(async (line, origin, key) => {
    if (!line || !factsOf(line).stationsToday) {
      if (origin?.kind === "today") amend({ balance: null, origin: null });
      return update({ today: null });
    }
    await painted();
    if (state.doc.line !== line) return;
    const caps = JSON.parse(key),
      today = await checked("balances?store=false", { ...caps, ...lineSource(state.doc) });
    if (state.doc.line !== line || state.doc.origin !== origin || JSON.stringify(capsForToday(state)) !== key) return;
    update({ today: today.errors ? null : today });
    if (origin?.kind !== "today") return;
    const { balance } = state.doc;
    amend(today.errors ? { balance: balance && { ...balance, faults: today.errors } } : { balance: today, caps });
  }),
);
