// Samples as a WAV file, in their own format.

/** @type {Record<string, number>} */
const SAMPLE_BYTES = { uint8: 1, int16: 2, int24: 3, int32: 4, float32: 4, float64: 8 };

// How the name of the sample format ends in the extensible form: for speakers, and for B-format.
const GUIDS = ["000000001000800000aa00389b71", "00002107d3118644c8c1ca000000"];

/** @typedef {{sampleRate: number, channels: number, frames: number, sampleFormat: string}} Shape */
/** @typedef {{channelMask?: number, ambisonic?: boolean}} Layout */

/** What goes before and after the samples. Past 4 GiB it is RF64. @param {Shape} shape @param {Layout} layout */
export function wavHeader({ sampleRate, channels, frames, sampleFormat }, { channelMask, ambisonic }) {
  const width = SAMPLE_BYTES[sampleFormat], size = frames * channels * width, most = 2 ** 32 - 1;
  const extensible = channels > 2 || channelMask !== undefined || ambisonic, formSize = extensible ? 40 : 16;
  const tag = sampleFormat.startsWith("float") ? 3 : 1;
  const long = size + formSize + 21 >= most, total = 20 + formSize + (long ? 36 : 0) + size + (size % 2);
  /** @type {(value: number, count: number) => number[]} */
  const number = (value, count) => Array.from({ length: count }, (_, n) => Math.floor(value / 256 ** n) % 256);
  /** @type {(name: string) => number[]} */
  const word = name => [...name].map(letter => letter.charCodeAt(0));
  const sizes = [word("ds64"), number(28, 4), number(total, 8), number(size, 8), number(frames, 12)];
  const guid = (GUIDS[ambisonic ? 1 : 0].match(/../g) ?? []).map(digits => parseInt(digits, 16));
  const extension = [number(22, 2), number(8 * width, 2), number(channelMask ?? 0, 4), number(tag, 2), guid];
  const fields = [
    word(long ? "RF64" : "RIFF"), number(long ? most : total, 4), word("WAVE"), ...(long ? sizes : []),
    word("fmt "), number(formSize, 4), number(extensible ? 0xfffe : tag, 2), number(channels, 2),
    number(sampleRate, 4), number(Math.min(sampleRate * channels * width, most), 4),
    number(channels * width, 2), number(8 * width, 2), ...(extensible ? extension : []),
    word("data"), number(long ? most : size, 4),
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
