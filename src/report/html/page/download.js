// Saves a file of the tape, under the name that extract would give it.

import { button } from "./dom.js";
import { bytesOf } from "./payload.js";

/** @import { TapeFile } from "./types.js" */

/** The browser may still be asking where to save. */
const downloadLifeMs = 300_000;

/**
 * One button, or none if the file has no data.
 * @param {TapeFile} file
 * @param {string} className
 * @param {string} verb Stands before the name.
 */
export function downloadButtons({ download }, className, verb = "") {
  if (!download) return [];
  const save = () => {
    const link = document.createElement("a");
    const blob = new Blob([bytesOf(download.bytes)], { type: "application/octet-stream" });
    link.href = URL.createObjectURL(blob);
    link.download = download.name;
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), downloadLifeMs);
  };
  return [button(`download ${className}`, verb + download.name, save)];
}
