// Pulse length against time: each pulse by itself where there is room, else their density.

import { faultKinds, isPinpointed } from "./faults.js";
import { codeCount, longCode } from "./pulses.js";
import { contextOf } from "./surface.js";

/** @import { LengthScale } from "./length_scale.js" */
/** @import { Pulses } from "./pulses.js" */
/** @import { Surface } from "./surface.js" */
/** @import { Span, Tape } from "./types.js" */

const mostSinglePulsesPerColumn = 1.5;
/** One odd pulse among thousands is what people look for, so it has to show. */
const faintestDensity = 0.16;

export class PulsePlot {
  #tape;
  #pulses;
  #scale;
  #scratch = contextOf(document.createElement("canvas"));

  /**
   * @param {Tape} tape
   * @param {Pulses} pulses
   * @param {LengthScale} scale
   */
  constructor(tape, pulses, scale) {
    this.#tape = tape;
    this.#pulses = pulses;
    this.#scale = scale;
  }

  /**
   * @param {Surface} surface
   * @param {number} count How many pulses are in view.
   */
  draw(surface, count) {
    surface.pen("plot").fillRect(surface.left, 0, surface.columns, surface.height);
    if (count <= surface.columns * mostSinglePulsesPerColumn) this.#drawSingles(surface);
    else this.#drawDensity(surface);
  }

  /**
   * @param {Surface} surface
   * @param {Span[]} pauses
   */
  #drawBackground(surface, pauses) {
    surface.pen("pause");
    surface.bands(pauses, 0, surface.height);
    for (const kind of faultKinds) {
      const faults = this.#tape.faults.filter((fault) => fault.kind === kind);
      surface.pen(kind, 0.06);
      surface.bands(faults, 0, surface.height);
      surface.pen(kind, kind === "repair" ? 0.06 : 0.25);
      surface.bands(faults.filter(isPinpointed), 0, surface.height);
    }
    for (const { micros, y } of this.#scale.ticks(surface.height)) surface.rule(y, `${micros} µs`);
  }

  /** @param {Surface} surface */
  #drawSingles(surface) {
    const { shortestPause } = this.#tape;
    const inView = this.#pulses.between(surface.from, surface.to);
    const pauses = inView.filter((pulse) => pulse.cycles >= shortestPause);
    this.#drawBackground(surface, pauses);

    const thickness = Math.min(2 + surface.columns / inView.length / 3, 5);
    const context = surface.pen("accent");
    for (const pulse of inView) {
      const extent = surface.extent(pulse);
      if (!extent || pulse.cycles >= shortestPause) continue;
      const y = this.#scale.y(pulse.cycles / this.#pulses.step, surface.height);
      context.fillRect(
        extent.x,
        y - thickness / 2,
        Math.max(extent.width - 2, thickness),
        thickness,
      );
    }
  }

  /** @param {Surface} surface */
  #drawDensity(surface) {
    const image = new ImageData(surface.columns, this.#scale.top + 1);
    const counts = new Uint32Array(codeCount);
    const pauses = [];
    let first = this.#pulses.at(surface.from);
    for (let column = 0; column < surface.columns; column++) {
      const last = this.#pulses.at(surface.valueAt(column + 1));
      if (first.cycles >= this.#tape.shortestPause) pauses.push(first);
      if (first.cycles < this.#tape.shortestPause || last.index > first.index) {
        this.#pulses.histogram(first.index, last.index + 1, counts);
        shadeColumn(image, column, counts, last.index + 1 - first.index);
      }
      first = last;
    }
    this.#drawBackground(surface, pauses);
    this.#stamp(surface, image);
  }

  /**
   * Stretches an image that has only opacities over the plot, in the pulses' colour.
   * @param {Surface} surface
   * @param {ImageData} image
   */
  #stamp(surface, image) {
    const context = surface.pen("accent");
    const scratch = this.#scratch;
    if (scratch.canvas.width !== image.width) scratch.canvas.width = image.width;
    if (scratch.canvas.height !== image.height) scratch.canvas.height = image.height;
    scratch.putImageData(image, 0, 0);
    scratch.globalCompositeOperation = "source-in";
    scratch.fillStyle = context.fillStyle;
    scratch.fillRect(0, 0, image.width, image.height);
    context.imageSmoothingEnabled = false;
    context.drawImage(scratch.canvas, surface.left, 0, surface.columns, surface.height);
  }
}

/**
 * @param {ImageData} image A row for each code, from the top one down.
 * @param {number} column
 * @param {Uint32Array} counts
 * @param {number} total
 */
function shadeColumn({ data, width, height }, column, counts, total) {
  for (let code = 0; code < codeCount; code++) {
    if (counts[code] === 0) continue;
    const row = code === longCode ? 0 : Math.max(height - 1 - code, 0);
    const opacity = faintestDensity + 1.4 * Math.sqrt(counts[code] / total);
    data[4 * (row * width + column) + 3] += 255 * opacity;
  }
}
