"""Orthonormal cosine transforms of each row of an array."""

from functools import lru_cache

import numpy as np

from spmp_cli.arrays import Floats, turns
from spmp_cli.fourier.tables import Complexes, for_dct2, for_dct4, is_compiled


def dct4(block: Floats) -> Floats:
    """The DCT-IV, which is its own inverse."""
    length = block.shape[1]
    if is_compiled(length):
        return for_dct4(length).dct(block, 4)
    if length % 2:
        place = np.arange(length)
        spectrum = np.fft.fft(block * np.exp(-0.5j * np.pi / length * place), 2 * length)
        turn = np.exp(-0.5j * np.pi / length * (place + 0.5))
        return np.sqrt(2 / length) * (spectrum[:, :length] * turn).real
    before, after = _dct4_turns(length)
    packed, result = np.empty((len(block), length // 2), np.complex128), np.empty(block.shape)
    packed.real, packed.imag = block[:, ::2], block[:, ::-2]
    packed *= before
    np.fft.fft(packed, out=packed)
    packed *= after
    result[:, ::2], result[:, ::-2] = packed.real, -packed.imag
    return result


def dct2(block: Floats) -> Floats:
    """The DCT-II, by one real FFT of the same length (Makhoul)."""
    length = block.shape[1]
    if is_compiled(length):
        return for_dct2(length).dct(block, 2)
    spectrum = np.fft.rfft(np.concatenate([block[:, ::2], block[:, 1::2][:, ::-1]], axis=1))
    spectrum *= _dct2_turns(length)
    return np.concatenate([spectrum.real, -spectrum.imag[:, (length - 1) // 2 : 0 : -1]], axis=1)


def inverse_dct2(coefficients: Floats) -> Floats:
    length = coefficients.shape[1]
    if is_compiled(length):
        return for_dct2(length).dct(coefficients, 3)
    spectrum = coefficients[:, : length // 2 + 1].astype(np.complex128)
    spectrum.imag[:, 1:] = -coefficients[:, : (length - 1) // 2 : -1]
    spectrum *= _dct2_turns(length).conj() * (length / 2)
    spectrum[:, 0] *= 2
    shuffled, block = np.fft.irfft(spectrum, length), np.empty(coefficients.shape)
    block[:, ::2] = shuffled[:, : (length + 1) // 2]
    block[:, 1::2] = shuffled[:, : (length - 1) // 2 : -1]
    return block


@lru_cache(maxsize=16)
def _dct4_turns(length: int) -> tuple[Complexes, Complexes]:
    before = turns(length // 2, 1, length)
    return before, before * (np.sqrt(2 / length) * np.exp(-0.25j * np.pi / length))


@lru_cache(maxsize=16)
def _dct2_turns(length: int) -> Complexes:
    turn = turns(length // 2 + 1, 1, 2 * length, np.sqrt(2 / length))
    turn[0] /= np.sqrt(2)
    return turn
