// Builds elements. Strings always become text, never markup.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Partial<HTMLElementTagNameMap[Tag]>} properties
 * @param {...(Node | string)} children
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function make(tag, properties = {}, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  element.append(...children);
  return element;
}

/**
 * @param {string} label
 * @param {() => void} onclick
 * @param {string} className
 */
export function button(label, onclick, className = "") {
  return make("button", { type: "button", className: `jd-button ${className}`, onclick }, label);
}

const NUMBER = /((?:1 − )?\d+(?:\.\d+)?(?:e-?\d+|(?: \d{3})+(?!\d))?(?: %| dB)?)/;

/**
 * Text in which no line breaks inside a number such as 8.4e-7, 1 − 5e-7, 20 000 or 30 dB.
 * @param {string} text
 */
export function prose(text) {
  const pieces = new DocumentFragment();
  for (const [place, piece] of text.split(NUMBER).entries()) {
    pieces.append(place % 2 ? make("span", { className: "jd-number" }, piece) : piece);
  }
  return pieces;
}

/**
 * @param {Blob} file
 * @param {string} name
 */
export function download(file, name) {
  const link = make("a", { href: URL.createObjectURL(file), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
