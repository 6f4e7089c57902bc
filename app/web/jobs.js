// The list of earlier jobs.
import { get } from "./api.js";
import { atLeast, byId, counted, element, reporting } from "./dom.js";

const lineNames = new Map();

export const rememberName = (line) => lineNames.set(line.id, line.name || counted(line.summary.tasks, "task"));

function entry(job) {
  const metrics = job.result?.balance?.metrics;
  const state = !job.finished_at || job.error ? job.status : (job.result?.outcome ?? job.status);
  const found = metrics ? `${counted(metrics.stations, "station")} at ${atLeast(metrics.max_load)} · ` : "";
  const when = new Date(job.created_at).toLocaleString([], {
    month: "short",
    day: "numeric",
    hour: "2-digit",
    minute: "2-digit",
  });
  const href = `#job=${job.id}`;
  return element(
    "li",
    {},
    element(
      "a",
      { href, ariaCurrent: String(location.hash === href) },
      element("strong", {}, job.external_id ?? lineNames.get(job.line_id) ?? "Job"),
      element("small", {}, `${found}${state} · ${when}`),
    ),
  );
}

export async function listJobs(cursor) {
  const page = await get(`jobs?limit=8${cursor ? `&cursor=${cursor}` : ""}`);
  if (page.items.some((job) => !lineNames.has(job.line_id))) (await get("lines?limit=500")).items.forEach(rememberName);
  byId("jobs")[cursor ? "append" : "replaceChildren"](...page.items.map(entry));
  if (!byId("jobs").children.length) byId("jobs").append(element("li", { className: "quiet" }, "None yet."));
  byId("more-jobs").hidden = !page.next_cursor;
  byId("more-jobs").onclick = reporting(() => listJobs(page.next_cursor));
}
