// A carer sets a person up once. From then on, `bayespell start` is all that a morning takes.

import assert from "node:assert/strict";
import { readdir, utimes } from "node:fs/promises";
import { join } from "node:path";
import { test } from "node:test";
import { startAmplifier } from "./amplifier.js";
import { acceptWarning, launch, open, press, typed } from "./chromium.js";
import { Demo, QUICK, scratchFolder } from "./demo.js";

/** The board of letters, with a dash for each other key. */
const KEYS = "-------ABCDEFGHIJKLMNOPQRSTUVWXYZ---------";
const YESTERDAY = new Date(Date.now() - 24 * 3600 * 1000);

test("a restart types on with no file name and no click", async (context) => {
  const folder = await scratchFolder(context);
  const browser = await launch();
  context.after(() => browser.close());

  /** @param {string} wanted The key that the person looks at. */
  async function start(wanted) {
    const service = await Demo.start([...QUICK, `recording.directory=${folder}`], [], ["start"]);
    const amplifier = startAmplifier(KEYS, wanted);
    const stop = () => service.stop().finally(() => amplifier.kill());
    context.after(stop);
    const pages = [await open(browser, service.url), await open(browser, service.operatorUrl)];
    return { service, stop, pages: /** @type {[typeof pages[0], typeof pages[0]]} */ (pages) };
  }

  const evening = await start("K");
  let [page, operator] = evening.pages;
  await operator.getByLabel("New person").fill("../outside");
  await press(operator, "Add");
  await operator.getByRole("alert").getByText("cannot be a name").waitFor();
  await operator.getByLabel("New person").fill("Simulated");
  await press(operator, "Add");
  await operator
    .locator("#person option:checked", { hasText: "Simulated" })
    .waitFor({ state: "attached" });
  await operator.getByLabel("The board's name").fill("Drinks");
  await operator.getByLabel("The board's phrases").fill("Tea, please.\nWater");
  await press(operator, "Save board");
  await operator.getByRole("button", { name: "Edit Drinks" }).waitFor();
  await acceptWarning(page);
  await press(operator, "Calibrate");
  await press(operator, "Cancel calibration");
  await operator.getByRole("status").getByText("Not calibrated").waitFor();
  await press(operator, "Calibrate");
  await page.locator("#text", { hasText: "K" }).waitFor();
  await operator.getByLabel("Sureness").selectOption("0.98");
  const selections = evening.service.eventsOf("selection").length;
  await evening.service.until(
    "it types on",
    () => evening.service.eventsOf("selection")[selections + 1],
  );
  await evening.stop();
  const before = evening.service.eventsOf("selection").at(-1)?.text;
  for (const old of evening.pages) await old.close();

  const own = join(folder, "people", "Simulated");
  for (const name of await readdir(own)) await utimes(join(own, name), YESTERDAY, YESTERDAY);
  const { service, pages } = await start("M");
  [page, operator] = pages;
  const checked = await service.until("the model is checked", () => service.eventsOf("checked")[0]);
  assert.equal(checked.fits, true);
  const first = await service.until("it types", () => service.eventsOf("selection")[0]);
  assert.equal(first.text, `${before}m`);
  await service.until("the page shows it", async () => (await typed(page))?.startsWith(first.text));
  assert.equal(await operator.getByLabel("Sureness").inputValue(), "0.98");
  await operator.getByRole("button", { name: "Edit Drinks" }).waitFor();
  assert.doesNotMatch(service.log, /WARN|ERROR/);
  assert.deepEqual([...(await page.pageErrors()), ...(await operator.pageErrors())], []);
});
