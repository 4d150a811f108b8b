"""Files beside their originals: a row for each, and then the worst."""

import math
from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from spmp_cli.audio.samples import resolution
from spmp_cli.text import figure, in_own_units, printable

if TYPE_CHECKING:
    from spmp_cli.report.statistics import Report

WORST_NAMED = 3
TITLES = ("bytes", "SNR dB", "worst block", "peak error", "octaves lost")


class _Loss(NamedTuple):
    name: str
    snr_db: float
    peak: float  # over full scale, so that formats compare
    peak_in_words: str
    octaves: int


class Ranking:
    def __init__(self, names: list[str]) -> None:
        self._width = max(len(printable(name)) for name in ["file", *names])
        self._losses: list[_Loss] = []
        self.titles = self._row("file", TITLES)

    def _row(self, name: str, cells: tuple[str, ...]) -> str:
        padded = (cell.rjust(max(len(title), 9)) for cell, title in zip(cells, TITLES, strict=True))
        return "  ".join([printable(name).ljust(self._width), *padded])

    def add(self, name: str, report: "Report") -> str:
        """Returns the file's row."""
        peak, octaves = report.peak_error or 0, len(report.lost_octaves or ())
        if peak:
            snr_db = -math.inf if report.snr_db is None else report.snr_db
            share = peak * (resolution(report.sample_format) or 1)
            words = in_own_units(peak, report.sample_format)
            self._losses.append(_Loss(printable(name), snr_db, share, words, octaves))
        snrs = figure(report.snr_db, 2), figure(report.min_block_snr_db, 2)
        return self._row(name, (str(report.bytes), *snrs, f"{peak:.6g}", str(octaves)))

    def worst(self) -> list[str]:
        def named(rank: Callable[[_Loss], float], value: Callable[[_Loss], object]) -> str:
            losses = sorted(self._losses, key=rank)[:WORST_NAMED]
            return ", ".join(f"{loss.name} ({value(loss)})" for loss in losses)

        if not self._losses:
            return []
        lines = [
            f"worst SNR: {named(lambda loss: loss.snr_db, lambda loss: f'{loss.snr_db:.2f} dB')}",
            f"worst peak error: {named(lambda loss: -loss.peak, lambda loss: loss.peak_in_words)}",
        ]
        if any(loss.octaves for loss in self._losses):
            most = named(lambda loss: -loss.octaves, lambda loss: loss.octaves)
            lines.append(f"most octaves lost: {most}")
        return lines
