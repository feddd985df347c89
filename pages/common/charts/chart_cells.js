// Heatmaps on the shared scale: the switch to the deep scale, quick repainting, and the number under the pointer.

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

// A function from a value to its red, green and blue on a trace's colour scale.
function colouring({ colorscale, zmin, zmax }) {
  const colours = colorscale.map(([, hex]) => hex.match(/\w\w/g).map((pair) => parseInt(pair, 16)));
  const places = colorscale.map(([place]) => zmin + place * (zmax - zmin));
  return (value) => {
    let above = 1;
    while (above < places.length - 1 && places[above] < value) above++;
    const share = Math.min(Math.max((value - places[above - 1]) / (places[above] - places[above - 1]), 0), 1);
    return colours[above].map((channel, i) => share * channel + (1 - share) * colours[above - 1][i]);
  };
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

  get tiles() {
    return this.chart.figure?.layout.meta?.tiles;
  }

  // A figure of nothing but tiles has its cells painted here, and leaves only the frame to Plotly. That frame
  // seldom changes, so a drag or a step of the clock costs a fraction of a redraw.
  takeOver(traces) {
    this.painted = this.tiles && traces.length === 1 ? traces[0] : undefined;
    // Plotly draws a colour bar only for a trace with a cell, so it gets one outside its axes.
    return this.painted ? [{ ...this.painted, z: [[0]], x: [-2, -1], y: [-2, -1] }] : traces;
  }

  paint() {
    const { canvas, plot } = this.chart;
    canvas.hidden = !this.painted;
    if (!this.painted) return;
    const { xaxis, yaxis } = plot._fullLayout;
    const { n, columns, across, down, titles } = this.tiles;
    canvas.style.cssText = `left: ${xaxis._offset}px; top: ${yaxis._offset}px; width: ${xaxis._length}px; height: ${yaxis._length}px`;
    canvas.width = xaxis._length * devicePixelRatio;
    canvas.height = yaxis._length * devicePixelRatio;
    const pen = canvas.getContext("2d");
    pen.scale(devicePixelRatio, devicePixelRatio);
    pen.imageSmoothingEnabled = false;
    const sheet = this.sheet();
    titles.forEach((_, place) => {
      const row = Math.floor(place / columns);
      const column = place % columns;
      const right = (column + 1) * across; // a tile is 1 long, and ends where its slot does
      const bottom = (row + 1) * down;
      const from = this.chart.pixelsOf(right - 1, bottom - 1);
      const to = this.chart.pixelsOf(right, bottom);
      const target = [from.left, from.top, to.left - from.left, to.top - from.top].map(Math.round);
      pen.drawImage(sheet, column * (n + 1) + 1, row * (n + 1) + 1, n, n, ...target);
    });
  }

  // An image with one pixel a cell.
  sheet() {
    const { z } = this.painted;
    const colourOf = colouring(this.painted);
    const image = new ImageData(z[0].length, z.length);
    z.flat().forEach((value, place) => {
      if (!Number.isFinite(value)) return;
      image.data.set(colourOf(value), 4 * place);
      image.data[4 * place + 3] = 255;
    });
    const sheet = Object.assign(document.createElement("canvas"), { width: image.width, height: image.height });
    sheet.getContext("2d").putImageData(image, 0, 0);
    return sheet;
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
    const { tiles } = this;
    const place = tiles && this.sizes && this.chart.placeOf(pointer);
    if (!place) return "";
    const row = cellAt(place.y, tiles.down, tiles.n);
    const column = cellAt(place.x, tiles.across, tiles.n);
    const size = this.sizes[row.inSheet]?.[column.inSheet];
    if (!Number.isFinite(size)) return "";
    const markup = tiles.titles[row.tile * tiles.columns + column.tile];
    const title = new DOMParser().parseFromString(markup, "text/html").body.textContent.replace("■ ", "");
    return `${title}, ${tiles.row} ${row.number}, ${tiles.column} ${column.number}: ${sizeAsText(size)}`;
  }
}

// Along one side of a mosaic: the tile, and its cell counted from 1. Cell 0 is the gap before the tile.
function cellAt(coordinate, pitch, n) {
  const tile = Math.floor(coordinate / pitch);
  const intoTile = coordinate - ((tile + 1) * pitch - 1);
  const number = Math.max(Math.floor(intoTile * n) + 1, 0);
  return { tile, number, inSheet: tile * (n + 1) + number };
}
