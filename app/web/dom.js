// Building the page. Text only ever enters it as text nodes.

export const byId = (id) => document.getElementById(id);

export function element(tag, properties = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.flat().filter((child) => child || child === 0));
  return node;
}

export const number = (value, roundingMode) =>
  value.toLocaleString("en", {
    roundingMode,
    ...(Math.abs(value) >= 10 ? { maximumFractionDigits: 2 } : { maximumSignificantDigits: 4 }),
  });

// A load is rounded up, so that it still fits when it is typed in as the cycle time.
export const atLeast = (value) => number(value, "ceil");

export const percent = (share) => `${(100 * share).toFixed(share > 0 && share < 0.01 ? 3 : 1)}%`;

export const counted = (count, noun) => `${number(count)} ${noun}${count === 1 ? "" : "s"}`;

export const timeIn = (line, value) => atLeast(value) + (line.time_unit ? ` ${line.time_unit}` : "");

export function table(titles, rows, numeric = []) {
  const row = (tag, cells) =>
    element(
      "tr",
      {},
      cells.map((cell, column) => element(tag, { className: numeric.includes(column) ? "number" : "" }, cell)),
    );
  return element(
    "table",
    {},
    element("thead", {}, row("th", titles)),
    element(
      "tbody",
      {},
      rows.map((cells) => row("td", cells)),
    ),
  );
}

export function showList(box, texts, heading) {
  const shown = [...texts.slice(0, 100), texts.length > 100 && `and ${texts.length - 100} more`].filter(Boolean);
  box.hidden = texts.length === 0;
  box.replaceChildren(
    element("strong", {}, heading),
    element(
      "ul",
      {},
      shown.map((text) => element("li", {}, text)),
    ),
  );
}

export function planningTime(line, task) {
  if (!task.times) return task.time;
  const times = new Map(Object.entries(task.times));
  const sum = (term) => line.models.reduce((total, model) => total + term(model), 0);
  return sum((model) => model.share * (times.get(model.name) ?? 0)) / sum((model) => model.share);
}

// Wraps an event handler, so that whatever goes wrong is shown.
export const reporting =
  (action) =>
  async (...values) => {
    byId("problem").hidden = true;
    try {
      await action(...values);
    } catch (error) {
      if (error.name === "AbortError") return;
      showList(byId("problem"), error.causes ?? [error.message], "That did not work");
      byId("problem").scrollIntoView({ block: "nearest" });
    }
  };
