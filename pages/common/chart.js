// Draws a Plotly figure in place, and plays its frames without the server.
let loading;
const loadPlotly = (path) => (loading ??= new Promise((resolve, reject) => {
  const script = Object.assign(document.createElement("script"), { src: new URL(path, location.href) });
  script.onload = () => resolve(window.Plotly);
  script.onerror = () => { loading = undefined; reject(new Error("The chart library did not load.")); };
  document.head.append(script);
}));

class Chart {
  constructor(root) {
    this.root = root;
    this.zoom = {};
    for (const part of root.querySelectorAll("[data-part]")) this[part.dataset.part] = part;
    this.scrubber.oninput = () => this.go(this.scrubber.valueAsNumber);
    this.back.onclick = () => this.go(this.position - 1);
    this.forward.onclick = () => this.go(this.position + 1);
    this.play.onclick = () => (this.timer ? this.pause() : this.start());
    this.reset.onclick = () => this.unzoom();
    this.svg.onclick = () => this.save("svg");
    this.png.onclick = () => this.save("png");
    this.resizing = new ResizeObserver(() => this.width !== this.plot.clientWidth && this.Plotly && this.draw());
    this.resizing.observe(this.plot);
  }

  async update(data) {
    if (this.data?.figure === data.figure && this.looks === this.theme(data).join()) return;
    const first = !this.data;
    const parked = this.position < this.frames?.length - 1;
    const revision = this.figure?.layout.uirevision;
    this.data = data;
    this.figure = JSON.parse(data.figure);
    this.frames = this.figure.frames;
    if (revision !== this.figure.layout.uirevision) this.zoom = {};
    const linked = first && data.parameter ? new URLSearchParams(location.search).get(data.parameter) : null;
    if (linked !== null) this.wanted = Number(linked) || 0;
    const last = this.frames.length - 1;
    this.position = Math.max(0, Math.min(this.wanted ?? (parked ? this.position : last), last));
    this.plot.style.height = `${data.height}px`;
    this.plot.setAttribute("aria-label", data.alt);
    this.player.hidden = !this.frames.length;
    this.scrubber.max = last;
    this.Plotly = await loadPlotly(data.library);
    this.draw();
  }

  theme(data = this.data) {
    const style = getComputedStyle(this.root);
    const read = (name) => style.getPropertyValue(`--st-${name}`);
    return [read("text-color"), read("background-color"), read("font"), data.scale, data.height];
  }

  draw() {
    if (!this.plot.clientWidth) return;
    const [color, background, family, scale] = this.theme();
    this.looks = this.theme().join();
    this.width = this.plot.clientWidth;
    const frame = this.frames[this.position] ?? {};
    const traces = structuredClone(this.figure.data);
    frame.data?.forEach((change, i) => Object.assign(traces[frame.traces?.[i] ?? i], structuredClone(change)));
    for (const { line, marker } of traces) {
      if (line?.width) line.width *= scale * scale;
      if (typeof marker?.size === "number") marker.size *= scale;
    }
    const axis = { gridcolor: "#8883", zeroline: false, linecolor: "#8888", automargin: true, title: { standoff: 6 } };
    const layout = structuredClone({ ...this.figure.layout, ...frame.layout });
    Object.assign(layout, { width: this.width, height: this.data.height, uirevision: undefined });
    if (layout.margin?.l) layout.margin.l *= scale; // larger tick labels would run into the axis title
    layout.template = { layout: {
      font: { color, family, size: (this.width < 400 ? 12 : 14) * scale },
      paper_bgcolor: background, plot_bgcolor: background, xaxis: axis, yaxis: axis,
      dragmode: matchMedia("(pointer: coarse)").matches ? false : "zoom", // a finger scrolls the page
    } };
    for (const [name, range] of Object.entries(this.zoom)) layout[name] = { ...layout[name], range: [...range], autorange: false };
    for (const trace of traces) if (this.hidden?.has(trace.legendgroup)) trace.visible = "legendonly";
    this.Plotly.react(this.plot, traces, layout, { displayModeBar: false, doubleClick: false, showTips: false });
    if (!this.listening) this.listen();
    this.scrubber.value = this.position;
    this.label.textContent = frame.name ?? "";
    this.scrubber.setAttribute("aria-valuetext", this.label.textContent);
    this.reset.hidden = !Object.keys(this.zoom).length;
    this.root.dataset.drawn = Number(this.root.dataset.drawn ?? 0) + 1;
  }

  // Plotly's own uirevision forgets a zoom whenever the figure brings a new range.
  listen() {
    this.listening = true;
    this.plot.on("plotly_relayout", (change) => {
      for (const key of Object.keys(change)) {
        const [name, property] = key.split(".");
        if (property?.startsWith("range")) this.zoom[name] = [...this.plot.layout[name].range];
      }
      this.reset.hidden = !Object.keys(this.zoom).length;
    });
    this.plot.on("plotly_restyle", () => {
      this.hidden = new Set(this.plot.data.filter((t) => t.visible === "legendonly" && t.legendgroup).map((t) => t.legendgroup));
    });
    this.plot.on("plotly_doubleclick", () => this.unzoom());
  }

  unzoom() {
    this.zoom = {};
    this.draw();
  }

  go(position, playing = false) {
    if (!playing) this.pause();
    const last = this.frames.length - 1;
    this.position = Math.max(0, Math.min(position, last));
    this.wanted = undefined;
    this.draw();
    if (!this.data.parameter) return;
    clearTimeout(this.linking);
    this.linking = setTimeout(() => { // browsers limit how often the address may change
      const url = new URL(location.href);
      if (this.position < last) url.searchParams.set(this.data.parameter, this.position);
      else url.searchParams.delete(this.data.parameter);
      history.replaceState(history.state, "", url);
    }, 200);
  }

  start() {
    const step = (position) => {
      this.go(position, true);
      if (this.position >= this.frames.length - 1) return this.pause();
      this.timer = setTimeout(() => step(this.position + 1), this.position < 12 ? 450 : 110);
    };
    this.play.textContent = "Pause";
    step(this.position >= this.frames.length - 1 ? 0 : this.position + 1);
  }

  pause() {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.play.textContent = "Play";
  }

  save(format) {
    const size = { width: this.width, height: this.data.height, scale: format === "png" ? 3 : 1 };
    this.Plotly.downloadImage(this.plot, { format, filename: this.data.name, ...size });
  }

  close() {
    this.pause();
    clearTimeout(this.linking);
    this.resizing.disconnect();
    this.Plotly?.purge(this.plot);
    delete this.root.chart;
  }
}

export default function ({ data, parentElement }) {
  const root = parentElement.querySelector(".jd-chart");
  const chart = (root.chart ??= new Chart(root));
  chart.update(data);
  return () => chart.close();
}
