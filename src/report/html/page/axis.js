// Round numbers along a scale.

import { formatTime } from "./format.js";

/** @import { Surface } from "./surface.js" */

const pixelsPerTimeLabel = 90;
const clockSteps = [10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600];

/**
 * The first of 1, 2, 5, 10, 20 and so on that is no less.
 * @param {number} least
 */
export function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((digit) => digit * power >= least) ?? 10);
}

/**
 * @param {number} from
 * @param {number} to
 * @param {number} step
 */
export function multiplesBetween(from, to, step) {
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, i) => (first + i) * step);
}

/**
 * How many decimals tell times apart that differ by this.
 * @param {number} seconds
 */
export function decimalsFor(seconds) {
  return Math.max(Math.ceil(-Math.log10(seconds) - 1e-6), 0);
}

/**
 * @param {Surface} surface
 * @param {number} top
 */
export function drawTimeAxis(surface, top) {
  const least = surface.valueAt(pixelsPerTimeLabel) - surface.from;
  const step = (least > 5 && clockSteps.find((seconds) => seconds >= least)) || roundStep(least);
  for (const seconds of multiplesBetween(surface.from, surface.to, step)) {
    const x = surface.x(seconds);
    const text = formatTime(seconds, decimalsFor(step));
    surface.pen("faint", 0.6).fillRect(Math.round(x), top, 1, 4);
    if (x + surface.context.measureText(text).width / 2 > surface.width) continue;
    surface.label(text, x, top + 12, "center");
  }
}
