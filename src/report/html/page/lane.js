// The strips above the plot: files in one row and faults in the next, and the overview.

import { faultKinds } from "./faults.js";

/** @import { Surface } from "./surface.js" */
/** @import { Place, Span, Tape } from "./types.js" */

const fileRowHeight = 24;
const flagHalfWidth = 5;
const narrowestNamedFile = 26;

/**
 * @param {Tape} tape
 * @returns {{place: Place, tone: string, title: string, blocks: Span[]}[]}
 */
function boxesOf({ files, unknown }) {
  return [
    ...unknown.map((place) => ({ place, tone: "unknown", title: "unknown format", blocks: [] })),
    ...files.map((place) => ({ ...place, place, tone: place.verdict })),
  ];
}

/**
 * @param {Surface} surface
 * @param {Tape} tape
 * @param {Place | null} picked
 */
export function drawLane(surface, tape, picked) {
  surface.label("Files", surface.left - 6, fileRowHeight / 2, "right");
  for (const { place, tone, title, blocks } of boxesOf(tape)) {
    const extent = surface.extent(place);
    if (!extent) continue;
    const width = Math.max(extent.width - 1, 1);
    const solid = place === picked;
    surface.pen(tone, solid ? 1 : 0.2).fillRect(extent.x, 0, width, fileRowHeight);
    surface.pen(tone);
    surface.bands(blocks, fileRowHeight - 3, 3);
    if (width < narrowestNamedFile) continue;
    surface.clipped(extent.x, width - 3, () => {
      surface.label(title, extent.x + 5, fileRowHeight / 2 - 1, "left", solid ? "card" : "ink");
    });
  }
  if (tape.faults.length > 0) drawFlags(surface, tape, picked);
}

/**
 * @param {Surface} surface
 * @param {Tape} tape
 * @param {Place | null} picked
 */
function drawFlags(surface, tape, picked) {
  const { context, height } = surface;
  const flag = (/** @type {number} */ x, /** @type {number} */ size) => {
    context.beginPath();
    context.moveTo(x, height);
    context.lineTo(x - size, height - 2 * size);
    context.lineTo(x + size, height - 2 * size);
    context.fill();
  };
  surface.label("Faults", surface.left - 6, height - 7, "right");
  for (const kind of faultKinds) {
    const faults = tape.faults.filter((fault) => fault.kind === kind);
    surface.pen(kind);
    surface.bands(faults, height - 2, 2);
    let free = 0;
    for (const fault of faults) {
      const x = surface.extent(fault)?.x ?? -1;
      if (x < free) continue;
      flag(x, flagHalfWidth - 1);
      free = x + flagHalfWidth;
    }
  }
  const extent = picked && "waveform" in picked && surface.extent(picked);
  if (!extent) return;
  surface.pen(picked.kind);
  flag(extent.x, flagHalfWidth + 2);
}

/**
 * What a click on the lane means.
 * @param {Tape} tape
 * @param {number} seconds
 * @param {number} y
 * @param {number} secondsPerPixel
 */
export function placeInLane(tape, seconds, y, secondsPerPixel) {
  const places = y <= fileRowHeight ? [...tape.files, ...tape.unknown] : tape.faults;
  const reach = flagHalfWidth * secondsPerPixel;
  const distance = (/** @type {Span} */ { from, to }) => Math.max(from - seconds, seconds - to, 0);
  // A repair often surrounds a fault, so the flag of the fault has to win over it.
  const rank = (/** @type {Span} */ span) =>
    y <= fileRowHeight ? distance(span) : Math.abs(span.from - seconds);
  return places
    .filter((place) => distance(place) <= reach)
    .sort((a, b) => rank(a) - rank(b))
    .at(0);
}

/**
 * @param {Surface} surface Spans the whole tape.
 * @param {Tape} tape
 * @param {Span} inView
 */
export function drawOverview(surface, tape, inView) {
  const { height } = surface;
  surface.label("Tape", surface.left - 6, height / 2, "right");
  surface.pen("pause").fillRect(surface.left, 6, surface.columns, height - 12);
  for (const { place, tone } of boxesOf(tape)) {
    surface.pen(tone, 0.75);
    surface.bands([place], 6, height - 12);
  }
  const { x, width } = surface.extent(inView, 5) ?? { x: 0, width: 0 };
  const left = Math.min(x, surface.width - width);
  surface.pen("accent", 0.08).fillRect(left, 0, width, height);
  surface.pen("accent").strokeRect(left + 0.5, 0.5, width - 1, height - 1);
}
