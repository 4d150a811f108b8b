"""A slow decoder of the residual that follows docs/format-residual.md, and imports no spmp."""

import math
import zlib
from collections import defaultdict

import numpy as np


def wrapped(x):
    return (x + 2**31) % 2**32 - 2**31


def take(bits, start, width):
    bits.offset, bits.range = bits.offset - start, width
    bits.refill()


def wide(bits, w):
    if w > 16:
        return (wide(bits, w - 16) << 16) + wide(bits, 16)
    unit = bits.range >> w
    take(bits, (v := bits.offset // unit % 2**w) * unit, unit)
    return v


class Table:
    def __init__(self):
        self.counts, self.seen = [8 >> (s // 4) for s in range(20)], 0
        self.renew()

    def renew(self):
        total = sum(self.counts)
        self.starts = [s + sum(self.counts[:s]) * 32747 // total for s in range(21)]
        if total > 32768:
            self.counts = [count // 2 for count in self.counts]
        self.due = self.seen + min(self.seen // 2 + 1, 256)

    def read(self, bits):
        unit = bits.range >> 15
        s = max(s for s in range(20) if self.starts[s] <= bits.offset // unit)
        take(bits, self.starts[s] * unit, (self.starts[s + 1] - self.starts[s]) * unit)
        self.counts[s] += 4
        self.seen += 1
        if self.seen == self.due:
            self.renew()
        return s


def read_filter(bits):
    order = bits.number("order", 3)
    shift, taps = bits.raw(4) if order else 0, []
    usual = 2 << shift
    for _ in range(order):
        w = usual.bit_length() - 1
        taps.append(bits.signed(("tap", w), w))
        usual = (usual + abs(taps[-1])) // 2 + 1
    return shift, taps


def read_values(bits, channels, frames):
    x, tables, quick, slow = [0] * 64, defaultdict(Table), [0, 0], [0, 0]
    while frames:
        length = min(256 << bits.raw(3), frames)
        filters, frames = [read_filter(bits) for _ in range(channels)], frames - length
        for c in list(range(channels)) * length:
            shift, taps = filters[c]
            e = (8 * sum(tap * x[-1 - k] for k, tap in enumerate(taps)) >> shift) + 4
            u = (quick[c] + slow[c] >> 11) + 1
            t = u.bit_length() - 1
            q = 4 * t + (4 * u >> t) % 4
            split = max(q // 4 - 8, 0)
            s = tables[72 + q % 4 if split else 2 * q + (e % 8 in (0, 1, 6, 7))].read(bits)
            if s < 19:
                rank = (s << split) + wide(bits, split)
            else:
                w = wide(bits, 5)
                rank = 2**w + wide(bits, w)
            d = rank // 2 if rank % 2 == 0 else -(rank + 1) // 2
            x.append(wrapped((e >> 3) + (d if e % 8 < 4 else -d)))
            quick[c] += (rank << 12) - (quick[c] >> 4)
            slow[c] += (rank << 9) - (slow[c] >> 7)
    return np.reshape(x[64:], (-1, channels)).T.tolist()


def add_residual(bits, header, rows):
    """Replaces the atoms' sums by the samples."""
    unit, reach = bits.signed("unit", 4), bits.number("reach", 2)
    floating = reach and header.sample_format >= 4
    g, tie, checksum = (0, 0, 0) if floating else map(bits.raw, (5, 20, 32))
    limit = 2 ** min(max(-unit, 0), 31) if header.sample_format < 4 else 2**31
    for first in range(0, header.channels, 2):
        bundle, frames = rows[first : first + 2], rows.shape[1]
        unused = [[0] * len(bundle)]
        for _ in range(0, frames, 2048):
            unused.append([z + (0 if reach else bits.signed("unused")) for z in unused[-1]])
        for c, values in enumerate(read_values(bits, len(bundle), frames)):
            for n, x in enumerate(values):
                if floating:
                    bundle[c, n] += x * (2 * reach + 1) * 2.0**unit
                    continue
                steps = math.floor(bundle[c, n] / 2.0 ** (unit + g) + (7 / 16 + tie / 2**23))
                base, z = max(-limit, min(steps << g, limit - 1)), unused[1 + n // 2048][c]
                exact = wrapped(x + ((2 * base >> z) + 1 >> 1) << z)
                bundle[c, n] = (base + x * (2 * reach + 1) if reach else exact) * 2.0**unit
    if header.sample_format < 4:
        scale = 2.0 ** (8 * header.sample_format + 7)
        rows[:] = np.rint(rows * scale).clip(-scale, scale - 1) / scale
    elif header.sample_format == 4:
        rows[:] = rows.astype(np.float32)
    assert floating or zlib.crc32((rows + 0.0).astype("<f8").tobytes()) == checksum
