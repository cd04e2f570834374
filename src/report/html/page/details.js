// The panel under the chart, about the file, fault or stretch that is picked.

import { badge, byId, setText } from "./dom.js";
import { downloadButtons } from "./download.js";
import { capitalized, counted, dotted, formatDuration, formatTime } from "./format.js";
import { WaveformPlot } from "./waveform.js";

/** @import { Fault, Place, Stretch, Tape, TapeFile, Visit } from "./types.js" */

/** @typedef {{title: string, tone: string, facts: string[], note: string}} Account */

const verdictNotes = {
  good: "Its checks hold, and its pulses leave little doubt.",
  mended: "It is good, thanks to a second copy, take, channel or reading.",
  unchecked: "Its format has no checksum, but its pulses are clean.",
  damaged: "It could not be read whole. What was read of it may be wrong, and is not fit to run.",
};

export class Details {
  #tape;
  #waveform;
  /** @type {{previous?: Place, next?: Place}} */
  #neighbours = {};

  /**
   * @param {Tape} tape
   * @param {Visit} visit
   */
  constructor(tape, visit) {
    this.#tape = tape;
    this.#waveform = new WaveformPlot(tape);
    for (const way of /** @type {const} */ (["previous", "next"])) {
      byId(way).addEventListener("click", () => {
        const place = this.#neighbours[way];
        if (place) visit(place);
      });
    }
  }

  /** @param {Place} place */
  show(place) {
    const file = "verdict" in place ? place : null;
    const fault = "waveform" in place ? place : null;
    byId("details").hidden = false;
    this.#waveform.show(fault);
    const { title, tone, facts, note } = this.#accountOf(place);
    setText("details-title", title);
    byId("details-badge").replaceChildren(badge(tone));
    setText("details-facts", dotted([`at ${formatTime(place.from)}`, ...facts]));
    setText("details-note", note);
    setText("listing", file?.listing ?? "");
    byId("download").replaceChildren(
      ...(file ? downloadButtons(file, "primary", "Download ") : []),
    );

    const { files, faults, unknown } = this.#tape;
    this.#offerNeighbours(place, file ? files : fault ? faults : unknown);
  }

  /**
   * @param {Place} place
   * @param {Place[]} ofItsKind
   */
  #offerNeighbours(place, ofItsKind) {
    const index = ofItsKind.indexOf(place);
    this.#neighbours = { previous: ofItsKind[index - 1], next: ofItsKind[index + 1] };
    byId("steps").hidden = ofItsKind.length < 2;
    for (const [way, neighbour] of Object.entries(this.#neighbours)) {
      byId(way).toggleAttribute("disabled", !neighbour);
    }
  }

  /**
   * @param {Place} place
   * @returns {Account}
   */
  #accountOf(place) {
    if ("verdict" in place) return accountOfFile(place);
    return "waveform" in place ? this.#accountOfFault(place) : accountOfStretch(place);
  }

  /** @param {Fault} fault */
  #accountOfFault(fault) {
    const { what, kind, from, to, file, waveform } = fault;
    return {
      title: capitalized(what),
      tone: kind,
      facts: [formatDuration(to - from), file === null ? "" : this.#tape.files[file].title],
      note: waveform ? this.#waveform.captionFor(fault) : this.#tape.waveformNote,
    };
  }
}

/** @param {TapeFile} file */
function accountOfFile({ name, kind, verdict, format, addresses, size, start }) {
  const marker = kind === "end-of-tape";
  return {
    title: name,
    tone: verdict,
    facts: [format, addresses, marker ? "" : counted(size, "byte"), start && `starts at ${start}`],
    note: verdictNotes[verdict],
  };
}

/** @param {Stretch} stretch */
function accountOfStretch({ what }) {
  return {
    title: "Data in no known format",
    tone: "unknown",
    facts: [what],
    note: "It cannot be checked or extracted, but a TAP keeps its pulses.",
  };
}
