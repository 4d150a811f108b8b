// A file's facts and an atom's values, in words.
import { clock } from "./picture.js";

/** @type {(count: number) => string} */
export const counted = count => count.toLocaleString("en");

/** @param {import("./recording.js").Recording["facts"]} facts @returns {[string, string][]} */
export function factRows({ header, size, tags, promises: { floor, band, bound, moment } }) {
  const { sampleRate, channels, frames, sampleFormat, method, targetSnrDb } = header;
  const seconds = frames / sampleRate, unit = sampleFormat.startsWith("float") ? "of full scale" : "steps";
  const guarantees = [
    targetSnrDb && `${targetSnrDb} dB ${header.global ? "over the file" : "in every block"}`,
    moment !== undefined && `${moment} dB in every moment`,
    bound !== undefined && (bound ? `every sample within ${bound} ${unit}` : "an exact copy"),
    band !== undefined && `${band} dB in every octave`,
    floor !== undefined && `floor ${floor} dBFS`,
  ];
  const atoms = `${method} pursuit, ${header.dictionary} dictionary at redundancy ${header.redundancy}`;
  return [
    ["audio", `${seconds.toFixed(3)} s, ${sampleRate} Hz, ${channels} ch, ${sampleFormat}`],
    ["size", `${counted(size)} bytes${frames ? `, ${(size / 125 / seconds).toFixed(1)} kbit/s` : ""}`],
    ["method", method === "mdct" ? "lapped cosine basis" : atoms],
    ["target", guarantees.filter(Boolean).join(", ") || "no SNR"],
    ["format", `version ${header.version}`],
    ...tags,
  ];
}

/** @param {{atoms: import("./recording.js").Atoms, n: number}} atom @param {number} rate @param {number} origin */
export function atomInWords({ atoms, n }, rate, origin) {
  const level = 20 * Math.log10(Math.abs(atoms.coefficient[n] / atoms.norm[n])), start = origin + atoms.start[n];
  return `A ${atoms.isSine[n] ? "sine" : "cosine"} of ${atoms.frequencyHz[n].toFixed(2)} Hz at ` +
    `${level.toFixed(1)} dBFS: coefficient ${atoms.coefficient[n].toPrecision(5)}, channel ` +
    `${atoms.channel[n]}, ${atoms.length[n]} frames from ${start} (${clock(start / rate, 3)}).`;
}
