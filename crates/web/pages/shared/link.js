/** @import { FromPage, ToPage } from "./types.js" */
import { Clock } from "./clock.js";

const RETRY_MS = 1000;
/** The server sends a beat every second. */
const SILENCE_MS = 5000;

/** The connection to the service. It comes back by itself, and keeps `clock` synchronised. */
export class Link {
  clock = new Clock();
  /** @type {WebSocket | undefined} */
  #socket;
  /** @type {ReturnType<typeof setTimeout> | undefined} */
  #watchdog;
  #url;
  #listener;

  /**
   * @param {"speller" | "operator"} role
   * @param {{ receive(message: ToPage): void, lose(): void }} listener
   */
  constructor(role, listener) {
    this.#url = addressOf(`/socket/${role}`).replace(/^http/, "ws");
    this.#listener = listener;
    this.#connect();
  }

  /** @param {FromPage} message Dropped while there is no connection. */
  send(message) {
    if (this.#socket?.readyState === WebSocket.OPEN) this.#socket.send(JSON.stringify(message));
  }

  #connect() {
    this.clock = new Clock();
    this.#socket = new WebSocket(this.#url);
    this.#socket.onmessage = (event) => this.#receive(JSON.parse(event.data));
    this.#socket.onclose = () => this.#lose();
    this.#watch();
  }

  #watch() {
    clearTimeout(this.#watchdog);
    this.#watchdog = setTimeout(() => this.#lose(), SILENCE_MS);
  }

  /** @param {ToPage} message */
  #receive(message) {
    this.#watch();
    if (message.type === "clock") this.clock.observe(message.sent, message.time, performance.now());
    if (message.type === "beat" || (message.type === "clock" && !this.clock.isSynchronised)) {
      this.send({ type: "clock", sent: performance.now() });
    }
    this.#listener.receive(message);
  }

  #lose() {
    clearTimeout(this.#watchdog);
    if (this.#socket) {
      this.#socket.onmessage = this.#socket.onclose = null;
      this.#socket.close();
    }
    setTimeout(() => this.#connect(), RETRY_MS);
    this.#listener.lose();
  }
}

/**
 * An address on this server, with the page's token.
 * @param {string} path
 */
export function addressOf(path) {
  return location.origin + path + location.search;
}
