// The cap comes off and goes back on, in the real service on real LSL.

/** @import { Page } from "playwright-core" */
import assert from "node:assert/strict";
import { test } from "node:test";
import { startAmplifier } from "./amplifier.js";
import { acceptWarning, flashesSoon, launch, open, press, untilLit } from "./chromium.js";
import { Demo, QUICK } from "./demo.js";

const KEYS = "ABCDEFGHIJKLMNOPQRSTUVWXYZ123456789_";
const WANTED = "K";

/**
 * @param {Page[]} pages
 * @param {string} text
 * @param {string} tone
 */
async function untilStateIs(pages, text, tone) {
  for (const page of pages) {
    await page.locator(`#state[data-tone="${tone}"]`, { hasText: text }).waitFor();
  }
}

test("typing pauses while the cap is off, and every part says so", async (context) => {
  const service = await Demo.start([...QUICK, "stimuli.paradigm=adaptive"], [], ["run"]);
  context.after(() => service.stop());
  const amplifier = startAmplifier(KEYS, WANTED);
  context.after(() => amplifier.kill());
  const browser = await launch();
  context.after(() => browser.close());
  const page = await open(browser, service.url);
  const operator = await open(browser, service.operatorUrl);
  const pages = [page, operator];

  /** @param {"worn" | "off" | "unplugged"} cap */
  const setCap = (cap) => amplifier.stdin.write(`${cap}\n`);
  const selections = () => service.eventsOf("selection").map(({ symbol }) => symbol);
  async function untilSelection() {
    const before = selections().length;
    assert.equal(await service.until("a key is selected", () => selections()[before]), WANTED);
  }
  const isHindered = async () =>
    /^bayespell_hindered 1$/m.test(await (await service.get("/metrics")).text());

  await untilStateIs(pages, "Not calibrated", "idle");
  await press(operator, "Calibrate");
  await untilStateIs(pages, "No page is flashing", "bad");
  await acceptWarning(page);
  await service.until("it has fitted", () => service.eventsOf("fitted")[0]);
  await untilSelection();
  await untilStateIs(pages, "Typing", "good");
  assert.equal((await service.get("/health")).status, 200);

  await untilLit(page);
  setCap("off");
  await untilStateIs(pages, "No usable EEG", "bad");
  await service.until("the metric shows it", isHindered);
  const typedBefore = selections();
  assert.equal(await flashesSoon(page), false);
  // The cause grows more exact over the first seconds, so the parts are compared until they agree.
  await service.until("every part gives the same cause", async () => {
    const answer = await service.get("/health");
    const { cause, flashing } = await answer.json();
    const event = service.eventsOf("stream").at(-1);
    assert.deepEqual([answer.status, flashing, event?.healthy], [503, false, false]);
    const explanations = [page.locator("#panel"), operator.getByRole("alert")];
    const texts = await Promise.all(explanations.map((part) => part.innerText()));
    for (const text of texts) assert.match(text, /cap is on.*goes on by itself/s);
    return [event?.message, ...texts].every((text) => text.includes(cause));
  });
  await operator.getByText("0 of 8 good").waitFor();
  assert.equal(await flashesSoon(page), false);
  assert.deepEqual(selections(), typedBefore);

  setCap("worn");
  await untilStateIs(pages, "Typing", "good");
  await untilSelection();
  assert.deepEqual([(await service.get("/health")).status, await isHindered()], [200, false]);

  // A pause that someone asks for meanwhile outlasts the fault.
  setCap("unplugged");
  await untilStateIs(pages, "No usable EEG", "bad");
  await press(page, "Pause");
  await operator.getByRole("alert").getByText("until someone starts it").waitFor();
  setCap("worn");
  await untilStateIs(pages, "Paused", "idle");
  assert.equal(await flashesSoon(page), false);
  await press(operator, "Start");
  await untilSelection();
  assert.match(selections().join(""), new RegExp(`^${WANTED}+$`));
  assert.deepEqual([...(await page.pageErrors()), ...(await operator.pageErrors())], []);
});
