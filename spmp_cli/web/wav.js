// Samples as a WAV file, in their own format.

/** @type {Record<string, number>} */
const SAMPLE_BYTES = { uint8: 1, int16: 2, int24: 3, int32: 4, float32: 4, float64: 8 };

/** What goes before and after the samples. Past 4 GiB it is RF64. @param {import("./spmp.mjs").Header} header */
export function wavHeader({ sampleRate, channels, frames, sampleFormat }) {
  const width = SAMPLE_BYTES[sampleFormat], size = frames * channels * width, most = 2 ** 32 - 1;
  const long = size + 37 >= most, total = 36 + (long ? 36 : 0) + size + (size % 2);
  /** @type {(value: number, count: number) => number[]} */
  const number = (value, count) => Array.from({ length: count }, (_, n) => Math.floor(value / 256 ** n) % 256);
  /** @type {(name: string) => number[]} */
  const word = name => [...name].map(letter => letter.charCodeAt(0));
  const sizes = [word("ds64"), number(28, 4), number(total, 8), number(size, 8), number(frames, 12)];
  const fields = [
    word(long ? "RF64" : "RIFF"), number(long ? most : total, 4), word("WAVE"), ...(long ? sizes : []),
    word("fmt "), number(16, 4), number(sampleFormat.startsWith("float") ? 3 : 1, 2), number(channels, 2),
    number(sampleRate, 4), number(Math.min(sampleRate * channels * width, most), 4),
    number(channels * width, 2), number(8 * width, 2), word("data"), number(long ? most : size, 4),
  ];
  return { opening: Uint8Array.from(fields.flat()), closing: new Uint8Array(size % 2) };
}

/** @param {Float64Array[]} channels Rounded already. @param {string} sampleFormat */
export function wavBytes(channels, sampleFormat) {
  const width = SAMPLE_BYTES[sampleFormat], full = 2 ** (8 * width - 1);
  const bytes = new Uint8Array(channels.length * channels[0].length * width);
  const view = new DataView(bytes.buffer), middle = sampleFormat === "uint8" ? 128 : 0;
  channels.forEach((row, c) => row.forEach((sample, frame) => {
    const at = (frame * channels.length + c) * width;
    if (sampleFormat === "float32") view.setFloat32(at, sample, true);
    else if (sampleFormat === "float64") view.setFloat64(at, sample, true);
    else for (let n = 0; n < width; n++) bytes[at + n] = (sample * full + middle) >> (8 * n);
  }));
  return bytes;
}
