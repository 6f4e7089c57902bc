// Stores the page's line and balance in the service.
//
// A stored line never changes, so an edited line is stored as a new revision. The revisions of a line share its
// `external_id`, if it has one, and `state.saved` lists those that this page stored or opened.
import { fetchJson, postJson } from "../api.js";
import { proposalOf } from "../model/balances.js";
import { nextRevision } from "../model/lines.js";
import { amendDocument, state, updateState } from "../state.js";

// The promise of storing each draft of the line, so that two actions that need the same draft store it only once.
const savesByDraft = new WeakMap();

/** Fetch up to `limit` stored lines that have this external id. Without an id, there are none. */
export async function fetchRevisions(externalId, limit) {
  if (!externalId) {
    return [];
  }
  const page = await fetchJson(`lines?external_id=${encodeURIComponent(externalId)}&limit=${limit}`);
  return page.items;
}

/** Store a draft of the line under its own revision label, or the next that is free. Return { line, lineId }. */
async function storeAsNewRevision(draft, layout) {
  const storedLines = await fetchRevisions(draft.external_id, 500);
  const takenLabels = new Set([...state.saved, ...storedLines].map((stored) => stored.revision));
  let revision = draft.revision || "1";
  while (takenLabels.has(revision)) {
    revision = nextRevision(revision);
  }
  const line = { ...draft, revision };
  const { id } = await postJson(`lines?layout=${layout}`, line);
  return { line, lineId: id };
}

/**
 * Give the stored line and its id to every document that holds this draft, in the undo history too.
 * If none does, the user has turned to another line meanwhile, and nothing changes.
 */
function recordStoredLine(draft, { line, lineId }) {
  const holdsDraft = (doc) => doc.line === draft;
  if (![state.doc, ...state.past, ...state.future].some(holdsDraft)) {
    return;
  }
  const withStoredLine = (doc) => (holdsDraft(doc) ? { ...doc, line, lineId } : doc);
  const otherRevisions = state.saved.filter(({ id }) => id !== lineId);
  updateState({
    doc: withStoredLine(state.doc),
    past: state.past.map(withStoredLine),
    future: state.future.map(withStoredLine),
    saved: [{ id: lineId, revision: line.revision }, ...otherRevisions],
  });
}

/** Store the page's line as a new revision, unless it is stored already, and return its id. */
export async function saveLine() {
  const { line: draft, lineId } = state.doc;
  if (lineId) {
    return lineId;
  }
  if (!savesByDraft.has(draft)) {
    savesByDraft.set(draft, storeAsNewRevision(draft, state.goal.layout));
  }
  const stored = await savesByDraft.get(draft).catch((error) => {
    savesByDraft.delete(draft); // The next attempt must ask the service again.
    throw error;
  });
  recordStoredLine(draft, stored);
  return stored.lineId;
}

/**
 * Store the balance on the board, with its line, and return the balance's id.
 * With a name, it is stored as a new scenario. Without one, a balance that is stored already is not stored again.
 */
export async function saveBalance(name) {
  const { balance, caps, origin } = state.doc;
  if (balance.id && !name) {
    return balance.id;
  }
  const lineId = await saveLine();
  const stored = await postJson("balances", { ...proposalOf(balance, caps), name, line_id: lineId });
  if (state.doc.balance === balance) {
    amendDocument({ balance: stored, origin: name ? { kind: "scenario", name } : origin });
  }
  return stored.id;
}
