// The page's index of pulses against plain counting. It needs no browser.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import test from "node:test";

// Outside a package, Node takes a .js file for an old-style script.
const source = readFileSync(new URL("../../../src/report/html/page/pulses.js", import.meta.url));
const { Pulses } = await import(`data:text/javascript;base64,${source.toString("base64")}`);

// Blocks of four pulses at 1000 cycles a second. The first block is 4 cycles longer than its codes.
const codes = [1, 2, 0, 3, 3, 255, 1, 1, 2, 0, 3, 3, 1, 2];
const numbers = [8, 4, codes.length, 2, ...[4, 0, 0, -2], ...[5000, 9000]];
const starts = [0, 9, 26, 5027, 5052, 5076, 7116, 7124, 7132, 7148, 16148, 16172, 16196, 16203];
const code = Uint8Array.from([...new Uint8Array(Int32Array.from(numbers).buffer), ...codes]);
const pulses = new Pulses(code.buffer, 1000);

test("each pulse is found at its time", () => {
  assert.equal(pulses.seconds, 16.218);
  starts.forEach((cycles, index) => {
    const pulse = pulses.at((cycles + 0.1) / 1000);
    assert.deepEqual([pulse.index, pulse.from], [index, cycles / 1000]);
  });
  assert.equal(pulses.at(10).cycles, 9000);
  assert.equal(pulses.at(99).index, 13);
  const inView = pulses.between(5.03, 7.13).map(({ index }) => index);
  assert.deepEqual(inView, [3, 4, 5, 6, 7]);
});

test("every range has an exact histogram", () => {
  const memory = new Uint32Array(256);
  for (let begin = 0; begin <= codes.length; begin++) {
    for (let end = begin; end <= codes.length; end++) {
      const counts = new Uint32Array(256);
      for (const one of codes.slice(begin, end)) counts[one]++;
      assert.deepEqual(pulses.histogram(begin, end, memory), counts);
    }
  }
});
