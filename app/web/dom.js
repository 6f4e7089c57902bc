// Helpers that build and update the page's elements.
//
// Text only ever enters the page as text nodes, so nothing that a user typed or uploaded can be taken for markup.
// Wherever a helper takes children, they may be nodes, strings, numbers, or arrays of those up to two levels deep.
// Falsy children other than 0 are left out, so `condition && element(...)` stands for an optional child.

const SVG_NAMESPACE = "http://www.w3.org/2000/svg";
const MAX_LISTED_ITEMS = 100;
const PAINT_MILLISECONDS = 60;

/** Return the page's element with this id, or null if there is none. */
export function byId(id) {
  return document.getElementById(id);
}

/** Flatten nested children into one list, without those that are left out. */
function flattenChildren(children) {
  return children.flat(2).filter((child) => child || child === 0);
}

/** Create an HTML element with the given DOM properties and children. `dataset` gives its data attributes. */
export function element(tag, { dataset, ...properties } = {}, ...children) {
  const node = document.createElement(tag);
  Object.assign(node, properties);
  Object.assign(node.dataset, dataset);
  node.append(...flattenChildren(children));
  return node;
}

/** Create an SVG element with the given attributes and children. */
export function svgElement(tag, attributes = {}, ...children) {
  const node = document.createElementNS(SVG_NAMESPACE, tag);
  for (const [name, value] of Object.entries(attributes)) {
    node.setAttribute(name, value);
  }
  node.append(...flattenChildren(children));
  return node;
}

/** Return the id of the focused element if it lies within the container, and otherwise an empty string. */
export function focusedIdWithin(container) {
  return container.contains(document.activeElement) ? document.activeElement.id : "";
}

/** Replace a container's children. If one of them had the focus, the new element with the same id gets it. */
export function setChildren(container, ...children) {
  const focusedId = focusedIdWithin(container);
  container.replaceChildren(...flattenChildren(children));
  if (focusedId) {
    byId(focusedId)?.focus({ preventScroll: true });
  }
}

/** Make these nodes the container's children, without touching those that are already in the right place. */
export function patchChildren(container, nodes) {
  for (const [index, node] of nodes.entries()) {
    const existing = container.children[index];
    if (!existing) {
      container.append(node);
    } else if (existing !== node) {
      existing.replaceWith(node);
    }
  }
  while (container.children.length > nodes.length) {
    container.lastElementChild.remove();
  }
}

/** Join class names into the value of a class attribute, leaving out the falsy ones. */
export function classNames(...names) {
  return names.filter(Boolean).join(" ");
}

/** Create a button that calls `onclick` and does not submit the form around it. */
export function button(label, onclick, properties = {}) {
  return element("button", { type: "button", onclick, ...properties }, label);
}

/** Create a button that looks like a link. */
export function linkButton(label, onclick, properties = {}) {
  return button(label, onclick, { className: "link", ...properties });
}

/** Create a drop-down list from pairs of a value and its label. `onChange` gets the value that the user picks. */
export function dropdown(options, selectedValue, onChange, properties = {}) {
  const optionNodes = options.map(([value, label]) => new Option(label, value, false, value === selectedValue));
  return element("select", { onchange: ({ target }) => onChange(target.value), ...properties }, optionNodes);
}

/** Create a table from its column titles and rows of cells. `numericColumns` are the indexes of columns of numbers. */
export function table(titles, rows, numericColumns = []) {
  function drawRow(cellTag, cells) {
    const cellNodes = cells.map((cell, index) =>
      element(cellTag, { className: numericColumns.includes(index) ? "number" : "" }, cell),
    );
    return element("tr", {}, cellNodes);
  }

  const headRow = drawRow("th", titles);
  const bodyRows = rows.map((cells) => drawRow("td", cells));
  return element("table", {}, element("thead", {}, headRow), element("tbody", {}, bodyRows));
}

/** Show items as a list under an optional heading, or hide the container if there are none. A long list is cut off. */
export function showList(container, items, heading) {
  const listed = items.slice(0, MAX_LISTED_ITEMS).filter(Boolean);
  if (items.length > MAX_LISTED_ITEMS) {
    listed.push(`and ${items.length - MAX_LISTED_ITEMS} more`);
  }
  const itemNodes = listed.map((item) => element("li", {}, item));
  container.hidden = items.length === 0;
  setChildren(container, element("strong", {}, heading), element("ul", {}, itemNodes));
}

/**
 * Wait long enough for the browser to paint, so that the work that follows does not delay what the user wants to see.
 * This uses a timer, because a hidden tab paints nothing and would never run an animation frame's callback.
 */
export function painted() {
  return new Promise((resolve) => setTimeout(resolve, PAINT_MILLISECONDS));
}
