"""The paper's study on any recording: atoms needed by a basis and by each method."""

import statistics
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

import numpy as np

from spmp_cli.arrays import Floats
from spmp_cli.audio.source import Source
from spmp_cli.methods import METHODS, PURSUITS
from spmp_cli.parallel.progress import Gauge
from spmp_cli.settings import STUDY_BLOCK_SIZES, Settings
from spmp_cli.sparse.blocks import decompose_blocks
from spmp_cli.timespan import frame_range

# Where each block has its own SNR, about so many samples are in memory at a time.
BATCH_SAMPLES = 1 << 20


@dataclass(frozen=True, kw_only=True)
class Study:
    """With no `block_sizes`, the one where the basis does best. `pairs` are (dictionary, basis)."""

    settings: Settings
    snrs_db: tuple[float, ...]
    block_sizes: tuple[int, ...]
    pairs: tuple[tuple[str, str], ...]
    methods: tuple[str, ...]
    start: float | None = None
    end: float | None = None
    jobs: int | None = None


@dataclass(frozen=True, kw_only=True)
class Row:
    """One clip at one SNR, dictionary and block size. `atoms` is by method, and for "basis"."""

    file: str
    samples: int
    dictionary: str
    basis: str
    block_size: int
    settings: Settings  # its SNR, redundancy and allocation
    atoms: dict[str, int]
    projection_steps: float | None = None

    def sparsity_ratio(self, method: str) -> float | None:
        return self.samples / self.atoms[method] if self.atoms.get(method) else None

    def gain_percent(self, method: str) -> float | None:
        """The paper's G: how much sparser than MP."""
        own, plain = self.sparsity_ratio(method), self.sparsity_ratio("mp")
        return 100 * (own - plain) / plain if own and plain else None

    def to_dict(self) -> dict[str, Any]:
        methods = ("basis", *PURSUITS)
        return {
            "file": self.file,
            "samples": self.samples,
            "dictionary": self.dictionary,
            "basis": self.basis,
            "block_size": self.block_size,
            **{f"atoms_{method}": self.atoms.get(method) for method in methods},
            **{f"sr_{method}": self.sparsity_ratio(method) for method in methods},
            "gain_percent": self.gain_percent("spmp"),
            **{
                f"{method}_gain_percent": self.gain_percent(method)
                for method in PURSUITS
                if method not in ("mp", "spmp")
            },
            "projection_steps": self.projection_steps,
            "snr_db": self.settings.snr_db,
            "redundancy": self.settings.chosen_redundancy,
            "allocate": self.settings.chosen_allocation,
        }


def basis_rows(name: str, source: Source, study: Study) -> list[Row]:
    """The rows to fill for one clip, with their block sizes chosen and the basis counted."""
    start, stop = frame_range(study.start, study.end, source.frames, source.sample_rate)
    rows = []
    for snr_db, (dictionary, basis) in product(study.snrs_db, study.pairs):
        own = replace(study.settings, snr_db=snr_db)
        settings = replace(own, method="mp", dictionary=basis, redundancy=1)
        counts = {
            size: _count(source, study, size, settings, Gauge())[0]
            for size in study.block_sizes or STUDY_BLOCK_SIZES
        }
        rows += [
            Row(
                file=name, samples=(stop - start) * source.channels, dictionary=dictionary,
                basis=basis, block_size=size, settings=own, atoms={"basis": counts[size]},
            )
            for size in study.block_sizes or [min(counts, key=counts.__getitem__)]
        ]  # fmt: skip
    return rows


def work_in(row: Row, study: Study) -> dict[str, float]:
    """The methods that apply to a row, with a measure of the time that each will take."""
    return {
        own.name: own.work
        * (row.block_size / 2048 if own.stepwise else 1)
        * (row.atoms["basis"] + 1)
        for own in map(METHODS.__getitem__, study.methods)
        if own.stepwise or row.dictionary != "fourier"
    }


def completed(row: Row, source: Source, study: Study, advance: Callable[[float], object]) -> Row:
    """The row with every method counted. `advance` is given work done, in `work_in`'s units."""
    for method, work in work_in(row, study).items():
        settings = replace(row.settings, method=method, dictionary=row.dictionary)
        atoms, kappa = _count(source, study, row.block_size, settings, Gauge(advance, work))
        row = replace(row, atoms={**row.atoms, method: atoms})
        if METHODS[method].projects:
            row = replace(row, projection_steps=kappa)
    return row


def _count(
    source: Source, study: Study, size: int, settings: Settings, gauge: Gauge
) -> tuple[int, float | None]:
    """Atoms over all blocks and channels, and the mean of the blocks' kappa."""
    start, stop = frame_range(study.start, study.end, source.frames, source.sample_rate)
    atoms, kappas = 0, list[float]()
    for blocks in _batches(source, start, stop, size, settings.allocate == "global"):
        part = gauge.part(blocks.size / (stop - start) / source.channels)
        found = decompose_blocks(blocks, settings, jobs=study.jobs, progress=part)
        atoms += len(found.indices)
        kappas += found.projection_steps[np.diff(found.indptr) > 0].tolist()
    return atoms, statistics.fmean(kappas) if kappas else None


def _batches(source: Source, start: int, stop: int, size: int, at_once: bool) -> Iterator[Floats]:
    """Every channel's blocks. The last are shorter, or if all come `at_once`, end in silence."""
    stride = size * max(BATCH_SAMPLES // size // source.channels, 1)
    for first in range(start, stop, stride := max(stop - start, 1) if at_once else stride):
        samples = source.read(first, min(first + stride, stop))
        if at_once:
            samples = np.pad(samples, ((0, 0), (0, -samples.shape[1] % size)))
        whole, rest = np.hsplit(samples, [samples.shape[1] // size * size])
        yield from (own for own in (whole.reshape(-1, size), rest) if own.size)


def mean_gains(rows: list[Row], study: Study) -> Iterator[dict[str, Any]]:
    """G over the clips, for each SNR, dictionary and block size that was asked for."""
    for snr_db, (dictionary, _) in product(study.snrs_db, study.pairs):
        alike = [r for r in rows if (r.settings.snr_db, r.dictionary) == (snr_db, dictionary)]
        for size in study.block_sizes or (None,):
            own = [r for r in alike if size in (None, r.block_size)]
            for method in PURSUITS[1:]:
                gains = [gain for row in own if (gain := row.gain_percent(method)) is not None]
                if gains:
                    yield {
                        "method": method,
                        "dictionary": dictionary,
                        "block_size": size,
                        "snr_db": snr_db,
                        "clips": len(gains),
                        "mean_percent": statistics.fmean(gains),
                        "std_percent": statistics.stdev(gains) if len(gains) > 1 else None,
                    }
