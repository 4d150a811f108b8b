// The part of a recording that is in view, and where a time and a frequency lie in it.

/**
 * The frames in view and the octaves above 1 Hz, on so many pixels. Lower atoms are drawn at `lowest`.
 * @typedef {{from: number, frames: number, bottom: number, octaves: number, lowest: number,
 *   width: number, height: number}} View
 */

// The picture spans at most so many groups, which bounds the memory for any length of file.
export const GROUPS_IN_VIEW = 10;
// A fade between groups reaches up to so many frames.
const LONGEST_FADE = 64;

/** @type {(value: number, low: number, high: number) => number} */
export const within = (value, low, high) => Math.max(Math.min(value, high), low);
/** @type {(view: View, frame: number) => number} */
export const xOf = (view, frame) => ((frame - view.from) / view.frames) * view.width;
/** @type {(view: View, x: number) => number} */
export const frameAt = (view, x) => view.from + (x / view.width) * view.frames;
/** @type {(view: View, octave: number) => number} */
export const yOf = (view, octave) => view.height * (1 - (Math.max(octave, view.lowest) - view.bottom) / view.octaves);
/** @type {(view: View, y: number) => number} */
export const hertzAt = (view, y) => 2 ** (view.bottom + (1 - y / view.height) * view.octaves);

/**
 * The numbers of the groups whose sound reaches into these frames.
 * @param {import("./spmp.mjs").Header} header @param {number} from @param {number} to
 */
export function groupsFor({ groupFrames, groups }, from, to) {
  const [first, last] = [from - LONGEST_FADE, to + LONGEST_FADE - 1].map(frame =>
    within(Math.floor(frame / groupFrames), 0, groups - 1));
  return Array.from({ length: last - first + 1 }, (_, n) => first + n);
}

/** @param {number} seconds */
export function clock(seconds, digits = 1) {
  const rounded = Number(seconds.toFixed(digits));
  return `${Math.floor(rounded / 60)}:${(rounded % 60).toFixed(digits).padStart(digits ? digits + 3 : 2, "0")}`;
}
