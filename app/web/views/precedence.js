// The precedence diagram, which the service draws. A chosen task shows its neighbours.
import { call, json } from "../api.js";
import { button, byId, element, fill, showList } from "../dom.js";
import { joined, timeIn } from "../format.js";
import { planningTime, tasksById } from "../model/lines.js";
import { inBackground, state, update, watchTab } from "../state.js";
import { panning } from "../widgets/viewport.js";
import { taskCalled } from "./inspector.js";

const frame = byId("diagram"),
  view = panning(frame);
const nodeOf = (id) => [...frame.querySelectorAll("[data-task]")].find((node) => node.dataset.task === id);

function choose(id) {
  update({ chosen: id });
  if (nodeOf(id)) view.centre(nodeOf(id));
}

function showChosen() {
  const { doc, chosen } = state,
    task = tasksById(doc.line).get(chosen);
  for (const node of frame.querySelectorAll("[data-task], [data-before]"))
    node.classList.toggle("chosen", Boolean(task) && Object.values(node.dataset).includes(chosen));
  const links = (title, ids) =>
    ids.length > 0 && [` ${title} `, ids.slice(0, 20).map((id) => button(id, () => choose(id), { className: "link" }))];
  const followers = doc.line.tasks.filter((other) => other.predecessors?.includes(chosen)).map(({ id }) => id);
  fill(
    byId("neighbours"),
    task
      ? [
          element("strong", {}, task.id),
          ` ${joined(task.name, timeIn(doc.line, planningTime(doc.line, task)))}.`,
          ...[links("After", task.predecessors ?? []), links("Before", followers)].flat(),
        ]
      : "Drag to move, and scroll to zoom; or use the arrow keys, + and −. Click a task to see its links.",
  );
}

watchTab(
  "precedence",
  ({ doc }) => [doc.line, doc.balance],
  inBackground(async (line, balance) => {
    const stations = new Map(balance?.stations.flatMap(({ number, tasks }) => tasks.map((id) => [id, number])));
    const tasks = line.tasks.map((task) => ({
      ...task,
      current_station: balance ? stations.get(task.id) : task.current_station,
    }));
    const reply = await call("lines/diagram", json({ ...line, tasks })).catch((error) => {
      if (error.status !== 422) throw error;
      return error;
    });
    const text = reply.causes ? null : await reply.text();
    if (state.doc.line !== line || state.doc.balance !== balance || state.tab !== "precedence") return;
    showList(byId("diagram-faults"), reply.causes ?? [], "It can be drawn once this is mended");
    byId("diagram-box").hidden = !text;
    if (!text) return;
    const picture = new DOMParser().parseFromString(text, "image/svg+xml").documentElement;
    view.show(picture, picture.querySelector("[data-task]"));
    showChosen();
  }),
);

watchTab("precedence", ({ chosen }) => [chosen], showChosen);

frame.onclick = ({ target }) => {
  const id = target.closest("[data-task]")?.dataset.task;
  if (id !== undefined) update({ chosen: id });
};
byId("zoom-in").onclick = view.zoomIn;
byId("zoom-out").onclick = view.zoomOut;
byId("zoom-fit").onclick = view.fit;
byId("diagram-find").oninput = ({ target }) => {
  const task = taskCalled(target.value);
  if (task) choose(task.id);
};
