// Heatmaps on the shared scale: the switch to the deep scale, and the number in the cell under the pointer.

// The rows of a heatmap, which chart.py and Plotly both send in base 64.
function heatmapRows(z) {
  if (!z.bdata) return z;
  const text = atob(z.bdata);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  let values;
  if (z.dtype === "half") values = new Float32Array(Uint32Array.from(new Uint16Array(bytes.buffer), (half) => half << 16).buffer);
  else values = z.dtype === "f4" ? new Float32Array(bytes.buffer) : new Float64Array(bytes.buffer);
  const [height, width] = z.shape.split(",").map(Number);
  return Array.from({ length: height }, (_, row) => [...values.subarray(row * width, (row + 1) * width)]);
}

function sizeAsText(size) {
  if (size === 0) return "0";
  return size >= 0.001 ? `${Number((100 * size).toPrecision(2))} %` : size.toExponential(1);
}

class Cells {
  constructor(chart) {
    this.chart = chart;
    chart.depth.onclick = () => {
      writeParameter("deep", this.deep ? undefined : "true");
      for (const root of document.querySelectorAll(".jd-chart")) if (root.chart?.cells.sizes) root.chart.draw();
      if (!chart.root.chart) chart.draw();
    };
    chart.plot.addEventListener("pointermove", (event) => this.point(event));
    chart.plot.addEventListener("pointerdown", (event) => this.point(event));
    chart.plot.addEventListener("pointerleave", (event) => {
      if (event.pointerType !== "touch") this.point(undefined); // a tap's number stays
    });
  }

  get deep() {
    return readParameter("deep") === "true";
  }

  // Makes a trace ready for Plotly, on the scale that is switched on.
  prepare(trace) {
    if (trace.z?.dtype === "half") trace.z = heatmapRows(trace.z);
    if (!trace.meta?.deep) return;
    this.sizes = heatmapRows(trace.z);
    Object.assign(trace, { z: this.sizes, hoverinfo: "skip", hovertemplate: undefined });
    if (!this.deep) return;
    const exponent = (size) => (size === null ? null : Math.log10(Math.max(size, 1e-30)));
    Object.assign(trace, trace.meta.deep, { z: this.sizes.map((row) => row.map(exponent)) });
  }

  point(event) {
    const box = this.chart.plot.getBoundingClientRect();
    this.pointer = event && { left: event.clientX - box.left, top: event.clientY - box.top };
    this.tell();
  }

  tell() {
    const { tip, depth, width } = this.chart;
    depth.hidden = !this.sizes;
    depth.setAttribute("aria-pressed", this.deep);
    const text = this.pointer && this.describe(this.pointer);
    tip.hidden = !text;
    if (!text) return;
    tip.textContent = text;
    const left = Math.min(this.pointer.left - tip.offsetWidth / 2, width - tip.offsetWidth);
    const above = this.pointer.top - tip.offsetHeight - 14;
    tip.style.left = `${Math.max(left, 0)}px`;
    tip.style.top = `${above >= 0 ? above : this.pointer.top + 20}px`;
  }

  describe(pointer) {
    const tiles = this.chart.figure?.layout.meta?.tiles;
    const place = tiles && this.sizes && this.chart.placeOf(pointer);
    if (!place) return "";
    const edges = this.chart.plot._fullData[0];
    const row = edges.y.findLastIndex((edge) => edge <= place.y);
    const column = edges.x.findLastIndex((edge) => edge <= place.x);
    const size = this.sizes[row]?.[column];
    if (!Number.isFinite(size)) return "";
    const pitch = tiles.n + 1; // each tile begins with a blank cell
    const markup = tiles.titles[Math.floor(row / pitch) * tiles.columns + Math.floor(column / pitch)];
    const title = new DOMParser().parseFromString(markup, "text/html").body.textContent.replace("■ ", "");
    return `${title}, ${tiles.row} ${row % pitch}, ${tiles.column} ${column % pitch}: ${sizeAsText(size)}`;
  }
}
