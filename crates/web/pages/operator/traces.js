/** @import { Signal } from "../shared/types.js" */
import { byId, element, setText, shape, whenChanged } from "../shared/dom.js";
import { toneOf } from "./quality.js";

const SECONDS = 8;
/** The steps from a row's middle to its edge. Whole numbers are much quicker to write and read. */
const HEIGHT = 100;

/** The last seconds of each channel, and its quality. */
export class Traces {
  /** @type {{ row: HTMLElement, path: Element, quality: Element, samples: (number | null)[] }[]} */
  #channels = [];
  #range = /** @type {HTMLSelectElement} */ (byId("range"));

  #build = whenChanged((/** @type {{ labels: string[], length: number }} */ { labels, length }) => {
    const viewBox = `0 ${-HEIGHT} ${length} ${2 * HEIGHT}`;
    this.#channels = labels.map((label) => {
      const path = shape("path", {});
      const frame = { viewBox, preserveAspectRatio: "none", "aria-hidden": "true" };
      const [name, quality] = [element("span", "", label), element("span", "dot")];
      name.title = label;
      const row = element("div", "trace", name, shape("svg", frame, path), quality);
      return { row, path, quality, samples: [] };
    });
    byId("traces").replaceChildren(...this.#channels.map(({ row }) => row));
  });

  /** @param {Signal} signal */
  add({ step, channels }) {
    const length = Math.round(SECONDS / step);
    this.#build({ labels: channels.map(({ label }) => label), length });
    channels.forEach(({ quality, samples }, place) => {
      const channel = this.#channels[place];
      if (channel === undefined) return;
      channel.samples = channel.samples.concat(samples).slice(-length);
      channel.row.dataset.tone = toneOf(quality);
      setText(channel.quality, quality);
      channel.path.setAttribute("d", outline(channel.samples, length, Number(this.#range.value)));
    });
    const good = channels.filter(({ quality }) => quality === "good").length;
    setText(byId("signal-summary"), `${good} of ${channels.length} good · last ${SECONDS} s`);
  }
}

/**
 * An SVG path that ends at x = `length`, with positive up and a gap for each missing sample.
 * @param {(number | null)[]} samples
 * @param {number} length How many samples fill the width.
 * @param {number} range The microvolts that reach the row's edge.
 */
function outline(samples, length, range) {
  const steps = samples.map((sample, index) => {
    if (sample === null) return "";
    const x = length - (samples.length - 1 - index);
    const y = Math.round(HEIGHT * Math.max(-1, Math.min(1, -sample / range)));
    const pen = typeof samples[index - 1] === "number" ? "L" : "M";
    return `${pen}${x} ${y}`;
  });
  return steps.join("");
}
