// Tapes for the browser, made with the program itself.

import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const palHertz = 985248;

/** `10 PRINT"<IMG SRC=X>{CLR}"`, then bytes that only fill the tape. */
export const basicProgram = Buffer.concat([
  Buffer.from('\x01\x08\x15\x08\x0a\x00\x99"<IMG SRC=X>\x93"\0\0\0', "latin1"),
  Buffer.from(Array.from({ length: 1500 }, (_, i) => (i * 73) % 251)),
]);

export const awkwardNames = ["</SCRIPT><B>", "../../X", "\x1b\x07\x93\rA", "WORN"];

export function tapFile(pulses) {
  const header = Buffer.from("C64-TAPE-RAW\x01\0\0\0\0\0\0\0", "latin1");
  header.writeUInt32LE(pulses.length, 16);
  return Buffer.concat([header, pulses]);
}

/** 45 minutes of the fastest usual turbo, each length off by up to `jitter` TAP units. */
export function longSide(jitter) {
  const pulses = new Uint8Array(12_000_000);
  let count = 0;
  let state = 1;
  const random = () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
  for (let units = 0; units < (45 * 60 * palHertz) / 8; units += pulses[count++]) {
    pulses[count] = (random() < 0.5 ? 24 : 36) + Math.round(jitter * (random() - random()));
  }
  return { tap: tapFile(pulses.subarray(0, count)), count };
}

export class Workshop {
  constructor(program, folder) {
    this.program = program;
    this.folder = folder;
  }

  run(...args) {
    const { status, stderr } = spawnSync(this.program, args, { cwd: this.folder });
    if (status !== 0 && status !== 3) throw new Error(`${args.join(" ")}: ${stderr}`);
  }

  /** Returns the path of the page. */
  report(name, bytes) {
    writeFileSync(join(this.folder, name), bytes);
    this.run("report", name, "-f", "-o", "page.html");
    return join(this.folder, "page.html");
  }

  /** A WAV with a program under each awkward name, and a dropout in the last. */
  wornRecording() {
    const programs = awkwardNames.map((name, i) => {
      const header = Buffer.from(`C64File\0${name.padEnd(18, "\0")}`, "latin1");
      writeFileSync(join(this.folder, `${i}.p00`), Buffer.concat([header, basicProgram]));
      return `${i}.p00`;
    });
    this.run("encode", ...programs, "--format", "turbotape", "--no-loader", "-f", "-o", "all.wav");
    const wav = readFileSync(join(this.folder, "all.wav"));
    const bytesPerSecond = 2 * 44100;
    const dropout = wav.length - 3 * bytesPerSecond;
    return wav.fill(0, dropout, dropout + 0.02 * bytesPerSecond);
  }
}
