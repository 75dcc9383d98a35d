// A person lives with the speller by simulated EEG alone, over real LSL.

/** @import { Page } from "playwright-core" */
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFile, readdir } from "node:fs/promises";
import { join } from "node:path";
import { test } from "node:test";
import { acceptWarning, launch, open, press, select, typed, untilLit } from "./chromium.js";
import { Demo, PROGRAM, QUICK, fileAt, scratchFolder, stepsOf } from "./demo.js";

/**
 * Notes the loudest sample of each sound that the page plays, in `data-sounds`.
 * @param {Page} page
 */
function listen(page) {
  return page.evaluate(() => {
    const { start } = AudioBufferSourceNode.prototype;
    AudioBufferSourceNode.prototype.start = function () {
      const peak = this.buffer?.getChannelData(0).reduce((most, sample) => Math.max(most, sample));
      const isHeard = this.context.state === "running" && (peak ?? 0) > 0.1;
      const sound = isHeard ? (this.loop ? "ring" : "speech") : "silence";
      document.body.dataset.sounds = `${document.body.dataset.sounds ?? ""}${sound} `;
      start.call(this);
    };
  });
}

/**
 * @param {Page} page
 * @param {string} sounds
 */
function untilHeard(page, sounds) {
  return page.locator(`body[data-sounds="${sounds} "]`).waitFor();
}

/** @param {Record<string, any>[]} events */
function decisionsIn(events) {
  const decisions = events.filter(({ event }) => ["selection", "speech", "call"].includes(event));
  return decisions.map(({ event, symbol, text, flashes }) => [event, symbol, text, flashes]);
}

test("a day with the daily settings", async (day) => {
  const folder = await scratchFolder(day);
  const output = join(folder, "heard.jsonl");
  const settings = [...QUICK, `recording.directory=${folder}`, `output.file=${output}`];
  const demo = await Demo.start(settings, ["--config", fileAt("config/daily.toml")]);
  day.after(() => demo.stop());
  const browser = await launch();
  day.after(() => browser.close());
  const page = await open(browser, demo.url);
  await listen(page);

  const step = stepsOf(day);
  /** @param {string[]} names */
  async function choose(...names) {
    for (const name of names) await select(demo, page, name);
  }

  await acceptWarning(page);
  await press(page, "Calibrate");
  await demo.until("it has fitted", () => demo.eventsOf("fitted")[0]);
  await untilLit(page);

  await step("a sentence is typed, marked and spoken", async () => {
    await choose("T");
    const word = await page.locator('.key[data-name="<word1>"]', { hasText: /^T/ }).textContent();
    await choose("<word1>");
    assert.equal(await page.locator("#text mark").textContent(), word);
    await choose(".", "<speak>");
    assert.equal(await typed(page), `${word}. `);
    await untilHeard(page, "speech");
    assert.deepEqual(demo.eventsOf("speech"), [{ event: "speech", text: `${word}.` }]);
  });

  await step("a phrase and a yes are spoken as they are chosen", async () => {
    await choose("<board:phrases>", "I am thirsty.", "<board:letters>");
    await choose("<board:more>", "<board:yes-no>", "Yes.", "<board:letters>");
    await untilHeard(page, "speech speech speech");
    assert.match((await typed(page)) ?? "", /^T\S+\. I am thirsty\. Yes\. $/);
  });

  await step("a word is deleted, and the text cleared", async () => {
    await choose("<board:more>", "<delete-word>");
    assert.match((await typed(page)) ?? "", /thirsty\. $/);
    await choose("<board:more>", "<clear>");
    assert.equal(await typed(page), "");
  });

  await step("a second selection rings on both pages, until someone answers", async () => {
    await choose("<call>");
    assert.deepEqual(demo.eventsOf("call"), []);
    await choose("<call>");
    await untilHeard(page, "speech speech speech ring");
    const operator = await open(browser, "about:blank");
    await operator.goto(demo.operatorUrl);
    await operator.getByText("Calling for help").waitFor();
    await operator.locator("#history .cleared", { hasText: "I am thirsty." }).waitFor();
    await press(operator, "Answer");
    await page.locator("#call").waitFor({ state: "hidden" });
    await operator.close();
    const heard = (await readFile(output, "utf8")).trim().split("\n");
    const events = heard.map((line) => JSON.parse(line).event);
    assert.deepEqual(events, ["speech", "speech", "speech", "call"]);
  });

  await step("a rest shows only the way back, and waking takes two selections", async () => {
    await choose("<pause>");
    await page.locator("body[data-resting]").waitFor();
    await choose("<pause>");
    await page.locator("#grid", { hasText: /^Wake: again$/ }).waitFor();
    await choose("<pause>");
    await page.getByRole("status").getByText("Typing").waitFor();
    assert.deepEqual(await page.pageErrors(), []);
  });

  await step("the recording replays to the same, and passes nothing on", async () => {
    await demo.stop();
    const names = await readdir(folder);
    /** @param {string} ending */
    const file = (ending) => join(folder, names.find((name) => name.endsWith(ending)) ?? ending);
    const heard = await readFile(output, "utf8");
    const command = ["decode", file("typing.xdf"), "--model", file("calibrated.model"), "--json"];
    const options = /** @type {const} */ ({ encoding: "utf8", maxBuffer: 1 << 28, stdio: "pipe" });
    const lines = execFileSync(PROGRAM, [...command, "--set", `output.file=${output}`], options);
    const replayed = lines.trim().split("\n");
    assert.deepEqual(
      decisionsIn(replayed.map((line) => JSON.parse(line))),
      decisionsIn(demo.events),
    );
    assert.equal(await readFile(output, "utf8"), heard);
  });
});
