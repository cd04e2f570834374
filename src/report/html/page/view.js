// The part of a timeline that is in view.

/** @import { Span } from "./types.js" */

/** Room for a handful of pulses. */
const shortestViewSeconds = 0.002;

export class View {
  #redraw;
  #waiting = false;

  /** @param {() => void} redraw Called once a frame at most. */
  constructor(redraw) {
    this.#redraw = redraw;
    /** @type {Span} */
    this.bounds = { from: 0, to: 1 };
    this.from = 0;
    this.to = 1;
  }

  get span() {
    return this.to - this.from;
  }

  get showsAll() {
    return this.span > (this.bounds.to - this.bounds.from) * 0.9999;
  }

  /**
   * Goes as near to these times as the bounds allow.
   * @param {number} from
   * @param {number} to
   */
  show(from, to) {
    const { bounds } = this;
    const span = Math.min(Math.max(to - from, shortestViewSeconds), bounds.to - bounds.from);
    this.from = Math.max(Math.min((from + to - span) / 2, bounds.to - span), bounds.from);
    this.to = this.from + span;
    this.refresh();
  }

  showAll() {
    this.show(this.bounds.from, this.bounds.to);
  }

  /** @param {number} share Of the view's width; to later times if positive. */
  pan(share) {
    this.show(this.from + share * this.span, this.to + share * this.span);
  }

  /**
   * @param {number} factor Above 1 is closer.
   * @param {number} anchor The share of the view's width at which the time stays put.
   */
  zoom(factor, anchor = 0.5) {
    const span = Math.max(this.span / factor, shortestViewSeconds);
    const from = this.from + anchor * (this.span - span);
    this.show(from, from + span);
  }

  refresh() {
    if (this.#waiting) return;
    this.#waiting = true;
    requestAnimationFrame(() => {
      this.#waiting = false;
      this.#redraw();
    });
  }
}
