// Elements are built here, from text alone: nothing is ever parsed as markup.

/** @param {string} id */
export function byId(id) {
  const found = document.getElementById(id);
  if (found === null) throw new Error(`the page has no #${id}`);
  return found;
}

/**
 * @param {keyof HTMLElementTagNameMap} tag
 * @param {string} className
 * @param {(Node | string)[]} children
 */
export function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

/**
 * @param {keyof SVGElementTagNameMap} tag
 * @param {Record<string, string | number>} attributes
 * @param {(Node | string)[]} children
 */
export function shape(tag, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, String(value));
  made.append(...children);
  return made;
}

/**
 * Leaves unchanged text alone, so that it stays selected and is not announced again.
 * @param {Element} target
 * @param {string} text
 * @returns whether the text changed
 */
export function setText(target, text) {
  const changed = target.textContent !== text;
  if (changed) target.textContent = text;
  return changed;
}

/**
 * Sets custom properties. The content security policy forbids a style attribute.
 * @param {HTMLElement} target
 * @param {Record<string, string | number>} values
 */
export function setProperties(target, values) {
  for (const [name, value] of Object.entries(values)) {
    target.style.setProperty(`--${name}`, String(value));
  }
}

/**
 * Wraps `draw` so that it runs only when its argument differs from the last one.
 * @template Value
 * @param {(value: Value) => void} draw
 * @returns {(value: Value) => void}
 */
export function whenChanged(draw) {
  /** @type {string | undefined} */
  let drawn;
  return (value) => {
    const json = JSON.stringify(value);
    if (json !== drawn) draw(value);
    drawn = json;
  };
}

/**
 * Fills a `<dl>`.
 * @param {HTMLElement} list
 * @param {[string, string][]} figures Names and values.
 */
export function showFigures(list, figures) {
  list.replaceChildren(
    ...figures.map(([name, value]) =>
      element("div", "", element("dt", "", name), element("dd", "", value)),
    ),
  );
}
