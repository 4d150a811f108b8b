"""Draws the README's picture from CLIP: SNR against atoms over all of it, and one block's atoms."""

from dataclasses import replace
from pathlib import Path

import click
import numpy as np
import soundfile

from benchmarks.common import FILE
from spmp_cli import Settings, decompose
from spmp_cli.report.plots import new_figure

SNR_DB = 35
CURVES = {
    "cosine basis": ("0.45", Settings(method="mp", dictionary="cosine", redundancy=1)),
    "MP": ("C1", Settings(method="mp")),
    "SPMP": ("C0", Settings(method="spmp")),
    "banded": ("#3b0f70", Settings()),
}


@click.command(help=__doc__)
@click.argument("clip", type=FILE)
@click.argument("picture", type=click.Path(path_type=Path))
@click.option("--start", default=0.5, help="Where the block begins, in seconds.")
@click.option("--block-size", default=8192)
def main(clip: Path, picture: Path, start: float, block_size: int) -> None:
    sound, rate = soundfile.read(clip, always_2d=True)
    block = sound[round(start * rate) :, 0][:block_size]
    figure = new_figure(11, 3.7)
    curves, atoms = figure.subplots(1, 2)
    targets = range(5, SNR_DB + 1, 5)
    blocks = np.split(sound[:, 0], range(block_size, len(sound), block_size))
    for name, (colour, settings) in CURVES.items():
        counts = [
            sum(len(decompose(one, replace(settings, snr_db=snr_db)).indices) for one in blocks)
            for snr_db in targets
        ]
        curves.plot(
            counts, targets, color=colour, marker="o", markevery=[-1], label=f"{name}: {counts[-1]}"
        )
    curves.set(
        title="The whole recording: the same SNR from fewer atoms",
        xlabel="Atoms",
        ylabel="SNR of each block (dB)",
    )
    curves.set(xlim=(0, None), ylim=(0, SNR_DB + 2))
    curves.legend(title=f"Atoms for {SNR_DB} dB", loc="lower right")

    shown = ("cosine basis", "SPMP")
    for name, size in zip(shown, (2.5, 5), strict=True):
        colour, settings = CURVES[name]
        found = decompose(block, settings)
        levels = 20 * np.log10(abs(found.coefficients) * np.sqrt(2 / len(block)))
        label = f"{name}: {len(levels)}"
        atoms.plot(
            found.frequencies * rate, levels, ".", color=colour, markersize=size, label=label
        )
    atoms.set(title="One block: the pursuit's atoms stay on the partials", xlim=(0, None))
    atoms.set(xlabel="Frequency (Hz)", ylabel="Amplitude (dBFS)")
    atoms.legend(title=f"Atoms for {SNR_DB} dB", markerscale=2)
    figure.savefig(picture)


if __name__ == "__main__":
    main()
