// The level, speed and quality of a recording against time.

import { roundStep } from "./axis.js";

/** @import { Surface } from "./surface.js" */
/** @import { Recording } from "./types.js" */

/**
 * @typedef {object} Trace
 * @property {string} name
 * @property {Float32Array} values NaN where there is nothing to measure.
 * @property {number} step In seconds.
 * @property {number} low
 * @property {number} high
 * @property {(value: number) => string} spell
 * @property {string} scale
 */

const traceGap = 6;
const levelRangeDb = 60;
/** How far below its loudest moment even a quiet recording is shown. */
const leastLevelDepthDb = 20;
/** A steady deck should look steady. */
const leastSpeedRangePercent = 1;
const speedShareOnScale = 0.99;

/**
 * @param {Recording} recording
 * @returns {Trace[]}
 */
export function tracesOf({ step, levelCentibels, speedBasisPoints, qualityPercent }) {
  const levels = Float32Array.from(levelCentibels, (level) => level / 10);
  const speeds = Float32Array.from(speedBasisPoints, (speed, i) =>
    qualityPercent[i] > 0 ? speed / 100 : NaN,
  );
  const loudest = levels.reduce((a, b) => Math.max(a, b), -120);
  const topDb = Math.max(10 * Math.ceil(loudest / 10), 0);
  const floorDb = Math.min(
    10 * Math.floor((loudest - leastLevelDepthDb) / 10),
    topDb - levelRangeDb,
  );
  const swings = speeds.filter((speed) => !Number.isNaN(speed)).map(Math.abs);
  const usualSwing = swings.sort()[Math.floor(speedShareOnScale * swings.length)] ?? 0;
  const swing = roundStep(Math.max(usualSwing, leastSpeedRangePercent));
  return [
    {
      name: "Level",
      values: levels,
      step,
      low: floorDb,
      high: topDb,
      spell: (db) => `${db.toFixed(0)} dB`,
      scale: `${floorDb}…${topDb} dB`,
    },
    {
      name: "Speed",
      values: speeds,
      step,
      low: -swing,
      high: swing,
      spell: (percent) => `${percent > 0 ? "+" : ""}${percent.toFixed(1)}%`,
      scale: `±${swing}%`,
    },
    {
      name: "Quality",
      values: Float32Array.from(qualityPercent),
      step,
      low: 0,
      high: 100,
      spell: (percent) => `${percent}%`,
      scale: "0…100%",
    },
  ];
}

/**
 * Such as "level -12 dB"; empty where there is no value.
 * @param {Trace} trace
 * @param {number} seconds
 */
export function traceReading({ name, values, step, spell }, seconds) {
  const value = values[Math.floor(seconds / step)];
  return Number.isFinite(value) ? `${name.toLowerCase()} ${spell(value)}` : "";
}

/**
 * @param {Surface} surface
 * @param {Trace[]} traces
 */
export function drawTraces(surface, traces) {
  const pitch = (surface.height + traceGap) / traces.length;
  const height = pitch - traceGap;
  traces.forEach((trace, i) => {
    const top = Math.round(i * pitch);
    surface.pen("plot").fillRect(surface.left, top, surface.columns, height);
    surface.pen("line").fillRect(surface.left, top + height - 1, surface.columns, 1);
    surface.label(trace.name, surface.left - 6, top + height / 2 - 7, "right", "ink");
    surface
      .pen("faint")
      .fillText(trace.scale, surface.left - 6, top + height / 2 + 7, surface.left - 6);
    drawTrace(surface, trace, top + 1, height - 3);
  });
}

/**
 * Each column runs from its lowest value to its highest, so that no dip is lost at any zoom.
 * @param {Surface} surface
 * @param {Trace} trace
 * @param {number} top
 * @param {number} height
 */
function drawTrace(surface, { values, step, low, high }, top, height) {
  const y = (/** @type {number} */ value) =>
    top + height * Math.min(Math.max((high - value) / (high - low), 0), 1);
  const context = surface.pen("accent", 0.8);
  let before = NaN;
  for (let column = 0; column < surface.columns; column++) {
    const first = Math.floor(surface.valueAt(column) / step);
    const last = Math.min(Math.floor(surface.valueAt(column + 1) / step), values.length - 1);
    let least = Number.isNaN(before) ? Infinity : before;
    let most = Number.isNaN(before) ? -Infinity : before;
    for (let i = first; i <= last; i++) {
      if (values[i] < least) least = values[i];
      if (values[i] > most) most = values[i];
    }
    before = first <= last ? values[last] : NaN;
    if (least <= most)
      context.fillRect(surface.left + column, y(most), 1, y(least) - y(most) + 1.5);
  }
}
