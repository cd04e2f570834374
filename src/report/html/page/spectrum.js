// The mean power of a recording's signal against frequency.

import { multiplesBetween, roundStep } from "./axis.js";
import { Surface } from "./surface.js";

/** @import { Recording } from "./types.js" */

const spectrumRangeDb = 70;
const spectrumRuleDb = 20;
/** Tapes hold nothing above this. */
const highestShownHz = 20000;

/** @param {Recording} recording */
export function drawSpectrum({ spectrumDb, spectrumStepHz }) {
  const highest = Math.min((spectrumDb.length - 1) * spectrumStepHz, highestShownHz);
  const surface = new Surface("spectrum", { from: 0, to: highest }, 0);
  const floor = surface.height - 16;
  const peak = Math.max(...spectrumDb);
  const y = (/** @type {number} */ below) => 4 + (floor - 4) * Math.min(below / spectrumRangeDb, 1);
  surface.pen("plot").fillRect(0, 0, surface.width, floor);

  const curve = new Path2D();
  curve.moveTo(0, floor);
  spectrumDb.forEach((db, bin) => curve.lineTo(surface.x(bin * spectrumStepHz), y(peak - db)));
  surface.pen("accent").stroke(curve);
  curve.lineTo(surface.width, floor);
  surface.pen("accent", 0.15).fill(curve);

  for (const below of multiplesBetween(1, spectrumRangeDb, spectrumRuleDb)) {
    surface.rule(y(below), "");
    surface.label(`-${below} dB`, surface.width - 2, y(below) - 6, "right");
  }
  for (const hertz of multiplesBetween(1, 0.9 * highest, roundStep(highest / 4))) {
    surface.pen("faint", 0.6).fillRect(Math.round(surface.x(hertz)), floor, 1, 3);
    surface.label(`${hertz / 1000} kHz`, surface.x(hertz), floor + 10, "center");
  }
}
