// Plays any mixture of the two voices, and changes the mixture while it plays.

/**
 * @typedef {object} Blend
 * @property {number[]} amounts  Of each voice.
 * @property {number[][]} [gains]  Each voice's own volume in each window.
 */

const LOUDNESS = 1.1;
const EASING_SECONDS = 0.015;

export class Sound {
  /** What is playing: it is asked for its blend again and again. @type {{blend: Blend} | undefined} */
  source;
  /** @type {AudioContext | undefined} */
  context;
  /** @type {GainNode[]} */
  volumes = [];
  /** Called for each frame while it plays, and when it stops. */
  onProgress = () => {};

  /** @param {string} address  Of a sound with one voice in each channel. */
  constructor(address) {
    this.element = Object.assign(document.createElement("audio"), { src: address, loop: true, preload: "auto" });
    this.element.onplay = () => this.follow();
    this.element.onpause = () => this.onProgress();
  }

  get playing() {
    return !this.element.paused;
  }

  /** From 0 to 1. */
  get progress() {
    return this.element.currentTime / this.element.duration || 0;
  }

  /**
   * Goes on from the same moment, so that two mixtures can be compared.
   * @param {{blend: Blend}} source
   */
  async toggle(source) {
    if (this.playing && this.source === source) return this.stop();
    this.source = source;
    this.context ??= this.connect(); // a browser allows this only after a click
    this.context.resume();
    this.mix();
    try {
      await this.element.play();
    } catch (error) {
      if (!(error instanceof DOMException && error.name === "AbortError")) throw error; // stopped before it began
    }
  }

  stop() {
    this.element.pause();
  }

  connect() {
    const context = new AudioContext();
    const channels = context.createMediaElementSource(this.element).connect(context.createChannelSplitter(2));
    this.volumes = [0, 1].map((channel) => {
      const volume = new GainNode(context, { gain: 0 });
      channels.connect(volume, channel).connect(context.destination);
      return volume;
    });
    return context;
  }

  follow() {
    if (!this.playing) return;
    this.mix();
    this.onProgress();
    requestAnimationFrame(() => this.follow());
  }

  mix() {
    if (!this.source || !this.context) return;
    const { amounts, gains } = this.source.blend;
    const scale = LOUDNESS / Math.hypot(...amounts) / Math.SQRT2;
    const now = this.context.currentTime;
    this.volumes.forEach((volume, voice) => {
      const own = gains?.[voice][Math.floor(this.progress * gains[voice].length)] ?? 1;
      volume.gain.setTargetAtTime(scale * amounts[voice] * own, now, EASING_SECONDS);
    });
  }

  close() {
    this.stop();
    this.context?.close();
  }
}
