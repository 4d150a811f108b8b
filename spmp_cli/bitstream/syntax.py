"""A group's payload. Each function that writes has its mirror, which reads, below it."""

import math
import struct
from itertools import pairwise

import numpy as np

from spmp_cli.bitstream._coder import RangeDecoder, RangeEncoder
from spmp_cli.bitstream._levels import new_biases, read_values, write_values
from spmp_cli.bitstream.model import History, forecast, remembered
from spmp_cli.bitstream.structure import (
    ANGLES,
    COARSE_ANGLE,
    MAX_BLOCK_LENGTH,
    MAX_FADE,
    MAX_STEP_INDEX,
    NO_VALUES,
    Extent,
    Group,
    Header,
    Part,
    Quantised,
    Seam,
    Unquantised,
    joined,
    widest_seam,
)
from spmp_cli.errors import FormatError

# What the first block of a group is compared with.
FIRST_LENGTH_BITS, FIRST_STEP_INDEX = 12, -224
MIN_MEAN_BLOCK_LENGTH = 128
MAX_COEFFICIENT = 1e150
KAPPA_UNITS = 16
# The widths of raw fields.
LENGTH_BITS, COARSE_ANGLE_BITS, FINE_ANGLE_BITS, FLOAT_BITS = 17, 5, 7, 64
# The orders of Exp-Golomb codes: about the width of a usual value.
FIRST_STEP_ORDER, KAPPA_ORDER, FADE_ORDER = 7, 8, 1
SNR_ORDERS = {"block": 4, "global": 6}
# A block's SNR is stored rounded down to this many dB: it stays near the target under block
# allocation, and is dear to code under global allocation.
SNR_UNITS_DB = {"block": 0.01, "global": 0.1}


class GroupWriter:
    """Codes a group at once, except for its SNRs, which wait for the seam with the next group."""

    def __init__(self, header: Header, extents: list[Extent], parts: list[list[Part]]) -> None:
        self._header, self._coder = header, RangeEncoder()
        if header.block_size is None:
            _write_lengths(self._coder, [extent.length for extent in extents])
        if extents and not header.unquantized:
            _write_seams(self._coder, extents)
        for bundle in parts:
            state = _BundleState(header)
            for extent, part in zip(extents, bundle, strict=True):
                if isinstance(part, Unquantised):
                    _write_unquantised(self._coder, part)
                else:
                    state.write(self._coder, extent, part)
                if header.method == "spmp" and part.atoms:
                    self._coder.number(
                        "kappa", round(part.projection_steps * KAPPA_UNITS), KAPPA_ORDER
                    )

    def finish(self, snrs_db: list[float]) -> bytes:
        _write_snrs(self._coder, self._header, snrs_db)
        return self._coder.finish()


def read_group(header: Header, index: int, payload: bytes) -> Group:
    """Parse a payload, or raise `FormatError`."""
    coder = RangeDecoder(payload)
    start, stop = header.group_span(index)
    if header.block_size is None:
        lengths = _read_lengths(coder, stop - start)
    else:
        lengths = fixed_lengths(stop - start, header.block_size)
    cut = not lengths or header.unquantized
    extents = joined(lengths, [Seam()] * (len(lengths) + 1) if cut else _read_seams(coder, lengths))
    coder.spend("side_information")
    parts: list[list[Part]] = []
    for channels in header.bundles:
        state = _BundleState(header)
        parts.append([])
        for extent in extents:
            part: Part
            if header.unquantized:
                part = _read_unquantised(coder, extent.positions(False, header.redundancy))
                coder.spend("dictionary_atoms")
            else:
                part = state.read(coder, extent, channels.stop - channels.start)
            if header.method == "spmp" and part.atoms:
                part = part._replace(
                    projection_steps=coder.number("kappa", KAPPA_ORDER) / KAPPA_UNITS
                )
            parts[-1].append(part)
    coder.spend("side_information")
    snrs_db = _read_snrs(coder, header, len(extents))
    coder.spend("block_snrs")
    coder.finish()
    return Group(extents, parts, snrs_db, coder.ledger)


def fixed_lengths(frames: int, block_size: int) -> list[int]:
    return [min(block_size, frames - start) for start in range(0, frames, block_size)]


def _write_lengths(coder: RangeEncoder, lengths: list[int]) -> None:
    bits = FIRST_LENGTH_BITS
    for index, length in enumerate(lengths):
        last = index == len(lengths) - 1
        odd_one = last or length.bit_count() > 1
        coder.flag("odd length", odd_one)
        if not odd_one:
            coder.signed("length", length.bit_length() - 1 - bits)
            bits = length.bit_length() - 1
            continue
        coder.raw(last, 1)
        if not last:
            coder.raw(length, LENGTH_BITS)


def _read_lengths(coder: RangeDecoder, frames: int) -> list[int]:
    lengths: list[int] = []
    bits, most = FIRST_LENGTH_BITS, frames // MIN_MEAN_BLOCK_LENGTH + 4
    while frames:
        if coder.flag("odd length"):
            length = frames if coder.raw(1) else coder.raw(LENGTH_BITS)
        else:
            bits += coder.signed("length")
            length = 1 << bits if 0 <= bits < 32 else 0
        if not 0 < length <= min(frames, MAX_BLOCK_LENGTH) or len(lengths) == most:
            raise FormatError("a block's length is out of range")
        lengths.append(length)
        frames -= length
    return lengths


def _seam_limits(lengths: list[int]) -> list[int]:
    return [widest_seam(*pair) for pair in pairwise([lengths[0], *lengths, lengths[-1]])]


def _write_seams(coder: RangeEncoder, extents: list[Extent]) -> None:
    seams = [extents[0].left, *(extent.right for extent in extents)]
    limits = _seam_limits([extent.length for extent in extents])
    folded = True
    for index, (seam, widest) in enumerate(zip(seams, limits, strict=True)):
        if 0 < index < len(extents):
            coder.flag(("folded", folded), seam.folded)
            folded = seam.folded
        if seam.folded:
            coder.number("fold", widest.bit_length() - seam.width.bit_length())
            continue
        coder.flag("faded", seam.width > 0)
        if seam.width:
            coder.number(
                "fade", min(widest, MAX_FADE).bit_length() - seam.width.bit_length(), FADE_ORDER
            )
            if 0 < index < len(extents):
                coder.flag("leans", seam.lean != 0)
                coder.raw(seam.lean > 0, abs(seam.lean))


def _read_seams(coder: RangeDecoder, lengths: list[int]) -> list[Seam]:
    seams, folded = [], True
    for index, widest in enumerate(_seam_limits(lengths)):
        inside = 0 < index < len(lengths)
        if inside:
            folded = coder.flag(("folded", folded))
        if inside and folded:
            seam = Seam(widest >> coder.number("fold"), True)
        elif coder.flag("faded"):
            seam = Seam(min(widest, MAX_FADE) >> coder.number("fade", FADE_ORDER))
            if inside and coder.flag("leans"):
                seam = seam._replace(lean=2 * coder.raw(1) - 1)
        else:
            seams.append(Seam())
            continue
        if not 0 < seam.width << abs(seam.lean) <= widest:
            raise FormatError("a seam's width is out of range")
        seams.append(seam)
    return seams


class _BundleState:
    """What one bundle's quantised blocks are coded against."""

    def __init__(self, header: Header) -> None:
        self.header = header
        self.histories: list[History | None] = [None, None]
        self.biases = new_biases()
        self.step_index, self.angle = FIRST_STEP_INDEX, 0
        self.step_context = "first step"

    def write(self, coder: RangeEncoder, extent: Extent, part: Quantised) -> None:
        for channel, values in enumerate(part.values):
            coder.flag(("used", channel), len(values) > 0)
        if not any(map(len, part.values)):
            return
        if not extent.folded:
            coder.flag("basis", part.basis)
        if part.basis:
            coder.flag("trellis", part.trellis)
        coder.signed(self.step_context, part.step_index - self.step_index, self._step_order())
        self.step_index, self.step_context = part.step_index, "step"
        if len(part.values) == 2:
            self._write_angle(coder, part.angle)
        count = extent.positions(part.basis, self.header.redundancy)
        for channel, values in enumerate(part.values):
            if len(values):
                view = forecast(
                    part.basis, part.trellis, count, extent.length, self.step_index,
                    self.histories[channel], part.values[0] if channel else None,
                )  # fmt: skip
                write_values(coder, view, self.biases, values)
                self.histories[channel] = remembered(view, values, self.step_index)

    def read(self, coder: RangeDecoder, extent: Extent, channels: int) -> Quantised:
        used = [coder.flag(("used", channel)) for channel in range(channels)]
        values = [NO_VALUES] * channels
        if not any(used):
            return Quantised(tuple(values))
        basis = extent.folded or coder.flag("basis")
        trellis = basis and coder.flag("trellis")
        self.step_index += coder.signed(self.step_context, self._step_order())
        self.step_context = "step"
        if abs(self.step_index) > MAX_STEP_INDEX:
            raise FormatError("a step size is out of range")
        if channels == 2:
            self._read_angle(coder)
        coder.spend("side_information")
        count = extent.positions(basis, self.header.redundancy)
        for channel in range(channels):
            if used[channel]:
                view = forecast(
                    basis, trellis, count, extent.length, self.step_index, self.histories[channel],
                    values[0] if channel else None,
                )  # fmt: skip
                values[channel] = read_values(coder, view, self.biases)
                self.histories[channel] = remembered(view, values[channel], self.step_index)
        coder.spend("basis_atoms" if basis else "dictionary_atoms")
        return Quantised(tuple(values), basis, self.step_index, self.angle, trellis)

    def _step_order(self) -> int:
        return FIRST_STEP_ORDER if self.step_context == "first step" else 0

    def _write_angle(self, coder: RangeEncoder, angle: int) -> None:
        coder.flag("turned", angle != self.angle)
        if angle != self.angle:
            coarse, fine = divmod(angle, COARSE_ANGLE)
            coder.raw(coarse, COARSE_ANGLE_BITS)
            coder.flag("fine angle", fine > 0)
            if fine:
                coder.raw(fine, FINE_ANGLE_BITS)
        self.angle = angle

    def _read_angle(self, coder: RangeDecoder) -> None:
        if coder.flag("turned"):
            coarse = coder.raw(COARSE_ANGLE_BITS)
            fine = coder.raw(FINE_ANGLE_BITS) if coder.flag("fine angle") else 0
            self.angle = (coarse * COARSE_ANGLE + fine) % ANGLES


def _write_unquantised(coder: RangeEncoder, part: Unquantised) -> None:
    coder.number("atoms", part.atoms)
    gaps = np.diff(part.indices, prepend=-1) - 1
    for gap, bits in zip(gaps.tolist(), part.coefficients.view(np.uint64).tolist(), strict=True):
        coder.number("gap", gap)
        coder.raw(bits, FLOAT_BITS)


def _read_unquantised(coder: RangeDecoder, positions: int) -> Unquantised:
    indices, coefficients, index = [], [], -1
    for _ in range(coder.number("atoms")):
        index += coder.number("gap") + 1
        (coefficient,) = struct.unpack("<d", coder.raw(FLOAT_BITS).to_bytes(8, "little"))
        if index >= positions or not abs(coefficient) <= MAX_COEFFICIENT:
            raise FormatError("an atom is out of range")
        indices.append(index)
        coefficients.append(coefficient)
    return Unquantised(np.array(indices, np.int32), np.array(coefficients, np.float64))


def _write_snrs(coder: RangeEncoder, header: Header, snrs_db: list[float]) -> None:
    unit, follows = SNR_UNITS_DB[header.allocate], header.allocate == "global"
    expected = 0
    for snr_db in snrs_db:
        plain = snr_db != 0 and math.isfinite(snr_db)
        coder.flag("plain snr", plain)
        if not plain:
            coder.flag("exact", snr_db > 0)
            continue
        units = math.floor((snr_db - header.target_snr_db) / unit + 1e-6)
        coder.signed("snr", units - expected, SNR_ORDERS[header.allocate])
        expected = units * follows


def _read_snrs(coder: RangeDecoder, header: Header, blocks: int) -> list[float]:
    unit, follows = SNR_UNITS_DB[header.allocate], header.allocate == "global"
    snrs_db, expected = [], 0
    for _ in range(blocks):
        if not coder.flag("plain snr"):
            snrs_db.append(math.inf if coder.flag("exact") else 0.0)
            continue
        units = expected + coder.signed("snr", SNR_ORDERS[header.allocate])
        snrs_db.append(round(header.target_snr_db + units * unit, 2))
        expected = units * follows
    return snrs_db
