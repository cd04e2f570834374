// The tape's pulses, in the code that pulse_code.hpp describes.

export const codeCount = 256;
/** The code of a pause, and of any other pulse too long for a code of its own. */
export const longCode = 0;

/** @typedef {{index: number, from: number, to: number, cycles: number}} Pulse */

/**
 * For each block it keeps the time and the running count of each code. Finding a time and counting
 * the lengths in any range then cost the same at every zoom, and are exact.
 */
export class Pulses {
  /**
   * @param {ArrayBuffer} code
   * @param {number} hertz
   */
  constructor(code, hertz) {
    const data = new DataView(code);
    let offset = -4;
    const number = () => data.getInt32((offset += 4), true);
    this.hertz = hertz;
    this.step = number();
    this.blockSize = number();
    this.count = number();
    const longCount = number();
    const blockCount = Math.ceil(this.count / this.blockSize);
    this.corrections = Int32Array.from({ length: blockCount }, number);
    this.longs = Int32Array.from({ length: longCount }, number);
    this.codes = new Uint8Array(code, offset + 4);

    this.cyclesBefore = new Float64Array(blockCount + 1);
    this.countsBefore = new Uint32Array((blockCount + 1) * codeCount);
    this.#index();
    this.seconds = this.cyclesBefore[blockCount] / hertz;
  }

  #index() {
    const { codes, longs, step, blockSize } = this;
    const counts = new Uint32Array(codeCount);
    this.corrections.forEach((correction, block) => {
      const end = Math.min((block + 1) * blockSize, codes.length);
      let cycles = correction;
      for (let i = block * blockSize; i < end; i++) {
        const seen = counts[codes[i]]++;
        cycles += codes[i] === longCode ? longs[seen] : codes[i] * step;
      }
      this.cyclesBefore[block + 1] = this.cyclesBefore[block] + cycles;
      this.countsBefore.set(counts, (block + 1) * codeCount);
    });
  }

  /** @param {number} cycles */
  #blockAt(cycles) {
    let low = 0;
    let high = this.corrections.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.cyclesBefore[middle] <= cycles) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  /**
   * The pulse under way at that time; after the end, the last. There must be one.
   * @param {number} seconds
   * @returns {Pulse}
   */
  at(seconds) {
    const { codes, longs, step, blockSize, hertz } = this;
    const wanted = seconds * hertz;
    const block = this.#blockAt(wanted);
    const first = block * blockSize;
    const last = Math.min(first + blockSize, codes.length) - 1;
    const share = this.corrections[block] / (last + 1 - first);
    let long = this.countsBefore[block * codeCount + longCode];
    let start = this.cyclesBefore[block];
    for (let index = first; ; index++) {
      const cycles = codes[index] === longCode ? longs[long++] : codes[index] * step;
      const end = start + cycles + share;
      if (end > wanted || index === last) {
        return { index, from: start / hertz, to: end / hertz, cycles };
      }
      start = end;
    }
  }

  /**
   * Those that are under way between two times, which should be no more than some thousands.
   * @param {number} from
   * @param {number} to
   */
  between(from, to) {
    const halfCycle = 0.5 / this.hertz;
    const found = [];
    for (let seconds = from; seconds < Math.min(to, this.seconds);) {
      const pulse = this.at(seconds);
      found.push(pulse);
      seconds = Math.max(pulse.to, seconds) + halfCycle;
    }
    return found;
  }

  /**
   * How often each code occurs among the pulses [begin, end).
   * @param {number} begin
   * @param {number} end
   * @param {Uint32Array} counts Memory to use again.
   */
  histogram(begin, end, counts = new Uint32Array(codeCount)) {
    const { codes, countsBefore, blockSize } = this;
    const firstBlock = Math.ceil(begin / blockSize);
    const endBlock = Math.floor(end / blockSize);
    if (firstBlock >= endBlock) {
      counts.fill(0);
      for (let i = begin; i < end; i++) counts[codes[i]]++;
      return counts;
    }
    for (let code = 0; code < codeCount; code++) {
      counts[code] =
        countsBefore[endBlock * codeCount + code] - countsBefore[firstBlock * codeCount + code];
    }
    for (let i = begin; i < firstBlock * blockSize; i++) counts[codes[i]]++;
    for (let i = endBlock * blockSize; i < end; i++) counts[codes[i]]++;
    return counts;
  }
}
