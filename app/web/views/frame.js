// What surrounds the views: the line's heading, the tabs, problems, and undo.
import { editLine, saveLine } from "../actions/edits.js";
import { byId, showList } from "../dom.js";
import { counted, joined, timeIn } from "../format.js";
import { factsOf } from "../model/lines.js";
import { redo, reporting, state, undo, update, watch } from "../state.js";

const tabs = [...document.querySelectorAll("[role=tab]")];

watch(
  ({ problem }) => [problem],
  (problem) => {
    showList(byId("problem"), problem ?? [], "That did not work");
    if (problem) byId("problem").scrollIntoView({ block: "nearest" });
  },
);

watch(
  ({ doc, source }) => [doc.line, doc.lineId, source],
  (line, lineId, source) => {
    byId("welcome").hidden = Boolean(line || source);
    byId("line").hidden = !byId("welcome").hidden;
    byId("line-name").value = line ? (line.name ?? "") : (source?.files.map(({ name }) => name).join(", ") ?? "");
    byId("line-name").disabled = !line;
    byId("save").disabled = !line?.tasks.length || Boolean(lineId);
    byId("revision").textContent = !line
      ? ""
      : !lineId
        ? "Not saved"
        : line.revision
          ? `Revision ${line.revision}`
          : "Saved";
    document.title = line?.name ? `${line.name} · Linebalance` : "Linebalance";
    byId("line-facts").textContent = line
      ? describe(line)
      : source?.preview
        ? "It cannot be read as it is."
        : "Reading…";
  },
);

function describe(line) {
  const { work, longest, links } = factsOf(line);
  return joined(
    counted(line.tasks.length, "task"),
    counted(links, "precedence link"),
    `${timeIn(line, work)} of work`,
    `longest task ${timeIn(line, longest)}`,
    line.models.length && counted(line.models.length, "product"),
  );
}

watch(
  ({ tab, doc, source, check }) => [doc.line ? tab : "file", Boolean(doc.line), source, check],
  (shown, hasLine, source, check) => {
    const faults = (check?.errors ?? []).map(({ pointer }) => (pointer?.startsWith("/tasks") ? "tasks" : "plant"));
    const counts = { file: source?.preview?.questions.length };
    for (const tab of tabs) {
      const name = tab.dataset.tab;
      tab.hidden = name === "file" ? !source : !hasLine;
      tab.ariaSelected = String(name === shown);
      tab.tabIndex = name === shown ? 0 : -1;
      tab.dataset.count = counts[name] || faults.filter((one) => one === name).length || "";
      byId(`${name}-view`).hidden = name !== shown;
    }
  },
);

watch(
  ({ past, future }) => [past.length, future.length],
  (back, forth) => {
    byId("undo").disabled = !back;
    byId("redo").disabled = !forth;
  },
);

for (const tab of tabs) {
  tab.onclick = () => update({ tab: tab.dataset.tab });
  tab.onkeydown = ({ key }) => {
    const open = tabs.filter((one) => !one.hidden),
      step = { ArrowLeft: -1, ArrowRight: 1 }[key];
    const next = step && open.at((open.indexOf(tab) + step) % open.length);
    next?.focus();
    next?.click();
  };
}
byId("line-name").onchange = ({ target }) => editLine({ ...state.doc.line, name: target.value.trim() || null });
byId("save").onclick = reporting(saveLine);
byId("undo").onclick = undo;
byId("redo").onclick = redo;

// A field that is being typed in keeps its own undo.
addEventListener("keydown", (event) => {
  const { target, shiftKey } = event,
    action = { z: shiftKey ? redo : undo, y: redo }[event.key?.toLowerCase()];
  const isTyping = target.matches("input") && (!target.closest(".grid") || target.value !== target.defaultValue);
  if (!action || !(event.ctrlKey || event.metaKey) || isTyping) return;
  event.preventDefault();
  action();
});
