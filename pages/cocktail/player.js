// One audio element plays whichever track is chosen, and keeps its position from one to the next.
import { savable } from "../common/charts/draw/save.js";

const MAGMA = [[0, 0, 4], [28, 16, 68], [114, 31, 129], [205, 64, 113], [253, 150, 104], [252, 253, 191]];
const SVG = "http://www.w3.org/2000/svg";

function element(tag, properties, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children); // strings become text, never markup
  return made;
}

// Each sound is a band of the waveform, as thick as its share of the power at that moment.
function drawWave(layers, legend) {
  const wave = document.createElementNS(SVG, "svg");
  const heights = layers[0].map((_, moment) => layers.reduce((sum, layer) => sum + layer[moment], 0));
  wave.setAttribute("viewBox", `0 -0.5 ${heights.length - 1} 1`);
  wave.setAttribute("preserveAspectRatio", "none");
  const points = (edge) => edge.map((y, moment) => `${moment},${y.toFixed(3)}`);
  let top = heights.map((height) => -height / 2);
  legend.forEach(({ colour }, sound) => {
    const bottom = top.map((y, moment) => y + layers[sound][moment]);
    const band = document.createElementNS(SVG, "polygon");
    band.setAttribute("points", [...points(top), ...points(bottom).reverse()].join(" "));
    band.setAttribute("fill", colour);
    wave.append(band);
    top = bottom;
  });
  return wave;
}

function drawSpectrogram({ width, levels }) {
  const bytes = atob(levels);
  const height = bytes.length / width;
  const picture = new ImageData(width, height);
  for (let cell = 0; cell < bytes.length; cell++) {
    const shade = (bytes.charCodeAt(cell) / 256) * (MAGMA.length - 1);
    const below = Math.floor(shade);
    const colour = MAGMA[below].map((low, channel) => low + (shade - below) * (MAGMA[below + 1][channel] - low));
    const line = height - 1 - Math.floor(cell / width); // low pitch at the bottom
    picture.data.set([...colour, 255], 4 * (line * width + (cell % width)));
  }
  const canvas = element("canvas", { width, height });
  canvas.getContext("2d").putImageData(picture, 0, 0);
  return canvas;
}

class Player {
  constructor(root) {
    this.root = root;
    for (const part of root.querySelectorAll("[data-part]")) this[part.dataset.part] = part;
    this.side = 0;
    this.row = 0;
    this.seconds = 0;
    this.legend.after(savable(root, { name: "Sounds", footer: () => this.data.footer }));
    this.play.onclick = () => this.toggle();
    this.position.oninput = () => this.seek(this.position.valueAsNumber);
    this.audio.onplay = () => this.mark();
    this.audio.onpause = () => this.mark();
    this.audio.ontimeupdate = () => {
      // While the next sound loads, its time is 0.
      if (this.audio.readyState) this.showPosition(this.audio.currentTime);
    };
  }

  update(data) {
    const text = JSON.stringify(data);
    if (text === this.text) return;
    this.text = text;
    this.data = data;
    const focused = this.buttons().indexOf(document.activeElement);
    this.root.style.minHeight = `${data.height}px`;
    this.root.dataset.sides = data.sides.length;
    this.position.max = data.seconds;
    this.legend.replaceChildren(...data.legend.map(({ name, colour }) =>
      element("span", {}, element("i", { style: `background: ${colour}` }), name)));
    this.switch.replaceChildren(...data.sides.map(({ title }, side) =>
      element("button", { title: "Hear this side, from the same moment.", onclick: () => this.hear(side, this.row) }, title)));
    this.sides.replaceChildren(...data.sides.map(({ rows }, side) =>
      element("div", {}, ...rows.map((track, row) => this.drawTrack(track, side, row)))));
    this.buttons()[focused]?.focus();
    this.choose(Math.min(this.side, data.sides.length - 1), Math.min(this.row, data.sides[0].rows.length - 1));
  }

  buttons() {
    return [...this.root.querySelectorAll("button")];
  }

  drawTrack(track, side, row) {
    const picture = element("span", { className: "jd-picture" }, drawWave(track.layers, this.data.legend));
    if (track.spectrogram) picture.append(drawSpectrogram(track.spectrogram));
    const button = element(
      "button",
      { className: "jd-track", title: "Click to hear it. Each colour is one sound's share of it." },
      element("span", { className: "jd-track-title" }, element("b", {}, track.title), `: ${track.name}`),
      element("span", { className: "jd-track-words" }, `${track.words} `, element("small", {}, track.figures ?? "")),
      picture,
    );
    button.dataset.url = track.url;
    button.onclick = () => (side === this.side && row === this.row ? this.toggle() : this.hear(side, row));
    return button;
  }

  choose(side, row) {
    this.side = side;
    this.row = row;
    const url = this.data.sides[side].rows[row].url;
    if (url !== this.audio.getAttribute("src")) {
      const wasPlaying = !this.audio.paused;
      const seconds = this.audio.readyState ? this.audio.currentTime : this.seconds;
      this.audio.src = url;
      this.seek(seconds < this.data.seconds ? seconds : 0);
      if (wasPlaying) this.start();
    }
    this.mark();
  }

  hear(side, row) {
    this.choose(side, row);
    this.start();
  }

  toggle() {
    if (this.audio.paused) this.start();
    else this.audio.pause();
  }

  start() {
    if (this.audio.error) this.audio.load(); // the server may be back
    this.audio.play().catch(() => this.mark()); // a quick switch abandons the start before it
  }

  seek(seconds) {
    this.audio.currentTime = seconds;
    this.showPosition(seconds);
  }

  showPosition(seconds) {
    this.seconds = seconds;
    this.position.value = seconds;
    this.root.style.setProperty("--played", `${(100 * seconds) / this.data.seconds}%`);
  }

  mark() {
    const playing = !this.audio.paused && !this.audio.error;
    this.play.textContent = playing ? "Pause" : "Play";
    this.root.classList.toggle("jd-playing", playing);
    [...this.sides.children].forEach((column, side) => {
      this.switch.children[side].ariaPressed = side === this.side;
      column.classList.toggle("jd-chosen", side === this.side);
      [...column.children].forEach((track, row) => (track.ariaPressed = side === this.side && row === this.row));
    });
    clearInterval(this.following);
    if (playing) this.following = setInterval(this.audio.ontimeupdate, 50); // the event alone makes the playhead jerk
  }

  close() {
    this.audio.pause();
    clearInterval(this.following);
    this.root.querySelector(".jd-save").remove();
    delete this.root.player;
  }
}

export default function ({ data, parentElement }) {
  const root = parentElement.querySelector(".jd-player");
  const player = (root.player ??= new Player(root));
  player.update(data);
  // Streamlit may also call this while the player stays on the page.
  return () => setTimeout(() => root.isConnected || player.close());
}
