// Saves what is being heard as a WAV file.
import { element, printable } from "./page.js";

/**
 * The page has two channels of the original's excerpt at most, so that is all of it, or of the error,
 * that can be saved. The error is saved in floats, since it may not fit the file's own format.
 * @param {import("./player.js").Player} player
 */
export async function save({ recording, report, playback: { source, leastRank } }) {
  const { header, facts, forPicture } = recording, excerpt = source === "decoded" ? undefined : report.original;
  const { from, to } = excerpt ?? { from: 0, to: header.frames };
  const shape = { ...header, frames: to - from }, words = [report.name.replace(/\.spmp$/i, "")];
  if (excerpt) {
    shape.channels = Math.min(header.channels, 2);
    shape.sampleFormat = excerpt.isFloat || source === "error" ? "float32" : "int16";
    words.push(source);
  }
  if (leastRank && source !== "original") words.push(`${recording.countFrom(leastRank)}-atoms`);
  if (report.origin || to - from < header.frames || report.isPart)
    words.push(...[from, to].map(frame => `${((report.origin + frame) / header.sampleRate).toFixed(1)}s`));
  const name = `${words.join("-")}.wav`, status = element("saving").appendChild(document.createElement("p"));
  try {
    const layout = shape.channels < header.channels ? {} : facts.layout;
    const { opening, closing } = await forPicture.wavHeader(shape, layout);
    const parts = [new Blob([opening])];
    for (let start = from; start < to; start += header.groupFrames) {
      status.textContent = `Saving ${printable(name)}: ${Math.floor((100 * (start - from)) / (to - from))}%`;
      const stop = Math.min(start + header.groupFrames, to);
      // A browser may move Blobs to its disk, which it cannot do with arrays.
      parts.push(new Blob([await forPicture.wavBytes(shape.sampleFormat, source, start, stop, leastRank)]));
    }
    const href = URL.createObjectURL(new Blob([...parts, closing], { type: "audio/wav" }));
    Object.assign(document.createElement("a"), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  } finally {
    status.remove();
  }
}
