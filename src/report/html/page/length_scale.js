// The scale of pulse lengths, which the plot and its histogram share.

import { multiplesBetween, roundStep } from "./axis.js";
import { codeCount } from "./pulses.js";

/** @import { Pulses } from "./pulses.js" */

/** The ROM format's long pulse fits even where a turbo load outnumbers it by far. */
const leastTopSeconds = 850e-6;
/** Stray pulses must not squeeze the rest. */
const shareOnScale = 0.998;
const headroom = 1.15;
const mostLengthTicks = 6;

export class LengthScale {
  /** @param {Pulses} pulses */
  constructor(pulses) {
    const counts = pulses.histogram(0, pulses.count).subarray(1);
    let remaining = shareOnScale * counts.reduce((sum, count) => sum + count, 0);
    const usualTop = 1 + counts.findIndex((count) => (remaining -= count) <= 0);
    this.secondsPerCode = pulses.step / pulses.hertz;
    const wanted = Math.max(usualTop * headroom, leastTopSeconds / this.secondsPerCode);
    /** Each code has a row. This is the top one, which also takes all longer pulses. */
    this.top = Math.min(Math.ceil(wanted), codeCount - 1);
  }

  /**
   * The middle of a code's row.
   * @param {number} code
   * @param {number} height Of the plot.
   */
  y(code, height) {
    return (height * (this.top - Math.min(code, this.top) + 0.5)) / (this.top + 1);
  }

  /** @param {number} height */
  ticks(height) {
    const highest = this.top * this.secondsPerCode * 1e6;
    const step = roundStep(highest / mostLengthTicks);
    return multiplesBetween(step, 0.97 * highest, step).map((micros) => ({
      micros,
      y: this.y(micros / 1e6 / this.secondsPerCode, height),
    }));
  }
}
