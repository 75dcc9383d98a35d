import assert from "node:assert/strict";
import { test } from "node:test";
import { PlainBrowser, acceptWarning, launch, open, press, untilLit } from "./chromium.js";
import { Demo, QUICK } from "./demo.js";

const ENDLESS_CALIBRATION = [...QUICK, "calibration.sequences=100"];

test("a hidden tab pauses the flashes, and its return resumes them", async (context) => {
  const demo = await Demo.start(ENDLESS_CALIBRATION);
  context.after(() => demo.stop());
  const browser = new PlainBrowser();
  context.after(() => browser.close());
  const tab = await browser.openTab(demo.url);
  const isLit = () => tab.evaluate(`document.querySelector(".lit") !== null`);
  for (const label of ["I understand, continue", "Calibrate"]) {
    const buttons = `[...document.querySelectorAll("button")]`;
    const button = `${buttons}.find((button) => button.textContent === "${label}")`;
    await demo.until(label, () => tab.evaluate(`${button} !== undefined`));
    await tab.evaluate(`${button}.click()`);
  }
  await demo.until("a key is lit", isLit);

  await browser.openTab("about:blank");
  await demo.untilFlashingIs(false);
  assert.equal(await isLit(), false);
  const explains = () => tab.evaluate(`document.body.textContent.includes("page was hidden")`);
  await demo.until("the page says why", explains);

  await tab.bringToFront();
  await demo.until("a key is lit again", isLit);
});

test("a lost connection pauses both ends, and the page comes back by itself", async (context) => {
  const demo = await Demo.start(ENDLESS_CALIBRATION);
  context.after(() => demo.stop());
  const browser = await launch();
  context.after(() => browser.close());
  const page = await open(browser, "about:blank");
  // As when a cable is pulled: nothing passes, and neither end is told.
  let isCut = false;
  await page.routeWebSocket(/socket/, (near) => {
    const far = near.connectToServer();
    // TCP never skips a message and goes on, so a connection that has lost one stays dead.
    let isDead = false;
    near.onMessage((message) => (isDead ||= isCut) || far.send(message));
    far.onMessage((message) => (isDead ||= isCut) || near.send(message));
    near.onClose(() => {});
    far.onClose(() => {});
  });
  await page.goto(demo.url);
  await acceptWarning(page);
  await press(page, "Calibrate");
  await untilLit(page);

  isCut = true;
  await page.getByRole("heading", { name: "Not connected" }).waitFor();
  await demo.untilFlashingIs(false);
  assert.equal(await page.locator(".lit").count(), 0);

  isCut = false;
  await untilLit(page);
});
