// Unpacks what packing.cpp put into the page.

import { byId } from "./dom.js";

/** @param {string} base64 */
export function bytesOf(base64) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

/** @param {string} id Of an element that holds a zlib stream in base64, and is not needed again. */
export function unpack(id) {
  const holder = byId(id);
  const packed = new Blob([bytesOf(holder.textContent ?? "")]);
  holder.remove();
  return new Response(packed.stream().pipeThrough(new DecompressionStream("deflate")));
}
