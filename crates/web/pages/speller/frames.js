const KEPT = 31;

/** Learns the display's frame period from the frames' times, in milliseconds. */
export class FrameMeter {
  /** @type {number[]} */
  #gaps = [];
  /** @type {number | undefined} */
  #last;
  /** The median of the latest gaps, so that late frames do not move it. */
  period = 1000 / 60;

  /**
   * @param {number} now
   * @returns how many frames were missed before this one
   */
  observe(now) {
    const gap = now - (this.#last ?? now);
    this.#last = now;
    if (gap <= 0) return 0;
    this.#gaps = [...this.#gaps, gap].slice(-KEPT);
    const sorted = [...this.#gaps].sort((left, right) => left - right);
    this.period = sorted[(sorted.length - 1) >> 1] ?? gap;
    return Math.max(0, Math.round(gap / this.period) - 1);
  }
}
