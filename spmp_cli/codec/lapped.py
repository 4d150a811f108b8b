"""The cosine basis, and the two ways in which blocks overlap.

Folding is a rotation of the samples mirrored about a boundary. It leaves the later block even
there and the earlier one odd, so folding and a DCT-IV per block make an orthonormal MDCT.
"""

from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from spmp_cli.arrays import Floats
from spmp_cli.bitstream.structure import Extent
from spmp_cli.pursuit.dictionary import dictionary_for

# 0 is the sine window. More lowers distant side lobes and widens the main one.
STEEPNESS = 0.7


@lru_cache(maxsize=32)
def fold_window(width: int) -> tuple[Floats, Floats]:
    """Weights of a block's own sample and of its mirror image, by distance from the boundary."""
    place = (np.arange(width) + 0.5) / width
    angle = np.pi / 4 * (1 + place) + STEEPNESS / 4 * np.sin(np.pi * place)
    return np.sin(angle), np.cos(angle)


@lru_cache(maxsize=16)
def fade_in(width: int) -> Floats:
    """The later block's share over the 2 * width frames of a cross-fade."""
    return np.sin(np.pi / 4 * (np.arange(2 * width) + 0.5) / width) ** 2


def _around(samples: Floats, boundary: int, width: int) -> tuple[Floats, Floats]:
    """Views of the samples before and after a boundary, both running away from it."""
    before = samples[:, boundary - width : boundary]
    return before[:, ::-1], samples[:, boundary : boundary + width]


def block_of(samples: Floats, origin: int, extent: Extent) -> Floats:
    """What a block must represent, where `samples[:, origin]` is its group's first frame."""
    start, stop = origin + extent.start, origin + extent.stop
    block = samples[:, start - extent.left.reach : stop + extent.right.reach].copy()
    if extent.left.folded:
        own, mirror = fold_window(extent.left.width)
        before, after = _around(samples, start, extent.left.width)
        block[:, : len(own)] = own * after + mirror * before
    if extent.right.folded:
        own, mirror = fold_window(extent.right.width)
        before, after = _around(samples, stop, extent.right.width)
        block[:, : -len(own) - 1 : -1] = own * before - mirror * after
    return block


def join_blocks(extents: list[Extent], blocks: list[Floats]) -> Floats:
    """The inverse of `block_of` for a whole group, with the reach of its outer seams kept."""
    origin = extents[0].left.reach
    samples = np.empty((len(blocks[0]), origin + extents[-1].stop + extents[-1].right.reach))
    for extent, block in zip(extents, blocks, strict=True):
        first = origin + extent.start - extent.left.reach
        shared = 2 * extent.left.reach if extent.start else 0
        samples[:, first + shared : first + extent.support] = block[:, shared:]
        if shared:
            earlier = samples[:, first : first + shared]
            earlier[:] = cross_faded(earlier, block[:, :shared])
        elif extent.left.folded:
            own, mirror = fold_window(extent.left.width)
            before, after = _around(samples, first, extent.left.width)
            before[:], after[:] = own * before + mirror * after, own * after - mirror * before
    return samples


def cross_faded(earlier: Floats, later: Floats) -> Floats:
    return earlier + fade_in(earlier.shape[1] // 2) * (later - earlier)


@lru_cache(maxsize=24)
def _twiddles(length: int) -> tuple[NDArray[np.complex128], NDArray[np.complex128]]:
    half = np.arange(length // 2)
    before = np.exp(-1j * np.pi / length * half)
    return before, before * (np.sqrt(2 / length) * np.exp(-0.25j * np.pi / length))


def dct4(block: Floats) -> Floats:
    """The orthonormal DCT-IV of each row, which is its own inverse."""
    length = block.shape[1]
    if length % 2:
        place = np.arange(length)
        spectrum = np.fft.fft(block * np.exp(-0.5j * np.pi / length * place), 2 * length)
        turn = np.exp(-0.5j * np.pi / length * (place + 0.5))
        return np.sqrt(2 / length) * (spectrum[:, :length] * turn).real
    before, after = _twiddles(length)
    result = np.empty(block.shape)
    result[:, ::2], result[:, 1::2] = block[:, ::2], block[:, ::-2]
    packed = result.view(np.complex128)
    packed *= before
    np.fft.fft(packed, out=packed)
    packed *= after
    result[:, 1::2] = -result[:, ::-2]
    return result


def to_basis(block: Floats, extent: Extent) -> Floats:
    """Coefficients in the cosine basis: DCT-IV before a folded seam, else DCT-II."""
    if extent.right.folded:
        return dct4(block)
    basis = dictionary_for("cosine", extent.support, extent.support)
    return np.array([basis.correlate(row) for row in block])


def from_basis(coefficients: Floats, extent: Extent) -> Floats:
    if extent.right.folded:
        return dct4(coefficients)
    basis = dictionary_for("cosine", extent.support, extent.support)
    return np.array([basis.synthesise(row) for row in coefficients])
