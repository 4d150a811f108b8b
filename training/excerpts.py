"""Varied excerpts of recordings, encoded with varied settings."""

from pathlib import Path

import numpy as np
import soundfile

from spmp_cli import Settings, encode
from spmp_cli.arrays import Floats

EXCERPT_FRAMES = 150_000


def excerpt(path: Path, random: np.random.Generator) -> Floats:
    """A stretch of the recording at another pitch, shaped (frames, channels)."""
    samples = soundfile.read(path, always_2d=True)[0].T[:2]
    start = random.integers(max(1, samples.shape[1] - EXCERPT_FRAMES // 2))
    start *= samples.shape[1] > 3 * EXCERPT_FRAMES or random.random() < 0.5
    samples = samples[:, start : start + EXCERPT_FRAMES]
    padded = 1 << (samples.shape[1] + 4096).bit_length()
    stretch = int(random.integers(22, 46)) / 32
    stretched = np.fft.irfft(np.fft.rfft(samples, padded), int(padded * stretch))
    return stretched[:, : int(samples.shape[1] * stretch)].T


def varied_settings(random: np.random.Generator, basis: bool) -> Settings:
    snr_db = random.uniform(22, 46) if random.random() < 0.94 else random.uniform(46, 100)
    allocate = "global" if random.random() < 0.35 else "block"
    size = int(2 ** random.integers(7, 14)) if random.random() < 0.06 else None
    effort = 1 if random.random() < 0.1 else 2
    if random.random() < 0.08:
        method = "mdct" if basis else "banded"
        return Settings(snr_db=min(snr_db, 46) - 15, method=method, tune="listening")
    if basis:
        return Settings(
            snr_db=snr_db, allocate=allocate, block_size=size, method="mdct", effort=effort
        )
    if random.random() < 0.12:
        names = ("cosine-sine", "cosine-sine", "cosine-sine", "cosine", "sine", "fourier")
        return Settings(
            snr_db=min(snr_db, 46) - 8, method="mp" if random.random() < 0.6 else "spmp",
            dictionary=names[random.integers(len(names))], block_size=1024,
            redundancy=int(random.choice([1, 2, 4, 4, 4, 8])),
        )  # fmt: skip
    redundancy = 2 if random.random() < 0.9 else int(random.choice([1, 3, 4, 4]))
    return Settings(
        snr_db=min(snr_db, 75), allocate=allocate, block_size=size, redundancy=redundancy,
        effort=effort,
    )  # fmt: skip


def encoded_excerpt(path: Path, basis: bool, seed: int) -> bytes:
    random = np.random.default_rng(seed)
    return encode(excerpt(path, random), 44100, varied_settings(random, basis), jobs=1)
