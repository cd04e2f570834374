// Which faults matter most.

/** @import { Fault, FaultKind, Tape } from "./types.js" */

/** @type {FaultKind[]} The gravest last, as it is drawn on top. */
export const faultKinds = ["repair", "mended", "damaged"];

/** A longer fault, such as a failed checksum, names a whole block and not the place to look. */
const longestPinpointedSeconds = 1;

/** @param {Fault} fault */
export function isPinpointed({ from, to }) {
  return to - from < longestPinpointedSeconds;
}

/** @param {Fault[]} faults */
export function gravestFirst(faults) {
  const weight = (/** @type {Fault} */ fault) =>
    2 * faultKinds.indexOf(fault.kind) + Number(isPinpointed(fault));
  return [...faults].sort((a, b) => weight(b) - weight(a));
}

/**
 * Whether a fault's time may be off the recording's. A long repair takes out wow, and only the next
 * pause makes up the time.
 * @param {Fault} fault
 * @param {Tape} tape
 */
export function mayHaveDrifted({ file, from }, { files, faults }) {
  if (file === null) return false;
  return faults.some(
    (other) =>
      other.kind === "repair" &&
      !isPinpointed(other) &&
      other.from < from &&
      other.to > files[file].from,
  );
}
