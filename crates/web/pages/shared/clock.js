/** Exchanges that are kept. At one a second, two clocks drift apart by about a millisecond. */
const KEPT = 20;
const NEEDED = 8;

/**
 * Maps the page's clock to the service's by the quickest recent exchange, whose error is at most
 * half its round trip (Cristian 1989, Probabilistic clock synchronization).
 */
export class Clock {
  /** @type {{ offset: number, error: number }[]} Milliseconds. */
  #exchanges = [];
  #observed = 0;

  get isSynchronised() {
    return this.#observed >= NEEDED;
  }

  /**
   * @param {number} sent When the page asked, in its own milliseconds.
   * @param {number} answer The service's time, in seconds.
   * @param {number} received When the page heard.
   */
  observe(sent, answer, received) {
    const offset = answer * 1000 - (sent + received) / 2;
    // Browsers round their clocks, to as much as a millisecond.
    const error = (received - sent) / 2 + 1;
    // An exchange that contradicts this one is from before a clock jumped, as in a suspend.
    const agreeing = this.#exchanges.filter(
      (old) => Math.abs(old.offset - offset) <= old.error + error,
    );
    this.#exchanges = [...agreeing, { offset, error }].slice(-KEPT);
    this.#observed += 1;
  }

  /**
   * @param {number} time The page's milliseconds. There must have been an exchange.
   * @returns the service's seconds
   */
  toService(time) {
    const best = this.#exchanges.reduce((left, right) => (left.error < right.error ? left : right));
    return (time + best.offset) / 1000;
  }
}
