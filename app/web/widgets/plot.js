// Draws points on two axes as an SVG plot, joined by a line. The user can pick a point by mouse or keyboard.
//
// Lengths are in pixels. The "area" is the rectangle within the margins, where the points lie.
import { classNames, svgElement } from "../dom.js";
import { formatNumber } from "../format.js";

const HEIGHT = 250;
const MARGIN = { left: 52, top: 30, bottom: 42, right: 24, rightWithAxis: 64 };
const NARROW_WIDTH = 500;
const POINT_RADIUS = 7;
// These place a label beside its tick, under its tick, and at the top or bottom edge of the plot.
const Y_LABEL_OFFSET = { x: 14, y: 4 };
const X_LABEL_OFFSET = 20;
const TITLE_BASELINE = { top: 12, bottom: HEIGHT - 4 };

/** Return the smallest step of 1, 2 or 5 times a power of ten that is at least this large. */
function roundStepUp(minStep) {
  const powerOfTen = 10 ** Math.floor(Math.log10(minStep));
  const factor = [1, 2, 5, 10].find((candidate) => candidate * powerOfTen >= minStep);
  return factor * powerOfTen;
}

/**
 * Return an axis that covers these values in about `stepCount` round steps, running from the pixel `start` to `end`.
 * It has the values of its `ticks`, and `pixelOf`, which places a value on it.
 */
function createAxis(values, { start, end, stepCount, minStep = 0 }) {
  const min = Math.min(...values);
  const max = Math.max(...values);
  // If the values are all the same, their size sets the scale.
  const span = max - min || Math.abs(max) || 1;
  const step = Math.max(minStep, roundStepUp(span / stepCount));
  const firstTick = Math.floor(min / step);
  const lastTick = Math.max(firstTick + 1, Math.ceil(max / step));
  return {
    ticks: Array.from({ length: lastTick - firstTick + 1 }, (_, index) => (firstTick + index) * step),
    pixelOf(value) {
      const fraction = (value / step - firstTick) / (lastTick - firstTick);
      return start + (end - start) * fraction;
    },
  };
}

function drawLabel(x, y, anchor, text) {
  return svgElement("text", { x, y, "text-anchor": anchor }, text);
}

/** Draw the rule across the area at one tick of the vertical axis, with its value on the left and perhaps the right. */
function drawYTick(tick, y, area, rightAxis) {
  const baseline = y + Y_LABEL_OFFSET.y;
  return [
    svgElement("path", { class: "rule", d: `M${area.left} ${y}H${area.right}` }),
    drawLabel(area.left - Y_LABEL_OFFSET.x, baseline, "end", formatNumber(tick)),
    rightAxis && tick > 0 && drawLabel(area.right + Y_LABEL_OFFSET.x, baseline, "start", rightAxis.labelOf(tick)),
  ];
}

/** Draw a point as a button with this id, centred on these pixels. */
function drawPoint(point, id, cx, cy) {
  const node = svgElement(
    "g",
    {
      id,
      class: classNames("point", point.isChosen && "chosen"),
      tabindex: 0,
      role: "button",
      "aria-label": point.label,
    },
    svgElement("title", {}, point.label),
    svgElement("circle", { cx, cy, r: POINT_RADIUS }),
  );
  node.onclick = point.onPick;
  node.onkeydown = (event) => {
    if (event.key !== "Enter" && event.key !== " ") {
      return;
    }
    event.preventDefault();
    point.onPick();
  };
  return node;
}

/** Draw the line that joins the points from left to right. */
function drawCurve(points, xAxis, yAxis) {
  const leftToRight = points.toSorted((first, second) => first.x - second.x);
  const corners = leftToRight.map(({ x, y }) => `${xAxis.pixelOf(x)} ${yAxis.pixelOf(y)}`);
  return svgElement("path", { class: "curve", d: `M${corners.join("L")}` });
}

/**
 * Draw a plot of points, each of which is { x, y, label, isChosen, onPick }. Their ids begin with `idPrefix`.
 *
 * `isXWhole` keeps the horizontal ticks at whole numbers. `rightAxis` is an optional { title, labelOf(y) }, which
 * labels the same heights a second time, on the right.
 */
export function drawPlot({ idPrefix, width, points, xTitle, yTitle, isXWhole = false, rightAxis }) {
  const area = {
    left: MARGIN.left,
    right: width - (rightAxis ? MARGIN.rightWithAxis : MARGIN.right),
    top: MARGIN.top,
    bottom: HEIGHT - MARGIN.bottom,
  };
  const xValues = points.map(({ x }) => x);
  const yValues = points.map(({ y }) => y);
  const xAxis = createAxis(xValues, {
    start: area.left,
    end: area.right,
    stepCount: width < NARROW_WIDTH ? 4 : 10,
    minStep: isXWhole ? 1 : 0,
  });
  const yAxis = createAxis(yValues, { start: area.bottom, end: area.top, stepCount: 4 });
  return svgElement(
    "svg",
    {
      class: "plot",
      viewBox: `0 0 ${width} ${HEIGHT}`,
      width,
      role: "group",
      "aria-label": `${yTitle} against ${xTitle}`,
    },
    yAxis.ticks.map((tick) => drawYTick(tick, yAxis.pixelOf(tick), area, rightAxis)),
    xAxis.ticks.map((tick) =>
      drawLabel(xAxis.pixelOf(tick), area.bottom + X_LABEL_OFFSET, "middle", formatNumber(tick)),
    ),
    drawLabel(0, TITLE_BASELINE.top, "start", yTitle),
    rightAxis && drawLabel(width, TITLE_BASELINE.top, "end", rightAxis.title),
    drawLabel((area.left + area.right) / 2, TITLE_BASELINE.bottom, "middle", xTitle),
    drawCurve(points, xAxis, yAxis),
    points.map((point, index) =>
      drawPoint(point, `${idPrefix}-${index}`, xAxis.pixelOf(point.x), yAxis.pixelOf(point.y)),
    ),
  );
}
