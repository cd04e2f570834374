// The sound around a fault, with the edges found in it.

import { drawTimeAxis } from "./axis.js";
import { byId } from "./dom.js";
import { mayHaveDrifted } from "./faults.js";
import { steer } from "./gestures.js";
import { bytesOf } from "./payload.js";
import { Surface, whenStale } from "./surface.js";
import { View } from "./view.js";

/** @import { Fault, Tape, Waveform } from "./types.js" */

const soundMarginSeconds = 0.005;
/** Any more, and the waves run together. The rest is a zoom away. */
const longestFirstLookSeconds = 0.04;
const peakSample = 127;
/** Two rows, since the numbers are often wider than their pulses. */
const lengthRowsHeight = 26;
const timeRowHeight = 20;
const narrowestRuledPulse = 7;

export class WaveformPlot {
  #view = new View(() => this.#draw());
  #tape;
  #inverted;
  /** @type {{fault: Fault, waveform: Waveform} | null} */
  #shown = null;
  #samples = new Int8Array();
  /** @type {{seconds: number, startsPulse: boolean}[]} */
  #edges = [];

  /** @param {Tape} tape */
  constructor(tape) {
    this.#tape = tape;
    this.#inverted = tape.recording?.inverted ?? false;
    steer(byId("waveform"), this.#view);
    whenStale(byId("waveform"), () => this.#view.refresh());
  }

  /** @param {Fault} fault The one that is shown. */
  captionFor(fault) {
    const where = fault.to < this.#view.bounds.to ? "at this place" : "where this begins";
    const edges = this.#inverted ? "rising" : "falling";
    return [
      `The filtered sound ${where}. Zoom and move it like the pulses.`,
      `Dots are the edges found in it, numbers the microseconds between ${edges} edges.`,
      mayHaveDrifted(fault, this.#tape)
        ? "After a repair, the mark may be some milliseconds off."
        : "",
    ].join(" ");
  }

  /** @param {Fault | null} fault */
  show(fault) {
    const waveform = fault?.waveform;
    byId("waveform").hidden = !waveform;
    this.#shown = waveform ? { fault, waveform } : null;
    if (!waveform) return;

    this.#samples = new Int8Array(bytesOf(waveform.samples).buffer);
    let seconds = waveform.from;
    this.#edges = waveform.edgeGaps.map((gap, i) => {
      const falls = (i % 2 === 0) === waveform.firstFalls;
      return {
        seconds: (seconds += gap * waveform.edgeStep),
        startsPulse: falls !== this.#inverted,
      };
    });
    const end = waveform.from + this.#samples.length * waveform.step;
    this.#view.bounds = { from: waveform.from, to: end };
    const shownTo = Math.min(fault.to, fault.from + longestFirstLookSeconds);
    if (mayHaveDrifted(fault, this.#tape)) this.#view.showAll();
    else this.#view.show(fault.from - soundMarginSeconds, shownTo + soundMarginSeconds);
  }

  #draw() {
    if (!this.#shown) return;
    const { fault, waveform } = this.#shown;
    const surface = new Surface("waveform", this.#view);
    const floor = surface.height - timeRowHeight;
    const zero = (floor + lengthRowsHeight) / 2;
    const swing = floor - zero - 4;
    surface.pen("plot").fillRect(surface.left, 0, surface.columns, floor);
    surface.pen(fault.kind, 0.14);
    surface.bands([fault], 0, floor);
    surface.rule(zero - swing, `${waveform.peakDb} dB`);
    surface.rule(zero, "0");
    drawTimeAxis(surface, floor);
    surface.clipped(surface.left, surface.columns, () => {
      this.#drawPulses(surface, floor);
      this.#drawSound(surface, waveform, zero, swing);
      this.#drawEdges(surface, zero);
    });
  }

  /**
   * @param {Surface} surface
   * @param {number} floor
   */
  #drawPulses(surface, floor) {
    const starts = this.#edges.filter((edge) => edge.startsPulse).map((edge) => edge.seconds);
    const labelledUntil = [0, 0];
    starts.slice(1).forEach((to, i) => {
      const extent = surface.extent({ from: starts[i], to });
      if (!extent || extent.width < narrowestRuledPulse) return;
      surface.pen("line", 0.8);
      for (const edge of [starts[i], to]) {
        surface.context.fillRect(
          surface.x(edge) - 0.5,
          lengthRowsHeight,
          1,
          floor - lengthRowsHeight,
        );
      }
      const text = `${Math.round((to - starts[i]) * 1e6)}`;
      const middle = extent.x + extent.width / 2;
      const reach = surface.context.measureText(text).width / 2 + 1;
      const row = labelledUntil.findIndex((x) => x < middle - reach);
      if (row < 0 || extent.width < reach) return;
      surface.label(text, middle, lengthRowsHeight * (0.75 - 0.45 * row), "center");
      labelledUntil[row] = middle + reach;
    });
  }

  /**
   * @param {Surface} surface
   * @param {Waveform} waveform
   * @param {number} zero
   * @param {number} swing
   */
  #drawSound(surface, { from, step }, zero, swing) {
    const first = Math.max(Math.floor((surface.from - from) / step), 0);
    const last = Math.min(Math.ceil((surface.to - from) / step), this.#samples.length - 1);
    const context = surface.pen("accent");
    context.lineJoin = "round";
    context.lineWidth = last - first < 2 * surface.columns ? 1.4 : 0.8;
    context.beginPath();
    for (let i = first; i <= last; i++) {
      context.lineTo(surface.x(from + i * step), zero - (swing * this.#samples[i]) / peakSample);
    }
    context.stroke();
  }

  /**
   * @param {Surface} surface
   * @param {number} zero
   */
  #drawEdges(surface, zero) {
    const inView = this.#edges.filter(
      ({ seconds }) => surface.from < seconds && seconds < surface.to,
    );
    const radius = Math.min(Math.max(surface.columns / inView.length / 3, 1), 3);
    for (const { seconds, startsPulse } of inView) {
      const context = surface.pen("ink", startsPulse ? 1 : 0.4);
      context.beginPath();
      context.arc(surface.x(seconds), zero, radius, 0, 2 * Math.PI);
      context.fill();
    }
  }
}
