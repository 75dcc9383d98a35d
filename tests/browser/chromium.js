/** @import { Readable, Writable } from "node:stream" */
/** @import { Browser, BrowserContextOptions, Page } from "playwright-core" */
/** @import { Demo } from "./demo.js" */
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { EventEmitter, once } from "node:events";
import { existsSync, mkdtempSync } from "node:fs";
import { rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { PATIENCE_MS } from "./demo.js";

const FLAGS = [
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-gpu",
  "--disable-quic",
  "--disable-sync",
  "--no-first-run",
];

function findChromium() {
  const folders = process.env.PATH?.split(delimiter) ?? [];
  const onPath = folders.map((folder) => join(folder, "chromium")).find(existsSync);
  const found = process.env.CHROMIUM ?? onPath;
  if (found === undefined) throw new Error("there is no chromium on PATH; set CHROMIUM");
  return found;
}

/** @param {string[]} flags */
export function launch(flags = []) {
  return chromium.launch({ executablePath: findChromium(), args: [...FLAGS, ...flags] });
}

/**
 * Opens a page with a storage of its own.
 * @param {Browser} browser
 * @param {string} url
 * @param {BrowserContextOptions} options The default window is small, which draws quickly.
 */
export async function open(browser, url, options = {}) {
  const page = await browser.newPage({ viewport: { width: 720, height: 560 }, ...options });
  page.setDefaultTimeout(PATIENCE_MS);
  await page.goto(url);
  return page;
}

/**
 * @param {Page} page
 * @param {string} name
 */
export function press(page, name) {
  return page.getByRole("button", { name, exact: true }).click();
}

/** @param {Page} page */
export function acceptWarning(page) {
  return press(page, "I understand, continue");
}

/**
 * Points at a key until the demo's person has selected something, and then away.
 * @param {Demo} demo
 * @param {Page} page
 * @param {string} name
 */
export async function select(demo, page, name) {
  const before = demo.eventsOf("selection").length;
  await page.locator(`.key[data-name="${name}"]`).hover();
  const selection = await demo.until(name, () => demo.eventsOf("selection")[before]);
  await page.mouse.move(0, 0);
  assert.equal(selection.symbol, name);
  await demo.until("the text shows", async () => (await typed(page)) === selection.text);
  // The keys follow the text only once the trial's last flash is over.
  const since = demo.events.indexOf(selection);
  const next = () => demo.events.slice(since).find(({ event }) => event === "board");
  const { layout, completions, resting } = await demo.until("the next board is known", next);
  await page.waitForFunction(showsBoard, { layout, completions: resting ? [] : completions });
}

/**
 * Runs in the page.
 * @param {{ layout: string[][], completions: string[] }} board
 */
function showsBoard({ layout, completions }) {
  const names = [...document.querySelectorAll(".key")].map((key) => key.getAttribute("data-name"));
  /** @param {number} rank */
  const label = (rank) => document.querySelector(`.key[data-name="<word${rank}>"]`)?.textContent;
  const areLabelled = completions.every((words, place) => label(place + 1) === words);
  return names.join() === layout.flat().join() && areLabelled;
}

/** @param {Page} page */
export function typed(page) {
  return page.locator("#text").textContent();
}

/**
 * A flash is shorter than a locator's polling interval, so this looks in every frame.
 * @param {Page} page
 */
export function untilLit(page, selector = ".key.lit") {
  return page.waitForFunction((selector) => document.querySelector(selector), selector);
}

/**
 * Whether anything is lit in any of the next frames, which outlast a pause.
 * @param {Page} page
 */
export function flashesSoon(page) {
  return page.evaluate(async () => {
    for (let frame = 0; frame < 90; frame += 1) {
      if (document.querySelector(".lit")) return true;
      await new Promise(requestAnimationFrame);
    }
    return false;
  });
}

/** Chromium without Playwright, which keeps every page that it drives visible. */
export class PlainBrowser {
  #profile = mkdtempSync(join(tmpdir(), "bayespell-profile-"));
  #child = spawn(
    findChromium(),
    [
      ...FLAGS,
      ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
      ...["--headless", "--remote-debugging-pipe", `--user-data-dir=${this.#profile}`],
    ],
    { detached: true, stdio: ["ignore", "ignore", "ignore", "pipe", "pipe"] },
  );
  #answers = new EventEmitter();
  #calls = 0;

  constructor() {
    let unfinished = "";
    /** @type {Readable} */ (this.#child.stdio[4]).setEncoding("utf8").on("data", (text) => {
      const messages = (unfinished + text).split("\0");
      unfinished = messages.pop() ?? "";
      for (const message of messages.map((json) => JSON.parse(json))) {
        this.#answers.emit(String(message.id), message);
      }
    });
  }

  /**
   * Calls a method of the DevTools protocol.
   * @param {string} method
   * @param {object} params
   * @param {string} [sessionId]
   */
  async call(method, params, sessionId) {
    const id = (this.#calls += 1);
    const pipe = /** @type {Writable} */ (this.#child.stdio[3]);
    pipe.write(`${JSON.stringify({ id, method, params, sessionId })}\0`);
    const signal = AbortSignal.timeout(PATIENCE_MS);
    const [{ result, error }] = await once(this.#answers, String(id), { signal });
    if (error) throw new Error(`${method}: ${error.message}`);
    return result;
  }

  /** @param {string} url Opens in front of the other tabs. */
  async openTab(url) {
    const { targetId } = await this.call("Target.createTarget", { url });
    const { sessionId } = await this.call("Target.attachToTarget", { targetId, flatten: true });
    return {
      bringToFront: () => this.call("Target.activateTarget", { targetId }),
      /** @param {string} expression */
      evaluate: async (expression) =>
        (await this.call("Runtime.evaluate", { expression }, sessionId)).result.value,
    };
  }

  async close() {
    // Chromium's helper processes would outlive it and write to the profile, so all end at once.
    process.kill(-Number(this.#child.pid), "SIGKILL");
    await once(this.#child, "exit");
    await rm(this.#profile, { recursive: true, force: true, maxRetries: 10 });
  }
}
