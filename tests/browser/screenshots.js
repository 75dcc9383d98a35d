// Takes the manual's pictures from the simulated demo: `node screenshots.js FOLDER`.

import { join } from "node:path";
import { acceptWarning, launch, open, press, untilLit } from "./chromium.js";
import { Demo, fileAt } from "./demo.js";

const LAPTOP = { viewport: { width: 1280, height: 760 } };
const folder = process.argv[2] ?? ".";

const daily = ["--config", fileAt("config/daily.toml")];
const demo = await Demo.start([], [...daily, "--phrase", "I WOULD LIKE SOME WATER PLEASE"]);
const browser = await launch();
try {
  const page = await open(browser, demo.url, LAPTOP);
  await acceptWarning(page);
  await press(page, "Calibrate");
  await page.locator("#text", { hasText: "I WOULD" }).waitFor({ timeout: 600_000 });
  const operator = await open(browser, demo.operatorUrl, LAPTOP);
  await page.locator("#text", { hasText: "LIKE SOME" }).waitFor();
  await untilLit(page);
  // A screenshot takes longer than a flash lasts, so the frames end at the next one.
  await page.waitForFunction(() => {
    if (document.querySelector(".lit")) return false;
    const request = requestAnimationFrame;
    window.requestAnimationFrame = (draw) => (document.querySelector(".lit") ? 0 : request(draw));
    return true;
  });
  await page.locator(".key.lit").first().waitFor();
  await page.screenshot({ path: join(folder, "speller.png") });
  await operator.screenshot({ path: join(folder, "operator.png") });
} finally {
  await browser.close();
  await demo.stop();
}
