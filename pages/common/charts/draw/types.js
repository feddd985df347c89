// The shapes of what Python sends. See drawing.py, and jdcore/figures/animation.py.

/** @typedef {Record<string, any>} Spec A trace or a layout, in Plotly's form. */

/**
 * A figure, as JSON, with its words.
 * @typedef {{figure: string, alt: string, caption: string, note: string, hint: string, footer?: string}} Drawing
 */

/**
 * @typedef {object} Frame
 * @property {string} [name] On the scrubber.
 * @property {number} [sweep]
 * @property {string} [says] The sentence under the chart.
 * @property {Spec[]} [data] Changes to the first traces, or to those that `traces` lists.
 * @property {number[]} [traces]
 * @property {Spec} [layout]
 */

/** @typedef {{data: Spec[], layout: Spec, frames: Frame[]}} Figure */

/** @typedef {{left: number, top: number}} Pixel */

export {};
