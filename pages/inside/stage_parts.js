// What the stage in stage.js is built from.
import { Chart } from "../common/charts/draw/chart.js";
import { loadPlotly } from "../common/charts/load_plotly.js";

export const RADIANS = Math.PI / 180;
export const REST = { theta: 0, y: 0 };
export const clamp = (value, low, high) => Math.max(low, Math.min(value, high));
export const rounded = (value, digits) => {
  const plain = value === 0 || (Math.abs(value) >= 0.01 && Math.abs(value) < 1e4);
  return plain ? String(Number(value.toPrecision(digits))) : value.toExponential(digits - 1).replace(/\.?0*e\+?/, "e");
};

// The paper's formula for the step's part of each new entry (i, j).
export const entriesAfter = (step, theta, y) => step.columns.map(([mean, halfGap, entry]) =>
  Math.sinh(2 * y) * mean + Math.cosh(2 * y) * (Math.cos(2 * theta) * entry - Math.sin(2 * theta) * halfGap));
export const criterion = (step, theta, y) => entriesAfter(step, theta, y)
  .reduce((sum, entry) => sum + (Math.abs(entry) > 1e-13 ? entry ** 2 : 0), 0); // less is rounding error

// A chart that asks the stage what to show.
export class Panel {
  constructor(section, stage) {
    Object.assign(this, { section, stage, name: section.dataset.panel });
  }

  update(data) {
    const onDraw = () => this.name === "surface" && this.stage.pad.fit();
    this.chart ??= new Chart(this.section.querySelector(".jd-chart"), { plotly: loadPlotly(data.library), name: this.name, onDraw });
    this.chart.configure({ scale: data.scale, height: data.height });
    this.data = data;
    this.frames = JSON.parse(data.figure).frames;
    this.draw();
  }

  draw() {
    this.chart?.show(this.data, this.stage.frame(this.name, this.frames));
  }

  close() {
    this.chart?.close();
  }
}

// A ring that is dragged over the surface. It lies above the chart, so moving it redraws nothing.
export class Pad {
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
    const { chart } = this.panel;
    const axes = chart?.axesBox();
    if (!axes) return;
    const place = { ...axes, left: chart.root.offsetLeft + axes.left, top: chart.root.offsetTop + axes.top };
    for (const [name, pixels] of Object.entries(place)) this.area.style[name] = `${pixels}px`;
    this.area.style.display = "block";
  }
}
