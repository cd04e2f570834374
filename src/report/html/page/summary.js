// The plain words at the top: what is on the tape, what is damaged, and what to try.

import { button, byId, element, setText } from "./dom.js";
import { gravestFirst } from "./faults.js";
import { counted, dotted, formatTime } from "./format.js";

/** @import { Tape, TapeFile, Verdict, Visit } from "./types.js" */

const mostNamedFiles = 16;
const mostDamagedFilesTold = 3;

/** @param {...(Node | string)} children */
function paragraph(...children) {
  return element("p", "", ...children);
}

/** @param {string} advice */
function withCommandsAsCode(advice) {
  const parts = advice.split(/'(tapsmith [^']*)'|(--[a-z-]+)/);
  return paragraph(
    ...parts.map((part, i) => (part && i % 3 > 0 ? element("code", "", part) : (part ?? ""))),
  );
}

/**
 * @param {Tape} tape
 * @param {number} seconds
 * @param {Visit} visit
 */
export function showSummary(tape, seconds, visit) {
  const files = tape.files.filter((file) => file.kind !== "end-of-tape");
  const damaged = files.some((file) => file.verdict === "damaged");
  const signal = tape.recording ? `signal: ${tape.recording.signal}` : "";
  setText("title", document.title);
  setText("facts", dotted([formatTime(seconds), tape.machine, tape.source, signal]));
  setText("tally", tape.tally);
  byId("summary").classList.add(damaged ? "damaged" : files.length > 0 ? "good" : "unknown");
  byId("found").append(...tellFound(tape, files, visit));
  byId("damage").append(...tellDamage(tape, files, visit));

  const allIsWell = "The tape reads well. Pick a file to see or download.";
  const advice = tape.advice.length > 0 ? tape.advice : [allIsWell];
  byId("advice").append(...advice.map(withCommandsAsCode));
}

/**
 * @param {Tape} tape
 * @param {TapeFile[]} files
 * @param {Visit} visit
 */
function tellFound({ unknown }, files, visit) {
  const told = [];
  if (files.length > 0) {
    const chips = files
      .slice(0, mostNamedFiles)
      .map((file) => button(`chip ${file.verdict}`, file.title, () => visit(file)));
    const more = files.length > mostNamedFiles ? `and ${files.length - mostNamedFiles} more` : "";
    told.push(element("p", "chips faint", ...chips, more));
  }
  if (unknown.length > 0) {
    const seconds = unknown.reduce((sum, { from, to }) => sum + to - from, 0);
    const link = button("link", "data in no known format", () => visit(unknown[0]));
    told.push(paragraph(`${formatTime(seconds)} of `, link, "."));
  }
  return told.length > 0 ? told : [paragraph("Nothing that looks like tape data.")];
}

/**
 * @param {Tape} tape
 * @param {TapeFile[]} files
 * @param {Visit} visit
 */
function tellDamage(tape, files, visit) {
  const those = (/** @type {Verdict} */ verdict) =>
    files.filter((file) => file.verdict === verdict);
  const damaged = those("damaged");
  const repairs = tape.faults.filter(({ kind }) => kind === "repair");
  const told = damaged.slice(0, mostDamagedFilesTold).map((file) => tellFaults(tape, file, visit));
  if (damaged.length === 0) {
    told.push(paragraph(files.length > 0 ? "No file is damaged." : "There is no file to judge."));
  }
  /** @type {[number, string, string][]} */
  const remarks = [
    [damaged.length - mostDamagedFilesTold, "more file", "could not be read whole"],
    [those("mended").length, "file", "needed mending, and came out right"],
    [those("unchecked").length, "file", "cannot be checked, for want of a checksum"],
    [repairs.length, "place", "had pulses repaired"],
  ];
  for (const [count, noun, remark] of remarks) {
    if (count > 0) told.push(paragraph(`${counted(count, noun)} ${remark}.`));
  }
  return [...told, ...tape.warnings.map((text) => paragraph(`About the input: ${text}.`))];
}

/**
 * @param {Tape} tape
 * @param {TapeFile} file
 * @param {Visit} visit
 */
function tellFaults(tape, file, visit) {
  const index = tape.files.indexOf(file);
  const [first, ...others] = gravestFirst(
    tape.faults.filter((fault) => fault.file === index && fault.kind === "damaged"),
  );
  const name = element("strong", "", file.title);
  if (!first) return paragraph(name, " is damaged.");
  const place = button("link", formatTime(first.from), () => visit(first));
  const more = others.length > 0 ? `, and ${counted(others.length, "more fault")}` : "";
  return paragraph(name, `: ${first.what} at `, place, `${more}.`);
}
