// Numbers as people read them.

export const cyclesPerTapUnit = 8;

const wholeNumbers = new Intl.NumberFormat("en");

/**
 * A place on the tape, as 12:03.4.
 * @param {number} seconds
 */
export function formatTime(seconds, decimals = 1) {
  const perSecond = 10 ** decimals;
  const ticks = Math.round(Math.max(seconds, 0) * perSecond);
  const rest = (ticks % (60 * perSecond)) / perSecond;
  return `${Math.floor(ticks / (60 * perSecond))}:${rest < 10 ? "0" : ""}${rest.toFixed(decimals)}`;
}

/** @param {number} seconds */
export function formatDuration(seconds) {
  if (seconds < 0.002) return `${Math.round(seconds * 1e6)} µs`;
  if (seconds < 1) return `${(seconds * 1e3).toFixed(seconds < 0.01 ? 1 : 0)} ms`;
  return `${seconds.toFixed(1)} s`;
}

/**
 * The byte that a TAP has for a pulse, as $2B.
 * @param {number} cycles
 */
export function formatTapByte(cycles) {
  const units = Math.round(cycles / cyclesPerTapUnit);
  return `$${units.toString(16).toUpperCase().padStart(2, "0")}`;
}

/** @param {number} count */
export function formatCount(count) {
  return wholeNumbers.format(count);
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;
}

/** @param {string} phrase */
export function capitalized(phrase) {
  return phrase.charAt(0).toUpperCase() + phrase.slice(1);
}

/** @param {string[]} facts Those that are empty are left out. */
export function dotted(facts) {
  return facts.filter((fact) => fact).join(" · ");
}
