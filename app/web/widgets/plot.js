// Points on two axes, each of which can be picked.
import { classes, shape } from "../dom.js";
import { number } from "../format.js";

const HEIGHT = 250,
  [LEFT, TOP, BOTTOM] = [52, 30, 42];

function axis(values, isWhole, most) {
  const [least, greatest] = [Math.min(...values), Math.max(...values)];
  const rough = (greatest - least || Math.abs(greatest) || 1) / most,
    power = 10 ** Math.floor(Math.log10(rough));
  const step = Math.max(isWhole ? 1 : 0, [1, 2, 5, 10].find((factor) => factor * power >= rough) * power);
  const first = Math.floor(least / step),
    last = Math.max(first + 1, Math.ceil(greatest / step));
  const ticks = Array.from({ length: last - first + 1 }, (_, place) => (first + place) * step);
  return { ticks, share: (value) => (value / step - first) / (last - first) };
}

// A point is { x, y, label, note, isChosen, onPick }. `beside` gives a second scale, on the right, for the same heights.
export function plot({ id, width, points, xTitle, yTitle, isWhole = false, beside }) {
  const right = width - (beside ? 64 : 24),
    bottom = HEIGHT - BOTTOM;
  const across = axis(
      points.map(({ x }) => x),
      isWhole,
      width < 500 ? 4 : 10,
    ),
    up = axis(
      points.map(({ y }) => y),
      false,
      4,
    );
  const x = (value) => LEFT + (right - LEFT) * across.share(value),
    y = (value) => bottom - (bottom - TOP) * up.share(value);
  const text = (left, top, anchor, words) => shape("text", { x: left, y: top, "text-anchor": anchor }, words);
  const mark = (point, place) => {
    const node = shape(
      "g",
      {
        id: `${id}-${place}`,
        class: classes("point", point.isChosen && "chosen"),
        tabindex: 0,
        role: "button",
        "aria-label": point.label,
      },
      shape("title", {}, point.label),
      shape("circle", { cx: x(point.x), cy: y(point.y), r: 7 }),
    );
    node.onclick = point.onPick;
    node.onkeydown = (event) => {
      if (event.key !== "Enter" && event.key !== " ") return;
      event.preventDefault();
      point.onPick();
    };
    return node;
  };
  const path = points.toSorted((one, other) => one.x - other.x).map((point) => `${x(point.x)} ${y(point.y)}`);
  return shape(
    "svg",
    {
      class: "plot",
      viewBox: `0 0 ${width} ${HEIGHT}`,
      width,
      role: "group",
      "aria-label": `${yTitle} against ${xTitle}`,
    },
    up.ticks.map((tick) => [
      shape("path", { class: "rule", d: `M${LEFT} ${y(tick)}H${right}` }),
      text(LEFT - 14, y(tick) + 4, "end", number(tick)),
      beside && tick > 0 && text(right + 14, y(tick) + 4, "start", beside.label(tick)),
    ]),
    across.ticks.map((tick) => text(x(tick), bottom + 20, "middle", number(tick))),
    text(0, 12, "start", yTitle),
    beside && text(width, 12, "end", beside.title),
    text((LEFT + right) / 2, HEIGHT - 4, "middle", xTitle),
    shape("path", { class: "curve", d: `M${path.join("L")}` }),
    points.map(mark),
  );
}
