// Lets the user move and zoom an SVG picture within a frame, by mouse, touch or keyboard. Distances are in pixels.

const ZOOM_STEP = 1.3;
const MIN_SCALE = 0.01;
const MAX_SCALE = 3;
const MIN_LEGIBLE_SCALE = 0.8;
const WHEEL_DELTA_PER_NOTCH = 120;
const MIN_DRAG_DISTANCE = 4; // A shorter movement is a click.
const PAN_STEP = 60;

// An arrow key looks further in its direction, so the picture moves the other way.
const PAN_BY_KEY = {
  ArrowLeft: { x: PAN_STEP, y: 0 },
  ArrowRight: { x: -PAN_STEP, y: 0 },
  ArrowUp: { x: 0, y: PAN_STEP },
  ArrowDown: { x: 0, y: -PAN_STEP },
};
const ZOOM_BY_KEY = { "+": ZOOM_STEP, "=": ZOOM_STEP, "-": 1 / ZOOM_STEP };

/** Return the middle of a bounding rectangle. */
function centreOf({ left, top, width, height }) {
  return { x: left + width / 2, y: top + height / 2 };
}

/** A frame whose one child is a picture that can be moved and zoomed. */
export class Viewport {
  #frame;
  // Where the picture's top left corner lies in the frame, and how much the picture is enlarged.
  #transform = { x: 0, y: 0, scale: 1 };
  // While a pointer is down, its distance from the picture's position, which a drag keeps the same.
  #dragOffset = null;

  constructor(frame) {
    this.#frame = frame;
    frame.onpointerdown = ({ clientX, clientY }) => {
      this.#dragOffset = { x: clientX - this.#transform.x, y: clientY - this.#transform.y };
    };
    frame.onpointerup = () => {
      this.#dragOffset = null;
    };
    frame.onpointermove = (event) => this.#handlePointerMove(event);
    frame.onwheel = (event) => this.#handleWheel(event);
    frame.onkeydown = (event) => this.#handleKey(event);
  }

  /**
   * Show a new picture. One of the same size as the last keeps its position and zoom.
   * Any other starts large enough to read, with its element `startNode` in sight.
   */
  show(picture, startNode) {
    const isSameSize = this.#picture?.getAttribute("viewBox") === picture.getAttribute("viewBox");
    this.#frame.replaceChildren(picture);
    if (isSameSize) {
      this.#setTransform(this.#transform);
      return;
    }
    this.fit(MIN_LEGIBLE_SCALE);
    this.#bringIntoSight(startNode);
  }

  /** Shrink the picture to fit the frame, but not below `minScale`, and put it at the top, in the middle. */
  fit(minScale = 0) {
    const { width, height } = this.#picture.viewBox.baseVal;
    const { clientWidth, clientHeight } = this.#frame;
    const fittingScale = Math.min(1, clientWidth / width, clientHeight / height);
    const scale = Math.max(minScale, fittingScale);
    this.#setTransform({ scale, x: Math.max(0, (clientWidth - width * scale) / 2), y: 0 });
  }

  /** Move the picture so that one of its elements lies in the middle of the frame. */
  centreOn(node) {
    const nodeCentre = centreOf(node.getBoundingClientRect());
    const frameCentre = centreOf(this.#frame.getBoundingClientRect());
    this.#panBy({ x: frameCentre.x - nodeCentre.x, y: frameCentre.y - nodeCentre.y });
  }

  /** Enlarge the picture by one step. */
  zoomIn() {
    this.#zoomBy(ZOOM_STEP);
  }

  /** Shrink the picture by one step. */
  zoomOut() {
    this.#zoomBy(1 / ZOOM_STEP);
  }

  get #picture() {
    return this.#frame.firstElementChild;
  }

  #setTransform(changes) {
    this.#transform = { ...this.#transform, ...changes };
    const { x, y, scale } = this.#transform;
    this.#picture?.style.setProperty("transform", `translate(${x}px, ${y}px) scale(${scale})`);
  }

  #panBy({ x, y }) {
    this.#setTransform({ x: this.#transform.x + x, y: this.#transform.y + y });
  }

  /** Zoom by a factor, keeping still the point of the frame at the anchor, which by default is the frame's middle. */
  #zoomBy(factor, anchorX = this.#frame.clientWidth / 2, anchorY = this.#frame.clientHeight / 2) {
    const { x, y, scale: oldScale } = this.#transform;
    const scale = Math.min(MAX_SCALE, Math.max(MIN_SCALE, oldScale * factor));
    const growth = scale / oldScale;
    this.#setTransform({ scale, x: anchorX - (anchorX - x) * growth, y: anchorY - (anchorY - y) * growth });
  }

  /** Move a picture that overflows the frame left or up, so that this element comes towards the frame's middle. */
  #bringIntoSight(node) {
    const nodeBox = node.getBoundingClientRect();
    const frameBox = this.#frame.getBoundingClientRect();
    const frameCentre = centreOf(frameBox);
    const isPictureTooWide = this.#picture.getBoundingClientRect().width > frameBox.width;
    const isNodeBelowFrame = nodeBox.bottom > frameBox.bottom;
    this.#panBy({
      x: isPictureTooWide ? Math.min(0, frameCentre.x - centreOf(nodeBox).x) : 0,
      y: isNodeBelowFrame ? Math.min(0, frameCentre.y - nodeBox.top) : 0,
    });
  }

  /** Drag the picture. The pointer is captured only once it has moved a little, so that a click reaches its target. */
  #handlePointerMove({ clientX, clientY, buttons, pointerId }) {
    if (!this.#dragOffset || !buttons) {
      return;
    }
    const x = clientX - this.#dragOffset.x;
    const y = clientY - this.#dragOffset.y;
    const distance = Math.hypot(x - this.#transform.x, y - this.#transform.y);
    if (distance >= MIN_DRAG_DISTANCE) {
      this.#frame.setPointerCapture(pointerId);
    }
    if (this.#frame.hasPointerCapture(pointerId)) {
      this.#setTransform({ x, y });
    }
  }

  /** Zoom around the pointer, by one step for each notch of the wheel. */
  #handleWheel(event) {
    event.preventDefault();
    const { left, top } = this.#frame.getBoundingClientRect();
    const notches = -event.deltaY / WHEEL_DELTA_PER_NOTCH;
    this.#zoomBy(ZOOM_STEP ** notches, event.clientX - left, event.clientY - top);
  }

  /** Move with the arrow keys, and zoom with + and -. The browser keeps its own shortcuts. */
  #handleKey(event) {
    const pan = PAN_BY_KEY[event.key];
    const zoomFactor = ZOOM_BY_KEY[event.key];
    if (event.ctrlKey || event.metaKey || !(pan || zoomFactor)) {
      return;
    }
    event.preventDefault();
    if (pan) {
      this.#panBy(pan);
    } else {
      this.#zoomBy(zoomFactor);
    }
  }
}
