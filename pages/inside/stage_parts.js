// What the stage in stage.js is built from. It follows chart.js, whose Chart draws each panel.
const RADIANS = Math.PI / 180;
const REST = { theta: 0, y: 0 };
const clamp = (value, low, high) => Math.max(low, Math.min(value, high));
const rounded = (value, digits) => {
  const plain = value === 0 || (Math.abs(value) >= 0.01 && Math.abs(value) < 1e4);
  return plain ? String(Number(value.toPrecision(digits))) : value.toExponential(digits - 1).replace(/\.?0*e\+?/, "e");
};

// The paper's formula for the step's part of each new entry (i, j).
const entriesAfter = (step, theta, y) => step.columns.map(([mean, halfGap, entry]) =>
  Math.sinh(2 * y) * mean + Math.cosh(2 * y) * (Math.cos(2 * theta) * entry - Math.sin(2 * theta) * halfGap));
const criterion = (step, theta, y) => entriesAfter(step, theta, y)
  .reduce((sum, entry) => sum + (Math.abs(entry) > 1e-13 ? entry ** 2 : 0), 0); // less is rounding error

// A curve turned by θ and then slanted by y.
function carried(curve, theta, y) {
  const [c, s, ch, sh] = [Math.cos(theta), Math.sin(theta), Math.cosh(y), Math.sinh(y)];
  const mix = (a, b) => curve.x.map((x, i) => x === null ? null : a * (c * x + s * curve.y[i]) + b * (c * curve.y[i] - s * x));
  return { x: mix(ch, -sh), y: mix(-sh, ch) };
}

// A chart that asks the stage what to show.
class Panel extends Chart {
  constructor(section, stage) {
    super(section.querySelector(".jd-chart"));
    Object.assign(this, { section, stage, name: section.dataset.panel });
  }

  draw() {
    if (!this.Plotly || this.section.hidden) return;
    this.frames = [this.stage.frame(this.name, this.figure.frames)];
    this.position = 0;
    super.draw();
    if (this.name === "surface") this.stage.pad.fit();
  }
}

// A ring that is dragged over the surface. It lies above the chart, so moving it redraws nothing.
class Pad {
  constructor(panel, choose) {
    const area = Object.assign(document.createElement("div"), { className: "jd-pad", innerHTML: "<i></i>" });
    panel.section.append(area);
    Object.assign(this, { panel, area });
    const drag = (event) => {
      const box = area.getBoundingClientRect();
      const across = (event.clientX - box.left) / box.width, down = (event.clientY - box.top) / box.height;
      choose(Math.round(180 * across - 90) / 2, 1 - 2 * down);
    };
    area.onpointerdown = (event) => {
      if (event.pointerType === "touch" && event.target === area) return; // a finger may be scrolling
      area.setPointerCapture(event.pointerId);
      drag(event);
    };
    area.onpointermove = (event) => area.hasPointerCapture(event.pointerId) && drag(event);
    area.onclick = drag;
  }

  // θ is in degrees, and the height runs from −1 to 1.
  mark(theta, height) {
    Object.assign(this.area.firstChild.style, { left: `${50 + theta / 0.9}%`, top: `${50 - 50 * height}%` });
  }

  fit() {
    const axes = this.panel.plot.querySelector(".nsewdrag")?.getBoundingClientRect();
    if (!axes) return;
    const box = this.panel.section.getBoundingClientRect();
    const place = { left: axes.left - box.left, top: axes.top - box.top, width: axes.width, height: axes.height };
    for (const [name, pixels] of Object.entries(place)) this.area.style[name] = `${pixels}px`;
    this.area.style.display = "block";
  }
}
