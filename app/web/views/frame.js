// What surrounds the other views: the notice of a failure, the line's heading, the tabs, and undo and redo.
import { editLine } from "../actions/edits.js";
import { saveLine } from "../actions/revisions.js";
import { byId, showList } from "../dom.js";
import { formatCount, formatTime, joinWithDots } from "../format.js";
import { summaryOf } from "../model/lines.js";
import { redo, state, undo, updateState, userAction, watch } from "../state.js";
import { isTaskError } from "../widgets/grid-errors.js";

const tabButtons = [...document.querySelectorAll("[role=tab]")];

/** Show why the last action failed and scroll there, or hide the notice if nothing did. */
function showProblem(messages) {
  showList(byId("problem"), messages ?? [], "That did not work");
  if (messages) {
    byId("problem").scrollIntoView({ block: "nearest" });
  }
}

/** Return the name for the heading: the line's own or, while there is no line, those of the uploaded files. */
function headingName(line, source) {
  if (line) {
    return line.name ?? "";
  }
  if (!source) {
    return "";
  }
  return source.files.map(({ name }) => name).join(", ");
}

/** Say whether the service stores the line, and as which revision. */
function describeRevision(line, lineId) {
  if (!line) {
    return "";
  }
  if (!lineId) {
    return "Not saved";
  }
  return line.revision ? `Revision ${line.revision}` : "Saved";
}

/** Sum the line up in a few figures, or say why the uploaded files have not given a line. */
function describeLine(line, source) {
  if (!line) {
    return source?.preview ? "It cannot be read as it is." : "Reading…";
  }
  const { totalTime, longestTime, arcCount } = summaryOf(line);
  return joinWithDots(
    formatCount(line.tasks.length, "task"),
    formatCount(arcCount, "precedence link"),
    `${formatTime(line, totalTime)} of work`,
    `longest task ${formatTime(line, longestTime)}`,
    line.models.length > 0 && formatCount(line.models.length, "product"),
  );
}

/** Show the line's heading, or the welcome while there is neither a line nor a file. */
function showHeading(line, lineId, source) {
  const hasWork = Boolean(line || source);
  byId("welcome").hidden = hasWork;
  byId("line").hidden = !hasWork;
  byId("line-name").value = headingName(line, source);
  byId("line-name").disabled = !line;
  byId("save").disabled = !line?.tasks.length || Boolean(lineId);
  byId("revision").textContent = describeRevision(line, lineId);
  byId("line-facts").textContent = describeLine(line, source);
  document.title = line?.name ? `${line.name} · Linebalance` : "Linebalance";
}

/** Show the tabs that apply, each with its count of open questions or errors, and the view of the active one. */
function showTabs(activeTab, hasLine, source, check) {
  const errors = check?.errors ?? [];
  const taskErrorCount = errors.filter(isTaskError).length;
  const counts = {
    file: source?.preview?.questions.length,
    tasks: taskErrorCount,
    plant: errors.length - taskErrorCount,
  };
  for (const tabButton of tabButtons) {
    const { tab } = tabButton.dataset;
    const isActive = tab === activeTab;
    tabButton.hidden = tab === "file" ? !source : !hasLine;
    tabButton.ariaSelected = String(isActive);
    tabButton.tabIndex = isActive ? 0 : -1;
    tabButton.dataset.count = counts[tab] || "";
    byId(`${tab}-view`).hidden = !isActive;
  }
}

function enableUndoAndRedo(undoCount, redoCount) {
  byId("undo").disabled = undoCount === 0;
  byId("redo").disabled = redoCount === 0;
}

/** Let the left and right arrow keys open the neighbouring tab, going round at either end. */
function handleTabKey(tabButton, key) {
  const step = { ArrowLeft: -1, ArrowRight: 1 }[key];
  if (!step) {
    return;
  }
  const visibleButtons = tabButtons.filter(({ hidden }) => !hidden);
  const neighbour = visibleButtons.at((visibleButtons.indexOf(tabButton) + step) % visibleButtons.length);
  neighbour?.focus();
  neighbour?.click();
}

/** Say whether the browser's own undo applies here: in any input, except a grid's cell in which nothing was typed. */
function hasOwnUndo(node) {
  if (!node.matches("input")) {
    return false;
  }
  return !node.closest(".grid") || node.value !== node.defaultValue;
}

/** Undo on Ctrl+Z, and redo on Ctrl+Y or Ctrl+Shift+Z. The Command key counts as Ctrl. */
function handleUndoKey(event) {
  const actionsByKey = { z: event.shiftKey ? redo : undo, y: redo };
  const action = actionsByKey[event.key?.toLowerCase()];
  if (!action || !(event.ctrlKey || event.metaKey) || hasOwnUndo(event.target)) {
    return;
  }
  event.preventDefault();
  action();
}

watch(({ problem }) => [problem], showProblem);
watch(({ doc, source }) => [doc.line, doc.lineId, source], showHeading);
watch(({ tab, doc, source, check }) => [doc.line ? tab : "file", Boolean(doc.line), source, check], showTabs);
watch(({ past, future }) => [past.length, future.length], enableUndoAndRedo);

for (const tabButton of tabButtons) {
  tabButton.onclick = () => updateState({ tab: tabButton.dataset.tab });
  tabButton.onkeydown = ({ key }) => handleTabKey(tabButton, key);
}
byId("line-name").onchange = ({ target }) => editLine({ ...state.doc.line, name: target.value.trim() || null });
byId("save").onclick = userAction(saveLine);
byId("undo").onclick = undo;
byId("redo").onclick = redo;
addEventListener("keydown", handleUndoKey);
