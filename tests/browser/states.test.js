// axe-core looks at every state of both pages. With SCREENSHOTS=FOLDER it also does so at a
// tablet's size, and keeps a picture of each.

/** @import { WebSocketRoute } from "playwright-core" */
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import axe from "axe-core";
import { launch, open } from "./chromium.js";
import { Demo, fileAt } from "./demo.js";
import { STATES, messagesFor } from "./states.js";

const FOLDER = process.env.SCREENSHOTS;
const SIZES = {
  laptop: { width: 1280, height: 760 },
  ...(FOLDER && { tablet: { width: 820, height: 1180 } }),
};

test("no state of a page has a serious fault of accessibility", async (context) => {
  const options = [
    "--config",
    fileAt("config/daily.toml"),
    "--model",
    fileAt("tests/fixtures/version-1/calibrated.model"),
  ];
  const service = await Demo.start([], options, ["run"]);
  context.after(() => service.stop());
  const browser = await launch();
  context.after(() => browser.close());

  for (const [role, url] of Object.entries({
    speller: service.url,
    operator: service.operatorUrl,
  })) {
    const page = await open(browser, "about:blank");
    /** @type {any} The service's latest message of each type. */
    const real = {};
    /** @type {WebSocketRoute | undefined} */
    let socket;
    await page.routeWebSocket(/socket/, (near) => {
      const far = (socket = near).connectToServer();
      near.onMessage((message) => /"clock"/.test(String(message)) && far.send(message));
      far.onMessage((text) => {
        const message = JSON.parse(String(text));
        real[message.type] = message;
        if (["hello", "beat", "clock"].includes(message.type)) near.send(text);
      });
    });
    await page.goto(url);
    await service.until("it has spoken", () => real.status && real.setup && real.model);
    await page.evaluate(axe.source);

    for (const [name, state] of Object.entries(STATES)) {
      if (state.only && state.only !== role) continue;
      const presenter = {
        type: "presenter",
        page: state.presents === false ? null : real.hello.page,
      };
      for (const message of [real.hello, presenter, ...messagesFor(state, real)])
        socket?.send(JSON.stringify(message));
      for (const [device, size] of Object.entries(SIZES)) {
        await page.setViewportSize(size);
        await page.evaluate(() => new Promise(requestAnimationFrame));
        if (FOLDER)
          await page.screenshot({
            path: join(FOLDER, `${role}-${device}-${name}.png`),
            fullPage: true,
          });
        /** @type {axe.AxeResults} */
        const { violations } = await page.evaluate("axe.run({ resultTypes: ['violations'] })");
        const serious = violations.filter(
          ({ impact }) => impact === "serious" || impact === "critical",
        );
        const faults = serious.flatMap(({ id, nodes }) =>
          nodes.map(({ target }) => `${id}: ${target}`),
        );
        assert.deepEqual(faults, [], `${role}, ${name}, ${device}`);
      }
    }
    assert.deepEqual(await page.pageErrors(), []);
    await page.close();
  }
});
