/** @import { TestContext } from "node:test" */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";

/** How long anything may take. It only ends a test that has already failed. */
export const PATIENCE_MS = 120_000;

export const PROGRAM = resolve(process.env.BAYESPELL ?? "target/release/bayespell");

/** @param {string} path From the top of the checkout. */
export const fileAt = (path) => fileURLToPath(new URL(`../../${path}`, import.meta.url));

/**
 * A folder that lasts as long as a test.
 * @param {TestContext} context
 */
export async function scratchFolder(context) {
  const folder = await mkdtemp(join(tmpdir(), "bayespell-files-"));
  context.after(() => rm(folder, { recursive: true, force: true, maxRetries: 10 }));
  return folder;
}

/**
 * After a failure the later steps would each only wait for their time to run out.
 * @param {TestContext} context
 * @returns {(name: string, body: () => Promise<void>) => Promise<void>} a function that runs a step
 */
export function stepsOf(context) {
  let failures = 0;
  return (name, body) =>
    context.test(name, { skip: failures > 0 }, async () => {
      failures += 1;
      await body();
      failures -= 1;
    });
}

/**
 * A person who is very easy to read, and short waits. The noise that a flash meets depends on the
 * clock, so the threshold is one at which no selection of a whole run is likely to be wrong.
 */
export const QUICK = [
  "simulation.response_uv=20",
  "stopping.probability=0.999",
  "calibration.phrase=ABCDE",
  "calibration.sequences=3",
  "display.pause_ms=600",
];

/** `bayespell demo --browser`: the real service on real LSL, with a simulated person. */
export class Demo {
  /** @type {Record<string, any>[]} What it has printed. */
  events = [];
  url = "";
  operatorUrl = "";
  log = "";
  #child;
  #folder;

  /**
   * @param {string[]} settings Each is `key=value`.
   * @param {string[]} options
   * @param {string[]} command Another than the demo needs an amplifier of the test's own.
   */
  static async start(settings, options = [], command = ["demo", "--browser"]) {
    const overrides = ["web.port=0", ...settings].flatMap((setting) => ["--set", setting]);
    const folder = await mkdtemp(join(tmpdir(), "bayespell-demo-"));
    const demo = new Demo([...command, "--json", ...overrides, ...options], folder);
    const listening = await demo.until("it listens", () => demo.eventsOf("listening")[0]);
    demo.url = listening.url;
    demo.operatorUrl = listening.operator_url;
    return demo;
  }

  /**
   * @param {string[]} options
   * @param {string} folder
   */
  constructor(options, folder) {
    this.#folder = folder;
    this.#child = spawn(PROGRAM, options, { cwd: folder });
    this.#child.on("error", (error) => (this.log += `${error}; build it, or set BAYESPELL`));
    this.#child.stderr.on("data", (text) => (this.log += text));
    createInterface(this.#child.stdout).on("line", (line) => this.events.push(JSON.parse(line)));
  }

  get #isRunning() {
    return this.#child.exitCode === null && this.#child.signalCode === null;
  }

  /** @param {string} name */
  eventsOf(name) {
    return this.events.filter(({ event }) => event === name);
  }

  /** @param {string} path */
  get(path) {
    const url = new URL(this.url);
    url.pathname = path;
    return fetch(url);
  }

  /** @returns {Promise<{ flashing: boolean, presenter: boolean, stage: string }>} */
  async health() {
    return (await this.get("/health")).json();
  }

  /** @param {boolean} expected */
  untilFlashingIs(expected) {
    const holds = async () => (await this.health()).flashing === expected;
    return this.until(`flashing is ${expected}`, holds);
  }

  /**
   * @template Value
   * @param {string} what
   * @param {() => Value | Promise<Value>} look
   * @returns {Promise<NonNullable<Value>>} the first truthy value
   */
  async until(what, look) {
    const deadline = performance.now() + PATIENCE_MS;
    while (this.#isRunning && performance.now() < deadline) {
      const seen = await look();
      if (seen) return seen;
      await sleep(50);
    }
    throw new Error(`gave up waiting until ${what}. The service said:\n${this.log}`);
  }

  async stop() {
    if (this.#isRunning) {
      this.#child.kill();
      await once(this.#child, "close");
    }
    await rm(this.#folder, { recursive: true, force: true });
  }
}
