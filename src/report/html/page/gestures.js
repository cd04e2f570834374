// Moves a view by mouse, touch and keyboard.

import { shareAcross } from "./surface.js";

/** @import { View } from "./view.js" */

export const zoomStep = 2;
const panStep = 0.15;
const wheelPixelsToDouble = 120;
const pixelsPerWheelLine = 30;
/** A finger never stays quite still. */
const longestTapPixels = 6;

/**
 * @param {HTMLElement} target
 * @param {View} view
 * @param {(event: PointerEvent) => void} tap
 */
export function steer(target, view, tap = () => {}) {
  followPointers(target, view, tap);
  target.addEventListener("wheel", (event) => followWheel(event, target, view), { passive: false });
  target.addEventListener("keydown", (event) => followKey(event, view));
  target.addEventListener("dblclick", (event) => {
    view.zoom(zoomStep ** 2, shareAcross(target, event.clientX));
  });
}

/**
 * @param {HTMLElement} target
 * @param {View} view
 * @param {(event: PointerEvent) => void} tap
 */
function followPointers(target, view, tap) {
  /** @type {Map<number, PointerEvent>} */
  const held = new Map();
  let travel = 0;
  const grip = () => {
    const [a, b = a] = held.values();
    return {
      middle: shareAcross(target, (a.clientX + b.clientX) / 2),
      spread: Math.max(Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY), 1),
    };
  };

  target.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    travel = held.size > 0 ? Infinity : 0;
    held.set(event.pointerId, event);
    target.setPointerCapture(event.pointerId);
  });
  target.addEventListener("pointermove", (event) => {
    const last = held.get(event.pointerId);
    if (!last) return;
    travel += Math.abs(event.clientX - last.clientX);
    const before = grip();
    held.set(event.pointerId, event);
    const after = grip();
    view.zoom(after.spread / before.spread, before.middle);
    view.pan(before.middle - after.middle);
  });
  target.addEventListener("pointerup", (event) => {
    if (held.delete(event.pointerId) && travel < longestTapPixels) tap(event);
  });
  target.addEventListener("pointercancel", (event) => held.delete(event.pointerId));
}

/**
 * @param {WheelEvent} event
 * @param {HTMLElement} target
 * @param {View} view
 */
function followWheel(event, target, view) {
  const unit = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : pixelsPerWheelLine;
  if (event.shiftKey || Math.abs(event.deltaX) > Math.abs(event.deltaY)) {
    view.pan(((event.deltaX || event.deltaY) * unit) / target.clientWidth);
  } else if (event.deltaY > 0 && view.showsAll && !event.ctrlKey) {
    // There is nothing more to zoom out to, so the reader is on the way down the page.
    return;
  } else {
    const factor = 2 ** ((-event.deltaY * unit) / wheelPixelsToDouble);
    view.zoom(factor, shareAcross(target, event.clientX));
  }
  event.preventDefault();
}

/**
 * @param {KeyboardEvent} event
 * @param {View} view
 */
function followKey(event, view) {
  /** @type {Record<string, (() => void) | undefined>} */
  const actions = {
    ArrowLeft: () => view.pan(-panStep),
    ArrowRight: () => view.pan(panStep),
    "+": () => view.zoom(zoomStep),
    "=": () => view.zoom(zoomStep),
    "-": () => view.zoom(1 / zoomStep),
    0: () => view.showAll(),
    Home: () => view.pan(-view.bounds.to / view.span),
    End: () => view.pan(view.bounds.to / view.span),
  };
  const action = actions[event.key];
  if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  action();
}
