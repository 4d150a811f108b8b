"""The paper's study on any recording: atoms needed by a basis and by each method."""

import statistics
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any

from spmp_cli.arrays import energy
from spmp_cli.audio.source import Source
from spmp_cli.codec.encode.plan import pursuit_for
from spmp_cli.methods import METHODS, PURSUITS
from spmp_cli.parallel.workers import Workers
from spmp_cli.pursuit.dictionary import dictionary_for
from spmp_cli.pursuit.entry import pursue
from spmp_cli.settings import STUDY_BLOCK_SIZES, Settings
from spmp_cli.timespan import frame_range

TASK_FRAMES = 2048


@dataclass(frozen=True, kw_only=True)
class Study:
    """With no `block_sizes`, the one where the basis does best. `pairs` are (dictionary, basis)."""

    settings: Settings
    block_sizes: tuple[int, ...]
    pairs: tuple[tuple[str, str], ...]
    methods: tuple[str, ...]
    start: float | None = None
    end: float | None = None


@dataclass(frozen=True, kw_only=True)
class Row:
    """One clip with one dictionary at one block size. `atoms` is by method, and for "basis"."""

    file: str
    samples: int
    dictionary: str
    basis: str
    block_size: int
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
        }


def basis_rows(name: str, source: Source, study: Study, workers: Workers) -> list[Row]:
    """The rows to fill for one clip, with their block sizes chosen and the basis counted."""
    start, stop = frame_range(study.start, study.end, source.frames, source.sample_rate)
    rows = []
    for dictionary, basis in study.pairs:
        settings = replace(study.settings, method="mp", dictionary=basis, redundancy=1)
        counts = {
            size: _count(source, study, size, settings, workers, lambda _: None)[0]
            for size in study.block_sizes or STUDY_BLOCK_SIZES
        }
        rows += [
            Row(
                file=name, samples=(stop - start) * source.channels, dictionary=dictionary,
                basis=basis, block_size=size, atoms={"basis": counts[size]},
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


def completed(
    row: Row, source: Source, study: Study, workers: Workers, advance: Callable[[float], object]
) -> Row:
    """The row with every method counted. `advance` is given work done, in `work_in`'s units."""
    for method, work in work_in(row, study).items():
        settings = replace(study.settings, method=method, dictionary=row.dictionary)

        def advance_by(share: float, work: float = work) -> None:
            advance(share * work)

        atoms, kappa = _count(source, study, row.block_size, settings, workers, advance_by)
        row = replace(row, atoms={**row.atoms, method: atoms})
        if METHODS[method].projects:
            row = replace(row, projection_steps=kappa)
    return row


def _count(
    source: Source,
    study: Study,
    size: int,
    settings: Settings,
    workers: Workers,
    advance: Callable[[float], object],
) -> tuple[int, float | None]:
    """Atoms over all blocks and channels, and the mean of the blocks' kappa."""
    start, stop = frame_range(study.start, study.end, source.frames, source.sample_rate)
    assert settings.snr_db is not None
    pursuit, ratio = pursuit_for(settings), 10 ** (-settings.snr_db / 10)
    stride = size * max(1, TASK_FRAMES // size)

    def count(first: int) -> list[tuple[int, float]]:
        workers.gauge()
        counts = []
        for channel in source.read(first, min(first + stride, stop)):
            for block in (channel[at : at + size] for at in range(0, len(channel), size)):
                atoms = settings.chosen_redundancy * len(block)
                dictionary = dictionary_for(settings.dictionary, len(block), atoms)
                allowed = energy(block) * ratio
                found = pursue(block, dictionary, allowed, pursuit, lambda _=0: workers.gauge())
                counts.append((len(found.indices), found.projection_steps))
        return counts

    firsts, blocks = range(start, stop, stride), []
    for counts in workers.map(count, firsts):
        blocks += counts
        advance(1 / len(firsts))
    kappas = [kappa for atoms, kappa in blocks if atoms]
    return sum(atoms for atoms, _ in blocks), statistics.fmean(kappas) if kappas else None


def mean_gains(rows: list[Row], study: Study) -> Iterator[dict[str, Any]]:
    """G over the clips, for each dictionary and each block size that was asked for."""
    for dictionary, _ in study.pairs:
        for size in study.block_sizes or (None,):
            own = [r for r in rows if r.dictionary == dictionary and size in (None, r.block_size)]
            for method in PURSUITS[1:]:
                gains = [gain for row in own if (gain := row.gain_percent(method)) is not None]
                if gains:
                    yield {
                        "method": method,
                        "dictionary": dictionary,
                        "block_size": size,
                        "clips": len(gains),
                        "mean_percent": statistics.fmean(gains),
                        "std_percent": statistics.stdev(gains) if len(gains) > 1 else None,
                    }
