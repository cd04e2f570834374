// The report as its readers use it. Usage: node page.test.mjs TAPSMITH

import assert from "node:assert/strict";
import { existsSync, mkdtempSync, readFileSync, rmSync, statSync, truncateSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import test from "node:test";

import { Chromium, until } from "./chromium.mjs";
import { Workshop, basicProgram, longSide, tapFile } from "./tapes.mjs";

const folder = mkdtempSync(join(tmpdir(), "tapsmith-test-"));
const workshop = new Workshop(resolve(process.argv[2]), folder);
const browser = new Chromium();

const text = async (selector) => (await browser.texts(selector)).join("\n");
const secondsIn = (time) => 60 * time.split(":")[0] + Number(time.split(":")[1]);
const fileRow = (number) => `#file-rows tr:nth-child(${number})`;

async function view() {
  const [, from, to, count] = (await text("#range")).match(/(\S+) to (\S+) · (\S+) pulse/);
  return { from: secondsIn(from), to: secondsIn(to), pulses: Number(count.replaceAll(",", "")) };
}

/** How many pixels of a canvas have the blue in which data is drawn. */
function inkIn(id) {
  return browser.evaluate(`{
    const source = document.getElementById("${id}");
    const copy = new OffscreenCanvas(source.width, source.height).getContext("2d");
    copy.drawImage(source, 0, 0);
    const { data } = copy.getImageData(0, 0, source.width, source.height);
    data.filter((red, i) => i % 4 === 0 && data[i + 2] - red > 60 && data[i + 3] > 128).length;
  }`);
}

async function download(selector, name) {
  await browser.click(selector);
  await until(name, () => existsSync(join(folder, name)) && statSync(join(folder, name)).size);
  return readFileSync(join(folder, name));
}

const wornTapeSteps = {
  async "the summary says what is there, what is damaged and what to try"() {
    assert.equal(await text("#tally"), "4 files: 3 good, 1 damaged");
    assert.match(await text("#damage"), /WORN: .* at 0:\d\d\.\d/);
    assert.match(await text("#advice"), /tapsmith restore/);
  },

  async "names stay text"() {
    const names = ["</SCRIPT><B>", "../../X", "{$1B}{$07}{$93}{$0D}A", "WORN"];
    assert.deepEqual(await browser.texts("#file-rows td:nth-child(3)"), names);
    assert.deepEqual(await browser.texts("#found button"), names);
    assert.equal(await text("h1"), "<b>&amp;.wav");
    const files = ["SCRIPT__B.prg", "X.prg", "A.prg", "WORN.damaged"];
    assert.deepEqual(await browser.texts("#file-rows .download"), files);
  },

  async "every plot is drawn"() {
    for (const id of ["pulse-plot", "histogram", "traces", "spectrum", "waveform"]) {
      assert.ok((await inkIn(id)) > 100, id);
    }
    const peaks = await browser.evaluate("document.getElementById('histogram').ariaLabel");
    assert.match(peaks, /\$1A · 211 µs, \$28 · 325 µs/);
  },

  async "the wheel zooms down to single pulses, which can be read"() {
    const whole = await view();
    const point = await browser.pointIn("#pulse-plot", 0.2);
    await browser.mouse("mouseWheel", point, { deltaX: 0, deltaY: -3000 });
    const close = await view();
    assert.ok(whole.pulses > 50_000 && close.pulses < 15, `${close.pulses} pulses`);
    assert.ok(close.from > 0.1 * whole.to && close.to < 0.2 * whole.to);
    assert.ok((await inkIn("pulse-plot")) > 1000);
    await browser.mouse("mouseMoved", point);
    assert.match(await text("#pointed"), /^Pulse \$(1A, 211|28, 325) µs · level -\d+ dB/);
    await browser.click("#zoom-all");
    assert.deepEqual(await view(), whole);
  },

  async "the mouse and the keys move the view"() {
    const whole = await view();
    await browser.click("#zoom-in");
    const half = await view();
    assert.ok(Math.abs(half.from - whole.to / 4) < 0.2);
    const point = await browser.pointIn("#pulse-plot");
    await browser.drag(point, { ...point, x: point.x + 200 });
    const dragged = await view();
    assert.ok(dragged.from < half.from - 1);
    await browser.press("ArrowRight");
    assert.ok((await view()).from > dragged.from + 1);
    await browser.press("End");
    assert.equal((await view()).to, whole.to);
    await browser.press("-");
    assert.deepEqual(await view(), whole);
  },

  async "fingers pinch and drag"() {
    const whole = await view();
    const { x, y } = await browser.pointIn("#pulse-plot");
    const finger = (offset, id = 0) => ({ x: x + offset, y, id });
    await browser.touch([finger(-50), finger(50, 1)], [finger(-200), finger(200, 1)]);
    const pinched = await view();
    assert.ok(Math.abs(pinched.to - pinched.from - whole.to / 4) < 0.3);
    await browser.touch([finger(0)], [finger(-60)], [finger(-300)]);
    assert.ok((await view()).from > pinched.from + 1);
  },

  async "a click on a file goes there, lists it and offers it"() {
    const starts = (await browser.texts("#file-rows td:nth-child(2)")).map(secondsIn);
    await browser.click(fileRow(2));
    const { from, to } = await view();
    assert.ok(starts[0] < from && from < starts[1] && starts[1] < to && to < starts[3]);
    assert.equal(await text("#details-title"), "../../X");
    assert.equal((await text("#listing")).trim(), '10 PRINT"<IMG SRC=X>{CLR}"');
    assert.deepEqual(await download("#download button", "X.prg"), basicProgram);
    await browser.click("#previous");
    assert.equal(await text("#details-title"), "</SCRIPT><B>");
    assert.equal(await browser.evaluate("document.querySelectorAll('b, img').length"), 0);
  },

  async "a damaged file is no PRG"() {
    await browser.click("#zoom-all");
    await browser.click("#lane", 0.9, 0.3);
    assert.equal(await text("#download"), "Download WORN.damaged");
    assert.notDeepEqual(await download(`${fileRow(4)} .download`, "WORN.damaged"), basicProgram);
  },

  async "a click on a fault goes there and shows its sound"() {
    await browser.click("#zoom-all");
    const dropout = (await view()).to - 3;
    const times = (await browser.texts("#fault-rows td:first-child")).map(secondsIn);
    const row = times.findLastIndex((seconds) => Math.abs(seconds - dropout) < 0.15);
    assert.ok(row >= 0, `no fault at ${dropout} among ${times}`);
    await browser.click(`#fault-rows tr:nth-child(${row + 1})`);
    const { from, to } = await view();
    assert.ok(Math.abs(from - dropout) < 0.2 && to - from < 0.5);
    assert.match(await text("#details-note"), /between falling edges/);
    assert.ok((await inkIn("waveform")) > 1000);
    assert.equal(await text("#listing"), "");
  },
};

const otherTapeSteps = {
  async "a phone in the dark gets a dark page that fits"() {
    await browser.open(join(folder, "page.html"), { width: 360, dark: true });
    assert.equal(await browser.evaluate("document.documentElement.scrollWidth"), 360);
    const colour = await browser.evaluate("getComputedStyle(document.body).backgroundColor");
    assert.equal(colour, "rgb(17, 16, 26)");
  },

  async "a tape without pulses has a summary alone"() {
    await browser.open(workshop.report("empty.tap", tapFile(Buffer.alloc(0))));
    assert.deepEqual(await browser.texts("h2"), ["No file found"]);
  },

  async "a noisy 45-minute side stays under 15 MB with every pulse"() {
    const { tap, count } = longSide(9);
    const page = workshop.report("long.tap", tap);
    assert.ok(count > 11_000_000 && statSync(page).size < 15_000_000);
    await browser.open(page);
    assert.deepEqual(await view(), { from: 0, to: 2700, pulses: count });
    assert.equal(await text("#pulse-note"), "");

    const point = await browser.pointIn("#pulse-plot", 0.999);
    await browser.mouse("mouseWheel", point, { deltaX: 0, deltaY: -3000 });
    await browser.drag(point);
    await browser.press("End");
    await browser.mouse("mouseMoved", point);
    const last = tap.at(-1).toString(16).toUpperCase().padStart(2, "0");
    assert.ok((await text("#pointed")).startsWith(`Pulse $${last},`));
  },
};

test("the report", async (context) => {
  try {
    await browser.start();
    await browser.send("Browser.setDownloadBehavior", { behavior: "allow", downloadPath: folder });
    await browser.open(workshop.report("<b>&amp;.wav", workshop.wornRecording()));
    for (const [name, step] of Object.entries({ ...wornTapeSteps, ...otherTapeSteps })) {
      await context.test(name, step);
    }
    await context.test("nothing was logged, and nothing fetched", () => {
      assert.deepEqual(browser.complaints, []);
      const fetched = browser.requests.filter((url) => !/^(data:,|file:.*page\.html)$/.test(url));
      assert.deepEqual(fetched, []);
    });
    await context.test("a page that is cut short says so", async () => {
      const page = join(folder, "page.html");
      truncateSync(page, 5_000_000);
      await browser.open(page);
      assert.match(await text("#failure"), /incomplete/);
    });
  } finally {
    await browser.stop();
    rmSync(folder, { recursive: true });
  }
});
