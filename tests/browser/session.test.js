// One sitting, from the warning to typed text, and what can interrupt it.

import assert from "node:assert/strict";
import { test } from "node:test";
import {
  acceptWarning,
  flashesSoon,
  launch,
  open,
  press,
  select,
  typed,
  untilLit,
} from "./chromium.js";
import { Demo, QUICK, stepsOf } from "./demo.js";

test("a sitting with the adaptive paradigm", async (sitting) => {
  const demo = await Demo.start([...QUICK, "stimuli.paradigm=adaptive"]);
  sitting.after(() => demo.stop());
  const browser = await launch();
  sitting.after(() => browser.close());
  const page = await open(browser, demo.url);

  const step = stepsOf(sitting);
  /** @param {string} name */
  const choose = (name) => select(demo, page, name);

  await step("nothing flashes before the warning is accepted", async () => {
    await page.getByText("photosensitive epilepsy").waitFor();
    const operator = await open(browser, demo.operatorUrl);
    await press(operator, "Calibrate");
    await demo.untilFlashingIs(true);
    await operator.close();
    assert.equal(await flashesSoon(page), false);
  });

  await step("calibration cues its phrase and shows how well it went", async () => {
    await acceptWarning(page);
    await untilLit(page, '.cue[data-name="A"]');
    await untilLit(page, '.cue[data-name="B"]');
    await page.waitForFunction(() => document.body.innerText.includes("Separation (AUC)"));
    await untilLit(page);
    assert.equal((await demo.health()).stage, "typing");
  });

  await step("letters, a backspace and a completion make a phrase", async () => {
    for (const name of ["I", "_", "Q"]) await choose(name);
    assert.equal(await typed(page), "I Q");
    for (const name of ["<backspace>", "W"]) await choose(name);
    const word = await page.locator('.key[data-name="<word1>"]').textContent();
    assert.match(word ?? "", /^W\S+$/);
    await choose("<word1>");
    assert.equal(await typed(page), `I ${word} `);
  });

  await step("a reload carries on with the text intact", async () => {
    const before = await typed(page);
    await page.reload();
    await untilLit(page);
    await choose("A");
    assert.equal(await typed(page), `${before}A`);
  });

  await step("the operator watches, pauses, undoes and starts", async () => {
    const operator = await open(browser, demo.operatorUrl);
    for (const part of [".trace canvas", "#responses polygon", ".cell[title]"]) {
      await operator.locator(part).first().waitFor({ state: "attached" });
    }
    await demo.until("a trace has grown from the right edge, without a gap", () =>
      operator.$eval(".trace canvas", (/** @type {HTMLCanvasElement} */ canvas) => {
        const columns = Array.from({ length: 40 }, (_, back) =>
          canvas.getContext("2d")?.getImageData(canvas.width - 4 - back, 0, 1, canvas.height),
        );
        return columns.every((column) => column?.data.some(Boolean));
      }),
    );
    const before = await typed(page);
    assert.equal(await typed(operator), before);
    await press(operator, "Pause");
    await page.getByRole("heading", { name: "Paused" }).waitFor();
    await press(operator, "Undo");
    await demo.until("A is undone", async () => `${await typed(page)}A` === before);
    await press(operator, "Start");
    await untilLit(page);
    await operator.close();
  });

  await step("Escape darkens the keys at once, and a reload does not undo it", async () => {
    await page.waitForFunction(() => {
      if (!document.querySelector(".lit")) return false;
      document.dispatchEvent(new KeyboardEvent("keydown", { key: "Escape" }));
      document.body.dataset.stillLit = String(document.querySelectorAll(".lit").length);
      return true;
    });
    assert.equal(await page.locator("body").getAttribute("data-still-lit"), "0");
    await demo.untilFlashingIs(false);
    await page.reload();
    await page.getByRole("heading", { name: "Paused" }).waitFor();
    assert.equal(await flashesSoon(page), false);
    await press(page, "Resume");
    await untilLit(page);
  });

  await step("leaving full screen, as Escape does, stops the flashes", async () => {
    await press(page, "Full screen");
    await page.waitForFunction(() => document.fullscreenElement);
    await page.evaluate(() => document.exitFullscreen());
    await demo.untilFlashingIs(false);
    await press(page, "Resume");
    await untilLit(page);
  });

  await step("a second page only watches, until it is told to present", async () => {
    const second = await open(browser, demo.url);
    await acceptWarning(second);
    await second.getByRole("heading", { name: "only watching" }).waitFor();
    assert.equal(await flashesSoon(second), false);
    await untilLit(page);
    await press(second, "Present here");
    await page.getByRole("heading", { name: "only watching" }).waitFor();
    await press(second, "Resume");
    await untilLit(second);
    assert.equal(await flashesSoon(page), false);
    assert.deepEqual([...(await page.pageErrors()), ...(await second.pageErrors())], []);
    await second.close();
    await demo.untilFlashingIs(false);
  });
});
