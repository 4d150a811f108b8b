// Brings sound to a rate that browsers take. Their own way, a `playbackRate`, has no filter.

// The filter is a sinc under a Blackman-Harris window, which leaves images and aliases 90 dB down. It
// has so many zeros on each side, is tabled at so many points between two, and passes this share of the band.
const ZEROS = 32, FINENESS = 512, PASSED = 0.87;
/** @type {Float64Array | undefined} */
let filter;

function filterTable() {
  return (filter ??= Float64Array.from({ length: ZEROS * FINENESS + 2 }, (_, n) => {
    const x = (Math.PI * n) / FINENESS, turn = x / ZEROS;
    const taper = 0.35875 + 0.48829 * Math.cos(turn) + 0.14128 * Math.cos(2 * turn) + 0.01168 * Math.cos(3 * turn);
    return n ? (taper * Math.sin(x)) / x : 1;
  }));
}

/**
 * The frames `from` to `to` at the rate `wanted`. Each new sample has its own place in the whole
 * recording, so pieces that are made apart join without a tick.
 * @param {number} from @param {number} to @param {number} rate @param {number} wanted
 * @param {(from: number, to: number) => Promise<Float64Array[]>} samplesOf
 */
export async function resampled(from, to, rate, wanted, samplesOf) {
  if (rate === wanted) return (await samplesOf(from, to)).map(row => new Float32Array(row));
  const band = PASSED * Math.min(wanted / rate, 1), reach = ZEROS / band, table = filterTable();
  const [first, stop] = [from, to].map(frame => Math.ceil((frame * wanted) / rate)), start = from - Math.ceil(reach);
  const rows = await samplesOf(start, to + Math.ceil(reach + rate / wanted) + 1);
  return rows.map(row => Float32Array.from({ length: Math.max(stop - first, 1) }, (_, n) => {
    const place = ((first + n) * rate) / wanted - start;
    let sum = 0;
    for (let at = Math.ceil(place - reach); at < place + reach; at++) {
      const away = Math.abs(at - place) * band * FINENESS, point = Math.floor(away);
      sum += row[at] * (table[point] + (away - point) * (table[point + 1] - table[point]));
    }
    return sum * band;
  }));
}
