// The plots of the tape, which move together.

import { decimalsFor, drawTimeAxis } from "./axis.js";
import { byId, setText } from "./dom.js";
import {
  counted,
  cyclesPerTapUnit,
  dotted,
  formatDuration,
  formatTapByte,
  formatTime,
} from "./format.js";
import { steer, zoomStep } from "./gestures.js";
import { drawHistogram } from "./histogram.js";
import { drawLane, drawOverview, placeInLane } from "./lane.js";
import { LengthScale } from "./length_scale.js";
import { PulsePlot } from "./pulse_plot.js";
import { drawSpectrum } from "./spectrum.js";
import { Surface, shareAcross, whenStale } from "./surface.js";
import { drawTraces, traceReading, tracesOf } from "./traces.js";
import { View } from "./view.js";

/** @import { Pulses } from "./pulses.js" */
/** @import { Place, Tape, Visit } from "./types.js" */

/** Around a place that is shown: a share of its length, and at least a few bytes. */
const marginShare = 0.08;
const leastMarginSeconds = 0.04;

export class Chart {
  #tape;
  #pulses;
  #scale;
  #plot;
  #traces;
  #view = new View(() => this.#draw());
  /** @type {Place | null} */
  #picked = null;

  /**
   * @param {Tape} tape
   * @param {Pulses} pulses
   * @param {Visit} visit
   */
  constructor(tape, pulses, visit) {
    this.#tape = tape;
    this.#pulses = pulses;
    this.#scale = new LengthScale(pulses);
    this.#plot = new PulsePlot(tape, pulses, this.#scale);
    this.#traces = tape.recording ? tracesOf(tape.recording) : [];
    this.#view.bounds = { from: 0, to: pulses.seconds };
    this.#view.showAll();

    byId("traces").hidden = !tape.recording;
    byId("spectrum-figure").hidden = !tape.recording?.spectrumDb.length;
    if (pulses.step > cyclesPerTapUnit) {
      const units = pulses.step / cyclesPerTapUnit;
      setText("pulse-note", `To keep the page small, lengths are rounded to ${units} TAP units.`);
    }
    this.#listen(visit);
  }

  /** @param {Place} place */
  show(place) {
    const margin = Math.max((place.to - place.from) * marginShare, leastMarginSeconds);
    this.#picked = place;
    this.#view.show(place.from - margin, place.to + margin);
  }

  /** @param {Visit} visit */
  #listen(visit) {
    const view = this.#view;
    const timeline = byId("timeline");
    steer(timeline, view, (event) => this.#tap(event, visit));
    timeline.addEventListener("pointermove", (event) => this.#point(event));
    timeline.addEventListener("pointerleave", () => byId("pointed").replaceChildren());
    byId("zoom-in").addEventListener("click", () => view.zoom(zoomStep));
    byId("zoom-out").addEventListener("click", () => view.zoom(1 / zoomStep));
    byId("zoom-all").addEventListener("click", () => view.showAll());

    const overview = byId("overview");
    const centre = (/** @type {PointerEvent} */ event) => {
      if (event.type === "pointerdown") overview.setPointerCapture(event.pointerId);
      if (!overview.hasPointerCapture(event.pointerId)) return;
      const seconds = shareAcross(overview, event.clientX) * view.bounds.to;
      view.show(seconds - view.span / 2, seconds + view.span / 2);
    };
    overview.addEventListener("pointerdown", centre);
    overview.addEventListener("pointermove", centre);

    whenStale(timeline, () => {
      view.refresh();
      if (this.#tape.recording?.spectrumDb.length) drawSpectrum(this.#tape.recording);
    });
  }

  /** @param {number} clientX */
  #secondsAt(clientX) {
    return this.#view.from + shareAcross(byId("timeline"), clientX) * this.#view.span;
  }

  /**
   * @param {PointerEvent} event
   * @param {Visit} visit
   */
  #tap(event, visit) {
    const lane = byId("lane").getBoundingClientRect();
    if (event.clientY > lane.bottom) return this.#point(event);
    const seconds = this.#secondsAt(event.clientX);
    const perPixel = this.#secondsAt(event.clientX + 1) - seconds;
    const place = placeInLane(this.#tape, seconds, event.clientY - lane.top, perPixel);
    if (place) visit(place);
  }

  /** @param {PointerEvent} event */
  #point(event) {
    const seconds = Math.max(this.#secondsAt(event.clientX), this.#view.from);
    const { cycles } = this.#pulses.at(seconds);
    const length = formatDuration(cycles / this.#tape.hertz);
    byId("pointed").textContent = dotted([
      cycles >= this.#tape.shortestPause
        ? `Pause of ${length}`
        : `Pulse ${formatTapByte(cycles)}, ${length}`,
      ...this.#traces.map((trace) => traceReading(trace, seconds)),
    ]);
  }

  #draw() {
    const view = this.#view;
    const pulses = this.#pulses;
    const begin = pulses.at(view.from).index;
    const end = pulses.at(view.to).index + 1;
    drawOverview(new Surface("overview", view.bounds), this.#tape, view);
    drawLane(new Surface("lane", view), this.#tape, this.#picked);
    this.#plot.draw(new Surface("pulse-plot", view), end - begin);
    drawTimeAxis(new Surface("axis", view), 0);
    drawTraces(new Surface("traces", view), this.#traces);
    const counts = pulses.histogram(begin, end);
    const peaks = drawHistogram(
      new Surface("histogram", view, 0),
      counts,
      this.#scale,
      pulses.step,
    );

    byId("histogram").setAttribute("aria-label", `Common lengths: ${peaks.join(", ") || "none"}`);
    const decimals = Math.max(decimalsFor(view.span / 10), 1);
    byId("range").textContent = dotted([
      `${formatTime(view.from, decimals)} to ${formatTime(view.to, decimals)}`,
      counted(end - begin, "pulse"),
    ]);
  }
}
