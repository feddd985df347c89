// The drawing is in centimetres. Places are in metres, on a grid of 10 cm.
import { savable } from "../common/charts/draw/save.js";

const SVG = "http://www.w3.org/2000/svg";
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
const KEY_PAUSE_MS = 300; // a run of key presses is one move

function shape(tag, attributes, text = "") {
  const made = document.createElementNS(SVG, tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.textContent = text;
  return made;
}

class FloorPlan {
  constructor(root) {
    this.root = root;
    this.svg = root.querySelector("svg");
    this.pieces = this.svg.querySelector("g");
    root.querySelector(".jd-bar").replaceChildren(savable(root, { name: "Floor plan", footer: () => this.data.footer }));
    this.sent = []; // moves that the server has yet to answer
  }

  update(data, send) {
    this.data = data;
    this.send = send;
    const [width, depth] = data.floor.map((metres) => 100 * metres);
    this.svg.setAttribute("viewBox", `-5 -5 ${width + 10} ${depth + 10}`);
    const floor = this.svg.querySelector(".jd-floor");
    floor.setAttribute("width", width);
    floor.setAttribute("height", depth);
    floor.classList.toggle("jd-walls", data.hasWalls);
    this.svg.querySelector(".jd-plan-caption").textContent = data.caption;

    const names = JSON.stringify(data.names);
    const places = JSON.stringify(data.places);
    const hasNewGuests = names !== this.names;
    // A rerun may still carry the places from before the latest move, and must not undo it.
    const isOld = this.isMoving || places === this.received || this.sent.includes(places);
    if (hasNewGuests || !isOld) this.places = structuredClone(data.places);
    if (places === this.sent.at(-1)) this.sent = [];
    this.names = names;
    this.received = places;
    if (hasNewGuests) {
      const talkers = data.names.map((_, index) => this.drawTalker(index));
      const microphones = data.names.map((_, index) => this.drawMicrophone(index));
      this.pieces.replaceChildren(...talkers, ...microphones);
    }
    for (const piece of this.pieces.children) this.place(piece);
  }

  drawTalker(index) {
    const name = this.data.names[index];
    const shown = name.length > 12 ? `${name.slice(0, 11)}…` : name;
    return this.drawPiece("talkers", index, `Talker ${name}`, [
      shape("circle", { r: 28, fill: this.data.colours[index], class: "jd-body" }),
      shape("path", { d: "M-16 15a16 13 0 0 1 32 0zM0 -19a9 9 0 1 0 0.01 0z", fill: "white" }),
      shape("text", { class: "jd-name" }, shown),
    ]);
  }

  drawMicrophone(index) {
    return this.drawPiece("microphones", index, `Microphone ${index + 1}`, [
      shape("path", { d: "M-23 0a23 23 0 0 0 46 0M0 23v9M-11 32h22", class: "jd-stand" }),
      shape("rect", { x: -16, y: -26, width: 32, height: 42, rx: 16, class: "jd-body jd-microphone" }),
      shape("text", { y: 5, class: "jd-number" }, index + 1),
    ]);
  }

  drawPiece(kind, index, label, shapes) {
    const piece = shape("g", { tabindex: 0, role: "application", "aria-roledescription": "movable piece" });
    Object.assign(piece.dataset, { kind, index, label });
    const reach = shape("circle", { r: 40, class: "jd-reach" }); // room for a finger
    piece.append(shape("title", {}, `${label}: drag it, or use the arrow keys (Shift for half a metre).`), reach, ...shapes);
    piece.onpointerdown = (event) => this.drag(piece, event);
    piece.onkeydown = (event) => this.nudge(piece, event);
    piece.addEventListener("touchstart", (event) => event.preventDefault()); // or the page would scroll
    return piece;
  }

  placeOf(piece) {
    return this.places[piece.dataset.kind][piece.dataset.index];
  }

  place(piece) {
    const [x, y] = this.placeOf(piece);
    piece.setAttribute("transform", `translate(${100 * x} ${100 * y})`);
    piece.setAttribute("aria-label", `${piece.dataset.label}, ${x} m across and ${y} m down. Arrow keys move it.`);
    const name = piece.querySelector(".jd-name");
    if (!name) return;
    const [width, depth] = this.data.floor;
    name.setAttribute("y", y > depth - 0.7 ? -38 : 58);
    name.setAttribute("x", 100 * (Math.min(Math.max(x, 0.6), width - 0.6) - x));
  }

  move(piece, wanted) {
    const { floor, fromWalls } = this.data;
    const inside = wanted.map((metres, axis) => Math.min(Math.max(metres, fromWalls), floor[axis] - fromWalls));
    const onGrid = inside.map((metres) => Math.round(10 * metres) / 10);
    if (String(onGrid) === String(this.placeOf(piece))) return;
    this.places[piece.dataset.kind][piece.dataset.index] = onGrid;
    this.isMoving = true;
    this.place(piece);
  }

  drag(piece, start) {
    const metresAt = ({ clientX, clientY }) => {
      const point = new DOMPoint(clientX, clientY).matrixTransform(this.svg.getScreenCTM().inverse());
      return [point.x / 100, point.y / 100];
    };
    const grip = metresAt(start).map((metres, axis) => metres - this.placeOf(piece)[axis]);
    piece.setPointerCapture(start.pointerId);
    piece.onpointermove = (event) => this.move(piece, metresAt(event).map((metres, axis) => metres - grip[axis]));
    piece.addEventListener("lostpointercapture", () => {
      piece.onpointermove = null;
      this.finishMove();
    }, { once: true });
  }

  nudge(piece, event) {
    const direction = ARROWS[event.key];
    if (!direction) return;
    event.preventDefault();
    event.stopPropagation(); // the page may have its own use for the arrows
    const step = event.shiftKey ? 0.5 : 0.1;
    this.move(piece, this.placeOf(piece).map((metres, axis) => metres + step * direction[axis]));
    clearTimeout(this.waiting);
    this.waiting = setTimeout(() => this.finishMove(), KEY_PAUSE_MS);
  }

  finishMove() {
    if (!this.isMoving) return;
    this.isMoving = false;
    this.sent.push(JSON.stringify(this.places));
    this.send("moved", structuredClone(this.places));
  }

  close() {
    clearTimeout(this.waiting);
    delete this.root.plan;
  }
}

export default function ({ data, parentElement, setTriggerValue }) {
  const root = parentElement.querySelector(".jd-plan");
  const plan = (root.plan ??= new FloorPlan(root));
  plan.update(data, setTriggerValue);
  // Streamlit may also call this while the plan stays on the page.
  return () => setTimeout(() => root.isConnected || plan.close());
}
