// Building the page. Text only ever enters it as text nodes.

export const byId = (id) => document.getElementById(id);

const present = (children) => children.flat(2).filter((child) => child || child === 0);

export function element(tag, { dataset, ...properties } = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  Object.assign(node.dataset, dataset);
  node.append(...present(children));
  return node;
}

export function shape(tag, attributes = {}, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...present(children));
  return node;
}

// Whatever had the focus gets it back, if it has an id.
export function fill(box, ...children) {
  const focused = box.contains(document.activeElement) && document.activeElement.id;
  box.replaceChildren(...present(children));
  if (focused) byId(focused)?.focus({ preventScroll: true });
}

export const classes = (...names) => names.filter(Boolean).join(" ");

export const button = (label, onclick, properties = {}) =>
  element("button", { type: "button", onclick, ...properties }, label);

// `options` are pairs of a value and its label.
export function select(options, value, onChange, properties = {}) {
  const choices = options.map(([own, label]) => new Option(label, own, false, own === value));
  return element("select", { onchange: ({ target }) => onChange(target.value), ...properties }, choices);
}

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

export function showList(box, items, heading) {
  const shown = [...items.slice(0, 100), items.length > 100 && `and ${items.length - 100} more`].filter(Boolean);
  box.hidden = items.length === 0;
  fill(
    box,
    element("strong", {}, heading),
    element(
      "ul",
      {},
      shown.map((item) => element("li", {}, item)),
    ),
  );
}

// For work that need not hold up what the user is waiting to see. A hidden tab paints nothing, hence no frame's callback.
export const painted = () => new Promise((resolve) => setTimeout(resolve, 60));

// Puts these nodes in the box, and leaves alone those that are there already.
export function patch(box, nodes) {
  for (const [place, node] of nodes.entries())
    if (box.children[place] !== node) box.children[place] ? box.children[place].replaceWith(node) : box.append(node);
  while (box.children.length > nodes.length) box.lastElementChild.remove();
  return box;
}
