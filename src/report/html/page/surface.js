// Drawing on a canvas in CSS pixels and the theme's colours.

import { byId } from "./dom.js";

/** @import { Span } from "./types.js" */

/** The room for labels to the left of every plot against time. */
export const gutter = 58;

/**
 * How far across a plot a point of the window lies, from 0 to 1.
 * @param {HTMLElement} plot
 * @param {number} clientX
 */
export function shareAcross(plot, clientX) {
  const { left, width } = plot.getBoundingClientRect();
  return (clientX - left - gutter) / (width - gutter);
}

/**
 * @param {HTMLElement} plot
 * @param {() => void} redraw
 */
export function whenStale(plot, redraw) {
  new ResizeObserver(redraw).observe(plot);
  matchMedia("screen and (prefers-color-scheme: dark)").addEventListener("change", redraw);
}

/** @param {HTMLCanvasElement} canvas */
export function contextOf(canvas) {
  const context = canvas.getContext("2d");
  if (!context) throw new Error("this browser cannot draw on a canvas");
  return context;
}

/** One drawing on a canvas, which it clears. Across it, from `left`, runs a range of values. */
export class Surface {
  #style;

  /**
   * @param {string} id
   * @param {Span} range
   */
  constructor(id, range, left = gutter) {
    const canvas = /** @type {HTMLCanvasElement} */ (byId(id));
    this.#style = getComputedStyle(canvas);
    this.width = canvas.clientWidth;
    this.height = canvas.clientHeight;
    this.left = left;
    this.from = range.from;
    this.to = range.to;
    this.columns = Math.max(this.width - left, 1);

    const width = Math.round(this.width * devicePixelRatio);
    const height = Math.round(this.height * devicePixelRatio);
    if (canvas.width !== width) canvas.width = width;
    if (canvas.height !== height) canvas.height = height;
    this.context = contextOf(canvas);
    this.context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    this.context.clearRect(0, 0, this.width, this.height);
    this.context.font = `11px ${this.#style.fontFamily}`;
    this.context.textBaseline = "middle";
  }

  /** @param {number} value */
  x(value) {
    return this.left + ((value - this.from) / (this.to - this.from)) * this.columns;
  }

  /** @param {number} column */
  valueAt(column) {
    return this.from + (column / this.columns) * (this.to - this.from);
  }

  /**
   * Where the visible part of a span lies; nothing if it is out of view.
   * @param {Span} span
   */
  extent({ from, to }, leastWidth = 1) {
    if (to < this.from || from > this.to) return null;
    const x = Math.max(this.x(from), this.left);
    return { x, width: Math.max(Math.min(this.x(to), this.width) - x, leastWidth) };
  }

  /**
   * Sets the colour of what is drawn next.
   * @param {string} colour The name of a property in theme.css.
   */
  pen(colour, opacity = 1) {
    const { context } = this;
    context.fillStyle = context.strokeStyle = this.#style.getPropertyValue(`--${colour}`);
    context.globalAlpha = opacity;
    return context;
  }

  /**
   * Fills spans with the pen. What overlaps is filled once, so that thousands cost little.
   * @param {Span[]} spans In order.
   * @param {number} y
   * @param {number} height
   */
  bands(spans, y, height) {
    let filled = 0;
    for (const span of spans) {
      const extent = this.extent(span);
      if (!extent) continue;
      const x = Math.max(Math.round(extent.x), filled);
      const end = Math.round(extent.x + extent.width);
      if (end > x) this.context.fillRect(x, y, end - x, height);
      filled = Math.max(filled, end);
    }
  }

  /**
   * @param {string} text
   * @param {number} x
   * @param {number} y
   * @param {CanvasTextAlign} align
   */
  label(text, x, y, align = "left", colour = "faint") {
    this.pen(colour).textAlign = align;
    this.context.fillText(text, x, y);
  }

  /**
   * A grid line across the plot, with its value in the gutter.
   * @param {number} y
   * @param {string} text
   */
  rule(y, text) {
    this.pen("line", 0.7).fillRect(this.left, Math.round(y), this.columns, 1);
    this.label(text, this.left - 6, y, "right");
  }

  /**
   * @param {number} x
   * @param {number} width
   * @param {() => void} draw Shows only between these sides.
   */
  clipped(x, width, draw) {
    this.context.save();
    this.context.beginPath();
    this.context.rect(x, 0, width, this.height);
    this.context.clip();
    draw();
    this.context.restore();
  }
}
