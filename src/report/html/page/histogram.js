// How often each pulse length occurs, lying on its side to share the plot's scale.

import { formatDuration, formatTapByte } from "./format.js";

/** @import { LengthScale } from "./length_scale.js" */
/** @import { Surface } from "./surface.js" */

const mostPeaks = 5;
const leastPeakShare = 0.002;
/** No format has lengths that differ by less than twice this share. */
const peakReach = 0.1;
const peakLabelPixels = 84;

/**
 * The codes that stand out, shortest first.
 * @param {Uint32Array} counts
 */
function peaksOf(counts) {
  const total = counts.reduce((sum, count) => sum + count, 0);
  const standsOut = (/** @type {number} */ code) => {
    const reach = Math.max(Math.round(code * peakReach), 2);
    const first = Math.max(code - reach, 1);
    const near = counts.subarray(first, code + reach + 1);
    return first + near.indexOf(Math.max(...near)) === code;
  };
  return [...counts.keys()]
    .filter((code) => counts[code] > leastPeakShare * total && standsOut(code))
    .sort((a, b) => counts[b] - counts[a])
    .slice(0, mostPeaks)
    .sort((a, b) => a - b);
}

/**
 * Bars grow with the square root of the count, so that rare lengths show. Returns the peaks' labels.
 * @param {Surface} surface
 * @param {Uint32Array} counts
 * @param {LengthScale} scale
 * @param {number} step Cycles from one code to the next.
 */
export function drawHistogram(surface, counts, scale, step) {
  const { width, height } = surface;
  surface.pen("plot").fillRect(0, 0, width, height);
  for (const { y } of scale.ticks(height)) surface.rule(y, "");

  const roomy = width > 2 * peakLabelPixels;
  const shown = counts.subarray(0, scale.top + 1);
  const most = Math.max(...shown.subarray(1), 1);
  const bar = (/** @type {number} */ code) =>
    (width - (roomy ? peakLabelPixels + 8 : 2)) * Math.sqrt(counts[code] / most);
  const rowHeight = height / shown.length;
  const context = surface.pen("accent", 0.85);
  context.beginPath();
  for (let code = 1; code < shown.length; code++) {
    if (counts[code] === 0) continue;
    context.rect(0, scale.y(code, height) - rowHeight / 2, Math.max(bar(code), 1), rowHeight);
  }
  context.fill();

  let free = Infinity;
  return peaksOf(shown).map((code) => {
    const text = `${formatTapByte(code * step)} · ${formatDuration(code * scale.secondsPerCode)}`;
    const y = scale.y(code, height);
    if (roomy && y < free) {
      surface.label(text, bar(code) + 6, y, "left", "ink");
      free = y - 12;
    }
    return text;
  });
}
