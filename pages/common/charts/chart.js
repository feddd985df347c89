// Draws a Plotly figure in place. It follows the other chart_*.js, which chart.py joins into one script.
let loading;
const loadPlotly = (path) => (loading ??= new Promise((resolve, reject) => {
  const script = Object.assign(document.createElement("script"), { src: new URL(path, location.href) });
  script.onload = () => resolve(window.Plotly);
  script.onerror = () => { loading = undefined; reject(new Error("The chart library did not load.")); };
  document.head.append(script);
}));

// Keeps "8.4e-7" and "1 − 5e-7" on one line, without changing the text.
function withWholeNumbers(text) {
  return text.split(/((?:1 − )?[\d.]+e-\d+)/).map((piece, place) => {
    if (place % 2 === 0) return piece;
    return Object.assign(document.createElement("span"), { textContent: piece, style: "white-space: nowrap" });
  });
}

class Chart {
  constructor(root) {
    this.root = root;
    this.zoom = {};
    this.frames = [];
    for (const part of root.querySelectorAll("[data-part]")) this[part.dataset.part] = part;
    this.player = new FilmPlayer(this);
    this.cells = new Cells(this);
    this.reset.onclick = () => this.unzoom();
    this.offer.onclick = () => this.offerFormats(this.svg.hidden);
    this.svg.onclick = () => this.save("svg");
    this.png.onclick = () => this.save("png");
    this.resizing = new ResizeObserver(() => {
      if (this.width !== this.plot.clientWidth || this.height !== this.plot.clientHeight) this.draw();
    });
    this.resizing.observe(this.plot);
  }

  // Takes what the page has sent.
  async update(data) {
    const earlier = this.data;
    this.data = data;
    this.plot.style.height = `calc(var(--jd-chart-height, ${data.height}px) + var(--jd-chart-extra, 0px))`;
    this.root.toggleAttribute("data-clickable", Boolean(data.clickable));
    if (!earlier) this.player.open(data);
    else if (data.scene !== earlier.scene) this.player.go(Infinity);
    else if (data.figure !== earlier.figure) this.player.endGreeting();
    if (data.live) {
      sliderDrag.add(this);
      sliderDrag.serve(this);
    } else {
      this.show(data);
    }
    if (!earlier) this.player.moved();
    if (this.Plotly) return;
    const Plotly = await loadPlotly(data.library);
    if (this.closed || this.Plotly) return;
    this.Plotly = Plotly;
    this.draw();
    this.player.greet();
  }

  // Takes a figure with its words, from the page or from a drag.
  show(drawing) {
    const same = drawing.figure === this.drawing?.figure && this.looks === this.theme().join();
    this.drawing = drawing;
    this.plot.setAttribute("aria-label", drawing.alt);
    if (same) {
      this.turnFrame();
      return;
    }
    const revision = this.figure?.layout.uirevision;
    this.figure = JSON.parse(drawing.figure);
    this.frames = this.figure.frames;
    if (revision !== this.figure.layout.uirevision) this.zoom = {};
    this.position = this.player.position;
    this.draw();
  }

  theme() {
    const style = getComputedStyle(this.root);
    const read = (name) => style.getPropertyValue(`--st-${name}`);
    return [read("text-color"), read("background-color"), read("font"), this.data.scale, this.data.height];
  }

  // Goes to the player's frame. Frames that hold no data only move the playhead and change the sentence.
  turnFrame() {
    const before = this.position;
    this.position = this.player.position;
    if (!this.plot._fullLayout) return;
    if (this.position !== before && this.frames.some((frame) => frame.data || frame.layout)) this.draw();
    else this.annotate();
  }

  draw() {
    if (this.closed || !this.Plotly || !this.plot.clientWidth) return;
    this.looks = this.theme().join();
    this.width = this.plot.clientWidth;
    this.height = this.plot.clientHeight;
    const traces = this.cells.takeOver(this.traces());
    const layout = this.layout();
    const frameOfCells = this.cells.painted && JSON.stringify([traces, layout]);
    if (!frameOfCells || frameOfCells !== this.frameOfCells) {
      const options = { displayModeBar: false, doubleClick: false, showTips: false };
      this.plotted = this.Plotly.react(this.plot, traces, layout, options);
    }
    this.frameOfCells = frameOfCells;
    this.cells.paint();
    if (!this.listening) this.listen();
    this.annotate();
    this.root.dataset.drawn = Number(this.root.dataset.drawn ?? 0) + 1;
  }

  get frame() {
    return this.frames[this.position] ?? {};
  }

  traces() {
    const { frame } = this;
    const { scale } = this.data;
    const traces = structuredClone(this.figure.data);
    frame.data?.forEach((change, i) => Object.assign(traces[frame.traces?.[i] ?? i], structuredClone(change)));
    this.cells.sizes = undefined;
    for (const trace of traces) {
      if (trace.line?.width) trace.line.width *= scale * scale;
      if (typeof trace.marker?.size === "number") trace.marker.size *= scale;
      if (this.hidden?.has(trace.legendgroup)) trace.visible = "legendonly";
      this.cells.prepare(trace);
    }
    return traces;
  }

  layout() {
    const [color, background, family, scale] = this.theme();
    const axis = { gridcolor: "#8883", zeroline: false, linecolor: "#8888", automargin: true, title: { standoff: 6 } };
    const layout = structuredClone({ ...this.figure.layout, ...this.frame.layout });
    Object.assign(layout, { width: this.width, height: this.height, uirevision: undefined });
    for (const side of ["l", "b"]) if (layout.margin?.[side]) layout.margin[side] *= scale; // room for larger labels
    if (layout.margin?.t) layout.margin.t += 25 * (scale - 1); // or Plotly hides the topmost one
    layout.template = { layout: {
      font: { color, family, size: (this.width < 400 ? 12 : 14) * scale },
      paper_bgcolor: background, plot_bgcolor: background, xaxis: axis, yaxis: axis,
      dragmode: matchMedia("(pointer: coarse)").matches ? false : "zoom", // a finger scrolls the page
    } };
    for (const [name, range] of Object.entries(this.zoom)) layout[name] = { ...layout[name], range: [...range], autorange: false };
    return layout;
  }

  // Everything around the plot.
  annotate() {
    const caption = this.frame.says ?? this.drawing.caption;
    this.caption.replaceChildren(...withWholeNumbers(caption));
    this.note.replaceChildren(...withWholeNumbers(this.drawing.note));
    this.hint.textContent = this.drawing.note ? "" : this.drawing.hint;
    this.words.hidden = !this.words.textContent.trim();
    this.reset.hidden = !Object.keys(this.zoom).length;
    this.player.mark();
    this.cells.tell();
  }

  // Where a pixel of the plot lies on its axes; undefined outside them.
  placeOf({ left, top }) {
    const { xaxis, yaxis } = this.plot._fullLayout ?? {};
    if (!xaxis) return undefined;
    const across = left - xaxis._offset;
    const down = top - yaxis._offset;
    if (across < 0 || across > xaxis._length || down < 0 || down > yaxis._length) return undefined;
    return { x: xaxis.p2d(across), y: yaxis.p2d(down) };
  }

  // A point's distance from the axes' top left corner.
  pixelsOf(x, y) {
    const { xaxis, yaxis } = this.plot._fullLayout;
    return { left: xaxis.d2p(x), top: yaxis.d2p(y) };
  }

  // Plotly's own uirevision forgets a zoom whenever the figure brings a new range.
  listen() {
    this.listening = true;
    this.plot.on("plotly_relayout", (change) => {
      for (const key of Object.keys(change)) {
        const [name, property] = key.split(".");
        if (property?.startsWith("range")) this.zoom[name] = [...this.plot.layout[name].range];
      }
      this.frameOfCells = undefined;
      this.cells.paint();
      this.annotate();
    });
    this.plot.on("plotly_restyle", () => {
      this.hidden = new Set(this.plot.data.filter((t) => t.visible === "legendonly" && t.legendgroup).map((t) => t.legendgroup));
    });
    this.plot.on("plotly_doubleclick", () => this.unzoom());
    this.plot.on("plotly_click", ({ points: [point] }) => {
      if (this.data.clickable && point.customdata != null) this.send("point", point.customdata);
    });
  }

  unzoom() {
    this.zoom = {};
    this.draw();
  }

  offerFormats(shown) {
    this.svg.hidden = !shown;
    this.png.hidden = !shown;
    this.offer.setAttribute("aria-expanded", shown);
  }

  // A saved figure gets its legend even where the page draws that itself.
  save(format) {
    const data = this.traces();
    const layout = this.layout();
    if (data.some((trace) => trace.showlegend)) layout.showlegend = true;
    const size = { width: this.width, height: this.height, scale: format === "png" ? 3 : 1 };
    this.Plotly.downloadImage({ data, layout }, { format, filename: this.data.name, ...size });
  }

  close() {
    this.closed = true;
    this.player.close();
    sliderDrag.remove(this);
    this.resizing.disconnect();
    // Plotly throws if a plot is purged while it is still finishing it.
    this.plotted?.then(() => this.plot.isConnected || this.Plotly.purge(this.plot));
    delete this.root.chart;
  }
}

export default function ({ data, parentElement, setTriggerValue }) {
  const root = parentElement.querySelector(".jd-chart");
  const chart = (root.chart ??= new Chart(root));
  chart.send = setTriggerValue;
  chart.update(data);
  // Streamlit also calls this when newer data have overtaken these, and then the chart is still on the page.
  return () => root.isConnected || chart.close();
}
