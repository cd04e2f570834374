// Measures the report of a 45-minute side in Chromium: node frame-times.mjs TAPSMITH [TAPE]
// Without a TAPE it makes a TAP of 11 million noisy pulses.

import { mkdtempSync, readFileSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";

import { Chromium } from "../../tests/html/browser/chromium.mjs";
import { Workshop, longSide } from "../../tests/html/browser/tapes.mjs";

const frames = 100;
const [program, tape] = process.argv.slice(2);
const folder = mkdtempSync(join(tmpdir(), "tapsmith-frames-"));
const browser = new Chromium();

/** The processor time of the page's thread, in ms. Other work on the machine does not count. */
async function pageTime() {
  const { metrics } = await browser.send("Performance.getMetrics");
  return 1000 * metrics.find(({ name }) => name === "ThreadTime").value;
}

/** Pans to and fro by one key press a frame. */
async function timePerFrame() {
  const before = await pageTime();
  await browser.evaluate(`(async () => {
    for (let i = 0; i < ${frames}; i++) {
      const key = i % 4 < 2 ? "ArrowRight" : "ArrowLeft";
      document.getElementById("timeline").dispatchEvent(new KeyboardEvent("keydown", { key }));
      await new Promise(requestAnimationFrame);
    }
  })()`);
  return ((await pageTime()) - before) / frames;
}

try {
  const bytes = tape ? readFileSync(tape) : longSide(9).tap;
  const page = new Workshop(resolve(program), folder).report("side", bytes);
  await browser.start();
  await browser.send("Performance.enable");
  await browser.open(page);
  console.log(`${statSync(page).size} bytes, opened in ${(await pageTime()).toFixed(0)} ms`);
  for (let level = 0; level < 7; level++) {
    const ms = await timePerFrame();
    console.log(`${ms.toFixed(1)} ms a frame: ${await browser.texts("#range")}`);
    for (let i = 0; i < 3; i++) await browser.click("#zoom-in");
  }
} finally {
  await browser.stop();
  rmSync(folder, { recursive: true });
}
