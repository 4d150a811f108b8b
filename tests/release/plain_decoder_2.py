"""A slow decoder of versions 2 and 3 that follows docs/format.md, and imports nothing from spmp."""

import math
from functools import partial
from types import SimpleNamespace

import numpy as np

from tests.release import plain_decoder as first
from tests.release.plain_model import read_values
from tests.release.plain_residual import add_residual

EDGES = [0, 125, 250, 375] + [f << k for k in range(17) for f in (500, 630, 794)]


def half_octave(n):
    w = n.bit_length() - 2
    return 2 * w - 1 + (n >> w) if n > 1 else 0


def new_bundle(header, channels):
    learnt = np.zeros((channels, 2, 16), np.int64)
    return SimpleNamespace(
        channels=[SimpleNamespace(past=None, learnt=own) for own in learnt],
        step=-224, angle=0, balance=0, started=False,
        gains=[0 for edge in EDGES if 2 * edge < header.rate],
    )  # fmt: skip


def read_quantised(bits, header, bundle, block):
    """The block's samples, and whether any value is not zero."""
    sums, basis = np.zeros((len(bundle.channels), block.L)), header.method == 3
    if not any(used := [bits.flag(("used", c)) for c in range(len(sums))]):
        return sums, False
    variant = bits.flag("variant")
    bundle.step += bits.signed("step", 2) if bundle.started else bits.signed("first step", 7)
    bundle.started = True
    if len(sums) == 2:
        bundle.balance += bits.signed("balance", 1) if bits.flag("tipped") else 0
        if bits.flag("turned"):
            bundle.angle = 128 * bits.raw(5)
            bundle.angle += bits.raw(7) if bits.flag("fine angle") else 0
    count = header.redundancy * (block.L if variant else block.length)
    count = block.L if basis or header.redundancy == 1 else count
    values, x = np.zeros((len(sums), count)), []
    for c in np.flatnonzero(used):
        past = bundle.channels[c].past
        expected = max(len(past.x) * count // past.count if past else count // 4, 1)
        w, upper = divmod(half_octave(expected) + bits.signed("extent") - 1, 2)
        n = ((2 + upper) << w) + bits.raw(w) if w >= 0 else 1
        values[c, :n], x = read_values(
            bits, header, bundle.channels[c], block, bundle.step, variant * basis, count, n, x
        )
    starts = [-(-2 * edge * count // header.rate) for edge in EDGES[: len(bundle.gains)]] + [count]
    rise = 0
    for b in range(len(bundle.gains) * header.shaped):
        band = values[:, starts[b] : starts[b + 1]]
        rise += bits.signed("gain") if band.any() else 0
        bundle.gains[b] = first.clamp(bundle.gains[b] + rise, -120, 120)
        band *= 2 ** (bundle.gains[b] / 2)
    for c, row in enumerate(values * 2 ** (bundle.step / 32)):
        sums[c] = first.atom_sum(header, block, basis, count, enumerate(row))
    if len(sums) == 2:
        t, g = math.pi * bundle.angle / 4096, 2 ** (bundle.balance / 64)
        sums = (
            np.array([[g * math.cos(t), -g * math.sin(t)], [math.sin(t) / g, math.cos(t) / g]])
            @ sums
        )
    return sums, values.any()


def read_offsets(bits, blocks, added):
    for row in added if bits.flag("offsets") else []:
        if bits.flag("offset"):
            sign, e = 1 - 2 * bits.raw(1), bits.signed("offset exponent", 3)
            k = bits.number("offset digits", 3)
            offset = sign * (2**k + bits.raw(k)) * 2.0 ** (e - k - 1)
            for block in blocks:
                row[64 + block.start if block.start else 0 :] = offset * bits.flag("offset applies")


def read_patches(bits, header, blocks, frames, rows):
    done, fade = 0, SimpleNamespace(fold=0, fade=32, lean=0)
    while bits.flag("patch"):
        ends, length = bits.flag("patch ends"), bits.number("patch length", 6) + 1
        start = frames - length if ends else done + bits.number("patch gap")
        done = start + length
        left, right = fade if start else blocks[0].left, fade if done < frames else blocks[-1].right
        patch = SimpleNamespace(
            start=start, length=length, left=left, right=right, lead=left.fade,
            L=left.fade + length + right.fade,
        )  # fmt: skip
        sums, _ = read_quantised(bits, header, new_bundle(header, len(rows)), patch)
        first.add_faded(rows, sums, patch, frames)


def read_group(payload, header, frames, version):
    if header.unquantised or not frames:
        return first.read_group(payload, header, frames)
    bits, (sound, added) = first.Bits(payload), np.zeros((2, header.channels, frames + 128))
    has_residual = version > 2 and bits.flag("residual")
    blocks = first.read_blocks(bits, header, frames)
    read_offsets(bits, blocks, added)
    for c in range(0, header.channels, 2):
        read_patches(bits, header, blocks, frames, added[c : c + 2])
    for c in range(0, header.channels, 2):
        bundle = new_bundle(header, len(sound[c : c + 2]))
        for block in blocks:
            sums, has_atoms = read_quantised(bits, header, bundle, block)
            if header.method == 1 and has_atoms:
                bits.number("kappa", 8)
            first.add_faded(sound[c : c + 2], sums, block, frames)
    first.unfold(sound, blocks)
    sound += added
    if has_residual:
        add_residual(bits, header, sound[:, 64:-64])
    return sound, first.read_snrs(bits, header, blocks)


def decode(data):
    if data[4] == 1:
        return first.decode(data)
    return first.decode(data, data[4], partial(read_group, version=data[4]))
