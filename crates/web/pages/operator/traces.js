/** @import { Signal } from "../shared/types.js" */
import { byId, element, setText, whenChanged } from "../shared/dom.js";
import { toneOf } from "./quality.js";
import { Trace } from "./trace.js";

const SECONDS = 8;

/** The last seconds of each channel, and its quality. */
export class Traces {
  /** @type {{ row: HTMLElement, trace: Trace, quality: Element }[]} */
  #channels = [];
  #range = /** @type {HTMLSelectElement} */ (byId("range"));

  #build = whenChanged((/** @type {{ labels: string[], length: number }} */ { labels, length }) => {
    this.#channels = labels.map((label) => {
      const trace = new Trace(length);
      const [name, quality] = [element("span", "", label), element("span", "dot")];
      name.title = label;
      return { row: element("div", "trace", name, trace.canvas, quality), trace, quality };
    });
    byId("traces").replaceChildren(...this.#channels.map(({ row }) => row));
  });

  /** @param {Signal} signal */
  add({ step, channels }) {
    this.#build({ labels: channels.map(({ label }) => label), length: Math.round(SECONDS / step) });
    channels.forEach(({ quality, samples }, place) => {
      const channel = this.#channels[place];
      if (channel === undefined) return;
      const tone = toneOf(quality);
      if (setText(channel.quality, quality)) channel.row.dataset.tone = tone;
      channel.trace.add(samples, Number(this.#range.value), tone);
    });
    const good = channels.filter(({ quality }) => quality === "good").length;
    setText(byId("signal-summary"), `${good} of ${channels.length} good · last ${SECONDS} s`);
  }
}
