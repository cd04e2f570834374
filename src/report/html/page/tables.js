// The tables of files and of faults. A click on a row goes to that place.

import { badge, button, byId, element, setText } from "./dom.js";
import { downloadButtons } from "./download.js";
import { capitalized, formatCount, formatDuration, formatTime } from "./format.js";

/** @import { Fault, Place, Stretch, Tape, TapeFile, Visit } from "./types.js" */

/** A worn side has thousands of faults, and so long a table makes the whole page slow. */
const rowsAtOnce = 100;

/**
 * @param {string} className
 * @param {...(Node | string)} children
 */
function cell(className, ...children) {
  return element("td", className, ...children);
}

export class Tables {
  #tape;
  #visit;
  /** @type {Map<Place, HTMLElement>} */
  #rows = new Map();

  /**
   * @param {Tape} tape
   * @param {Visit} visit
   */
  constructor(tape, visit) {
    this.#tape = tape;
    this.#visit = visit;
    const contents = [...tape.files, ...tape.unknown].sort((a, b) => a.from - b.from);
    byId("files").hidden = contents.length === 0;
    this.#fill(byId("file-rows"), contents, (place) =>
      "verdict" in place ? this.#fileCells(place) : this.#stretchCells(place),
    );
    byId("faults").hidden = tape.faults.length === 0;
    setText("sound-heading", tape.faults.some((fault) => fault.waveform) ? "Sound" : "");
    setText("waveform-note", tape.waveformNote);
    this.#fill(byId("fault-rows"), tape.faults, (fault) => this.#faultCells(fault));
  }

  /** @param {Place} place */
  show(place) {
    document.querySelector("tr[aria-current]")?.removeAttribute("aria-current");
    this.#rows.get(place)?.setAttribute("aria-current", "true");
  }

  /**
   * @template {Place} Kind
   * @param {HTMLElement} body
   * @param {Kind[]} places
   * @param {(place: Kind) => HTMLElement[]} cellsOf
   */
  #fill(body, places, cellsOf) {
    for (const place of places.slice(0, rowsAtOnce)) {
      const row = element("tr", "", ...cellsOf(place));
      row.addEventListener("click", () => this.#visit(place));
      this.#rows.set(place, row);
      body.append(row);
    }
    const rest = places.slice(rowsAtOnce);
    if (rest.length === 0) return;
    const more = button("", `Show more (${formatCount(rest.length)} to go)`, () => {
      more.remove();
      this.#fill(body, rest, cellsOf);
      this.#rows.get(rest[0])?.querySelector("button")?.focus();
    });
    body.closest("section")?.append(more);
  }

  /**
   * The row's handle for the keyboard.
   * @param {Place} place
   * @param {string} label
   */
  #link(place, label) {
    return button("link", label, () => this.#visit(place));
  }

  /** @param {TapeFile} file */
  #fileCells(file) {
    return [
      cell("number faint", `${this.#tape.files.indexOf(file) + 1}`),
      cell("number", formatTime(file.from)),
      cell("", this.#link(file, file.name)),
      cell("", badge(file.verdict)),
      cell("", file.listing ? `${file.format}, BASIC` : file.format),
      cell("code", file.kind === "sequential" ? "SEQ file" : file.addresses),
      cell("number", file.kind === "end-of-tape" ? "" : formatCount(file.size)),
      cell("code faint", file.crc),
      cell("number", file.speed === null ? "" : `${(100 * file.speed).toFixed(1)}%`),
      cell("", ...downloadButtons(file, "link")),
    ];
  }

  /** @param {Stretch} stretch */
  #stretchCells(stretch) {
    const what = cell("faint", stretch.what);
    what.setAttribute("colspan", "6");
    return [
      cell(""),
      cell("number", formatTime(stretch.from)),
      cell("", this.#link(stretch, "(no known format)")),
      cell("", badge("unknown")),
      what,
    ];
  }

  /** @param {Fault} fault */
  #faultCells(fault) {
    return [
      cell("number", formatTime(fault.from)),
      cell("number", formatDuration(fault.to - fault.from)),
      cell("", this.#link(fault, capitalized(fault.what))),
      cell("", badge(fault.kind)),
      cell("", fault.file === null ? "" : this.#tape.files[fault.file].title),
      cell("faint", fault.waveform ? "waveform" : ""),
    ];
  }
}
