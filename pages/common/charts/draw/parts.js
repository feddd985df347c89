// The named parts of a view's markup.

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Element} root
 * @param {Tag} tag
 * @param {string} name Its `data-part`.
 * @returns {HTMLElementTagNameMap[Tag]}
 */
export function part(root, tag, name) {
  const found = root.querySelector(`${tag}[data-part="${name}"]`);
  if (!found) throw new Error(`The markup has no ${tag} named ${name}.`);
  return /** @type {HTMLElementTagNameMap[Tag]} */ (found);
}

/**
 * Sets lengths such as `left` and `width`.
 * @param {HTMLElement} element
 * @param {Record<string, number>} pixels
 */
export function place(element, pixels) {
  for (const [name, length] of Object.entries(pixels)) element.style.setProperty(name, `${length}px`);
}
