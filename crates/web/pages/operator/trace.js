import { element } from "../shared/dom.js";

/**
 * One channel's latest samples, with positive up and a gap for each that is missing.
 *
 * New samples shift the picture and are drawn at its right edge. Drawing all of them afresh would
 * take a third of a processor core, which the speller page needs to flash on time.
 */
export class Trace {
  canvas = /** @type {HTMLCanvasElement} */ (element("canvas", ""));
  #pen = this.canvas.getContext("2d");
  #length;
  /** @type {(number | null)[]} */
  #samples = [];
  /** How many samples there have ever been. */
  #count = 0;
  /** What the picture was drawn for. */
  #look = { range: 1, tone: "" };

  /** @param {number} length How many samples fill the width. */
  constructor(length) {
    this.#length = length;
    this.canvas.setAttribute("aria-hidden", "true");
    new ResizeObserver(() => this.#redraw()).observe(this.canvas);
  }

  /**
   * @param {(number | null)[]} samples
   * @param {number} range The microvolts that reach the edge.
   * @param {string} tone The row's, by which the style sheet gives the colour.
   */
  add(samples, range, tone) {
    const before = this.#scrolled();
    this.#samples = this.#samples.concat(samples).slice(-this.#length);
    this.#count += samples.length;
    const isSame = range === this.#look.range && tone === this.#look.tone;
    this.#look = { range, tone };
    if (!isSame) return this.#redraw();
    this.#shift(this.#scrolled() - before);
    this.#draw(samples.length + 1);
  }

  /** The whole pixels that have passed the right edge. A shift by a fraction would blur. */
  #scrolled() {
    return Math.ceil((this.#count * this.canvas.width) / this.#length);
  }

  #redraw() {
    const { canvas } = this;
    // Setting a canvas's size also clears it, and resets its pen.
    canvas.width = Math.max(1, Math.round(canvas.clientWidth * devicePixelRatio));
    canvas.height = Math.max(1, Math.round(canvas.clientHeight * devicePixelRatio));
    if (this.#pen === null) return;
    this.#pen.strokeStyle = getComputedStyle(canvas).color;
    this.#pen.lineWidth = devicePixelRatio;
    this.#pen.lineJoin = "round";
    this.#draw(this.#length);
  }

  /** @param {number} pixels */
  #shift(pixels) {
    if (this.#pen === null) return;
    this.#pen.globalCompositeOperation = "copy";
    this.#pen.drawImage(this.canvas, -pixels, 0);
    this.#pen.globalCompositeOperation = "source-over";
  }

  /** @param {number} latest How many samples to draw. */
  #draw(latest) {
    const [pen, samples] = [this.#pen, this.#samples.slice(-latest)];
    if (pen === null) return;
    const { width, height } = this.canvas;
    const [first, left] = [this.#count - samples.length, this.#scrolled() - width];
    pen.beginPath();
    samples.forEach((sample, index) => {
      if (sample === null) return;
      const x = ((first + index) * width) / this.#length - left;
      const share = Math.max(-1, Math.min(1, sample / this.#look.range));
      const y = (height - share * (height - pen.lineWidth)) / 2;
      if (typeof samples[index - 1] === "number") pen.lineTo(x, y);
      else pen.moveTo(x, y);
    });
    pen.stroke();
  }
}
