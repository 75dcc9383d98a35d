/** @import { AddressInfo } from "node:net" */
/** @import { Page } from "playwright-core" */
import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import { test } from "node:test";
import { acceptWarning, launch, open, press, untilLit } from "./chromium.js";
import { Demo, QUICK } from "./demo.js";

const TOKEN = "a-token-for-the-tests";
const MARKUP = ["<img src=x onerror=document.title=1>", "<script>document.title=1</script>"];
const LAYOUT = [
  ["A", "B", MARKUP[0]],
  ["C", "&amp;", MARKUP[1]],
  ["D", "E", "F"],
];

/**
 * @param {Page} page
 * @param {string} url
 */
function canConnect(page, url) {
  return page.evaluate(
    (url) =>
      new Promise((resolve) => {
        const socket = new WebSocket(url);
        socket.onmessage = () => resolve(true);
        socket.onclose = () => resolve(false);
      }),
    url,
  );
}

test("a service with a token, and markup in its layout", async (service) => {
  const demo = await Demo.start([
    ...QUICK,
    `web.token=${TOKEN}`,
    `layout=${JSON.stringify(LAYOUT)}`,
    "stimuli.paradigm=single",
    "display.rsvp=true",
    "display.photodiode=true",
  ]);
  service.after(() => demo.stop());
  // A foreign name that leads to this machine, as after DNS rebinding.
  const browser = await launch(["--host-resolver-rules=MAP other.example 127.0.0.1"]);
  service.after(() => browser.close());
  const { host, port } = new URL(demo.url);
  const socket = `ws://${host}/socket/operator`;

  await service.test("without the token there is no page and no socket", async () => {
    const page = await open(browser, demo.operatorUrl);
    assert.equal(await canConnect(page, `${socket}?token=${TOKEN}`), true);
    assert.equal(await canConnect(page, socket), false);
    assert.equal((await page.goto(`http://${host}/`))?.status(), 401);
    await page.close();
  });

  await service.test("a foreign Host is refused", async () => {
    const page = await open(browser, "about:blank");
    assert.equal((await page.goto(`http://other.example:${port}/?token=${TOKEN}`))?.status(), 403);
    await page.close();
  });

  await service.test("a page of a foreign Origin gets no socket", async (context) => {
    const site = createServer((_, response) => response.end("another site")).listen(0, "127.0.0.1");
    context.after(() => site.close());
    await once(site, "listening");
    const { port } = /** @type {AddressInfo} */ (site.address());
    const page = await open(browser, `http://127.0.0.1:${port}/`);
    const complaint = page.waitForEvent("console", (message) => message.text().includes("403"));
    assert.equal(await canConnect(page, `${socket}?token=${TOKEN}`), false);
    await complaint;
    await page.close();
  });

  const page = await open(browser, demo.url, { hasTouch: true });

  await service.test("RSVP flashes in the middle, together with the photodiode patch", async () => {
    await acceptWarning(page);
    await press(page, "Calibrate");
    await untilLit(page, "body:has(#centre.lit):not(:has(.key.lit)) #photodiode.lit");
    await untilLit(page, "body:not(:has(#centre.lit)) #photodiode:not(.lit, [hidden])");
  });

  await service.test("markup stays text, on a key and once it is typed", async () => {
    await page.locator(".key").nth(2).tap();
    await demo.until("a selection", () => demo.eventsOf("selection")[0]);
    await page.keyboard.press("Escape");
    await demo.untilFlashingIs(false);
    const operator = await open(browser, demo.operatorUrl);
    for (const [shown, keys] of /** @type {const} */ ([
      [page, ".key"],
      [operator, ".cell"],
    ])) {
      await shown.locator("#text", { hasText: MARKUP[0] }).waitFor();
      assert.deepEqual(await shown.locator(keys).allTextContents(), LAYOUT.flat());
      assert.equal(await shown.locator("body :is(script, img[onerror])").count(), 0);
      assert.deepEqual(await shown.pageErrors(), []);
    }
  });
});
