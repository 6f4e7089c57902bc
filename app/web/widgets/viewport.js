// Moving and zooming a picture within its frame, by mouse, touch or keyboard.

const STEP = 60,
  ZOOM = 1.3,
  LEAST_LEGIBLE = 0.8;
const DRAG_FROM = 4; // pixels; less is a click

export function panning(frame) {
  let view = { x: 0, y: 0, scale: 1 },
    grip = null;
  const picture = () => frame.firstElementChild;

  function set(changes) {
    view = { ...view, ...changes };
    picture()?.style.setProperty("transform", `translate(${view.x}px, ${view.y}px) scale(${view.scale})`);
  }

  function zoom(factor, x = frame.clientWidth / 2, y = frame.clientHeight / 2) {
    const scale = Math.min(3, Math.max(0.01, view.scale * factor)),
      grown = scale / view.scale;
    set({ scale, x: x - (x - view.x) * grown, y: y - (y - view.y) * grown });
  }

  function fit(least = 0) {
    const { width, height } = picture().viewBox.baseVal;
    const scale = Math.max(least, Math.min(1, frame.clientWidth / width, frame.clientHeight / height));
    set({ scale, x: Math.max(0, (frame.clientWidth - width * scale) / 2), y: 0 });
  }

  function centre(node) {
    const box = node.getBoundingClientRect(),
      within = frame.getBoundingClientRect();
    set({
      x: view.x + within.left + within.width / 2 - box.left - box.width / 2,
      y: view.y + within.top + within.height / 2 - box.top - box.height / 2,
    });
  }

  frame.onpointerdown = ({ clientX, clientY }) => {
    grip = { x: clientX - view.x, y: clientY - view.y };
  };
  frame.onpointermove = ({ clientX, clientY, buttons, pointerId }) => {
    if (!grip || !buttons) return;
    const to = { x: clientX - grip.x, y: clientY - grip.y };
    if (Math.hypot(to.x - view.x, to.y - view.y) >= DRAG_FROM) frame.setPointerCapture(pointerId);
    if (frame.hasPointerCapture(pointerId)) set(to);
  };
  frame.onpointerup = () => {
    grip = null;
  };
  frame.onwheel = (event) => {
    event.preventDefault();
    const { left, top } = frame.getBoundingClientRect();
    zoom(ZOOM ** (-event.deltaY / 120), event.clientX - left, event.clientY - top);
  };
  frame.onkeydown = (event) => {
    const [x, y] = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] }[event.key] ?? [];
    const factor = { "+": ZOOM, "=": ZOOM, "-": 1 / ZOOM }[event.key];
    if (event.ctrlKey || event.metaKey || (x === undefined && !factor)) return;
    event.preventDefault();
    factor ? zoom(factor) : set({ x: view.x + x * STEP, y: view.y + y * STEP });
  };

  return {
    centre,
    zoomIn: () => zoom(ZOOM),
    zoomOut: () => zoom(1 / ZOOM),
    fit: () => fit(),
    // A picture of the same size stays where it was.
    show(next, first) {
      const isAlike = picture()?.getAttribute("viewBox") === next.getAttribute("viewBox");
      frame.replaceChildren(next);
      if (isAlike) return set({});
      fit(LEAST_LEGIBLE);
      const task = first.getBoundingClientRect(),
        within = frame.getBoundingClientRect();
      const towardsMiddle = (at, start, room) => Math.min(0, start + room / 2 - at);
      set({
        x:
          view.x +
          (next.getBoundingClientRect().width > within.width
            ? towardsMiddle(task.x + task.width / 2, within.x, within.width)
            : 0),
        y: task.bottom > within.bottom ? towardsMiddle(task.y, within.y, within.height) : 0,
      });
    },
  };
}
