// Plays a film's frames without the server. Charts that name the same clock show the same sweep: the one that
// leads has the controls, and the others follow.
const PLAYED_BEFORE = "jdcore has played";

class FilmPlayer {
  constructor(chart) {
    this.chart = chart;
    this.parked = undefined; // the sweep that the visitor chose; without one, the last
    this.pointed = undefined; // the sweep under the pointer
    chart.scrubber.oninput = () => this.go(chart.scrubber.valueAsNumber);
    chart.back.onclick = () => this.go(chart.position - 1);
    chart.forward.onclick = () => this.go(chart.position + 1);
    chart.play.onclick = () => (this.timer ? this.pause() : this.start());
    chart.plot.addEventListener("pointermove", (event) => this.point(event));
    chart.plot.addEventListener("pointerleave", () => this.point(undefined));
    chart.plot.addEventListener("pointerdown", (event) => {
      const position = this.positionAt(event);
      if (position !== undefined) this.go(position);
    });
  }

  open(data) {
    const linked = data.parameter ? readParameter(data.parameter) : null;
    if (linked !== null) this.parked = Number(linked) || 0;
    this.greets = Boolean(data.greets) && linked === null && isFirstVisit();
    if (this.greets) this.parked = 0;
  }

  // Called once the first frame is drawn.
  greet() {
    if (!this.greets) return;
    this.greets = false;
    this.greeting = true;
    this.playFrom(0);
  }

  // The greeting ends as soon as the visitor does something.
  endGreeting() {
    if (this.greeting) this.go(Infinity);
  }

  sweepAt(position) {
    return this.chart.frames[position].sweep ?? position;
  }

  sharing(role) {
    const { clock } = this.chart.data;
    const charts = [...document.querySelectorAll(".jd-chart")].map((root) => root.chart);
    return charts.filter((other) => clock && other?.data?.clock === clock && other.data.role === role);
  }

  // The frame to show.
  get position() {
    const [leader] = this.sharing("leads");
    const { pointed, parked } = leader?.player ?? this;
    const sweep = pointed ?? parked ?? Infinity;
    return Math.max(this.chart.frames.findLastIndex((_, position) => this.sweepAt(position) <= sweep), 0);
  }

  go(position, playing = false) {
    if (!playing) this.pause();
    const atEnd = position >= this.chart.frames.length - 1;
    this.parked = atEnd ? undefined : this.sweepAt(Math.max(position, 0));
    this.pointed = undefined;
    this.moved();
    const { parameter } = this.chart.data;
    clearTimeout(this.linking);
    if (!parameter || this.greeting) return;
    this.linking = setTimeout(() => writeParameter(parameter, this.parked), 200); // browsers limit how often
  }

  moved() {
    this.chart.turnFrame();
    if (this.chart.data.role === "leads") for (const follower of this.sharing("follows")) follower.turnFrame();
  }

  start() {
    const { position, frames } = this.chart;
    this.playFrom(position >= frames.length - 1 ? 0 : position + 1);
  }

  playFrom(position) {
    this.chart.play.textContent = "Pause";
    this.go(position, true);
    const last = this.chart.frames.length - 1;
    if (position >= last) return this.pause();
    const delay = position < 8 ? 500 : Math.max(3000 / last, 50); // most happens in the first few sweeps
    this.timer = setTimeout(() => this.playFrom(position + 1), delay);
  }

  pause() {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.greeting = false;
    this.chart.play.textContent = "Play";
  }

  point(event) {
    if (this.timer || event?.buttons || event?.pointerType === "touch") return;
    const position = event && this.positionAt(event);
    const pointed = position === undefined ? undefined : this.sweepAt(position);
    if (pointed === this.pointed) return;
    this.pointed = pointed;
    this.moved();
  }

  // The frame that the pointer means: its place on an axis of sweeps, or else the nearest point of a curve.
  positionAt(event) {
    const { chart } = this;
    if (chart.data?.role !== "leads" || !chart.frames.length) return undefined;
    const box = chart.plot.getBoundingClientRect();
    const place = chart.placeOf({ left: event.clientX - box.left, top: event.clientY - box.top });
    if (!place) return undefined;
    let sweep = Math.round(place.x);
    if (this.timed) {
      const pointer = chart.pixelsOf(place.x, place.y);
      let nearest = Infinity;
      for (const { x, y } of this.curves()) {
        x.forEach((_, each) => {
          const point = chart.pixelsOf(x[each], y[each]);
          const distance = Math.hypot(point.left - pointer.left, point.top - pointer.top);
          if (distance >= nearest) return;
          nearest = distance;
          sweep = each;
        });
      }
    }
    return Math.max(chart.frames.findLastIndex((frame) => frame.sweep <= sweep), 0);
  }

  get timed() {
    return this.chart.plot._fullLayout.xaxis.type === "log";
  }

  curves() {
    return this.chart.plot._fullData.filter((trace) => trace.visible === true && trace._input.showlegend);
  }

  // Brings the controls and the playhead up to date.
  mark() {
    const { controls, scrubber, label, frames, position, data } = this.chart;
    controls.hidden = frames.length < 2 || data.role === "follows";
    scrubber.max = frames.length - 1;
    scrubber.value = position;
    label.textContent = frames[position]?.name ?? "";
    scrubber.setAttribute("aria-valuetext", label.textContent);
    this.chart.playhead.hidden = data.role !== "leads" || position >= frames.length - 1;
    if (!this.chart.playhead.hidden) this.drawPlayhead(this.sweepAt(position));
  }

  drawPlayhead(sweep) {
    const { playhead, plot } = this.chart;
    const { xaxis, yaxis } = plot._fullLayout;
    const inPixels = (sizes) => Object.fromEntries(Object.entries(sizes).map(([name, size]) => [name, `${size}px`]));
    const add = (className, style) => {
      Object.assign(playhead.appendChild(Object.assign(document.createElement("i"), { className })).style, style);
    };
    Object.assign(playhead.style, inPixels({ left: xaxis._offset, top: yaxis._offset, width: xaxis._length, height: yaxis._length }));
    playhead.replaceChildren();
    if (!this.timed) add("jd-future", inPixels({ left: xaxis.d2p(sweep) - 1 }));
    for (const { x, y, line } of this.curves()) {
      const reached = Math.min(sweep, x.length - 1);
      add("jd-now", { background: line.color, ...inPixels(this.chart.pixelsOf(x[reached], y[reached])) });
    }
  }

  close() {
    this.pause();
    clearTimeout(this.linking);
  }
}

// Whether the visitor is new here and does not mind motion. Asking makes them known.
function isFirstVisit() {
  if (matchMedia("(prefers-reduced-motion: reduce)").matches) return false;
  try {
    const known = localStorage.getItem(PLAYED_BEFORE);
    localStorage.setItem(PLAYED_BEFORE, "yes");
    return !known;
  } catch {
    return false; // the browser keeps nothing, so every visit would play
  }
}
