"""Zimtohrli's estimate of listeners' scores, at the bytes that Opus takes, and the SNR given up.

FOLDER holds mono or stereo WAV files.
"""

import statistics
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import click
import numpy as np
import soundfile
from scipy.signal import resample_poly

from benchmarks.common import FOLDER, clips_in, print_table, require
from benchmarks.peers import PEERS, round_trip
from spmp_cli import Settings, encode, read
from spmp_cli.arrays import Floats, energy, snr_db

JUDGE_RATE = 48000
CHOICES = [(method, tune) for method in ("mdct", "banded") for tune in ("listening", "snr")]


def opinion(original: Floats, decoded: Floats, rate: int) -> float:
    """The mean opinion score, from 1 to 5, averaged over the channels."""
    import zimtohrli

    ours, theirs = (
        resample_poly(sound, JUDGE_RATE, rate).T.astype(np.float32, order="C")
        for sound in (original, decoded)
    )
    return statistics.fmean(map(zimtohrli.mos_from_signals, ours, theirs))


def scores_of(kbps: float, clip: Path) -> list[float]:
    """Opus's score, ours for each choice, and then the SNR for each choice."""
    original, rate = soundfile.read(clip, always_2d=True)
    size, decoded = round_trip(PEERS["Opus"], kbps * original.shape[1], clip)
    scores, snrs = [opinion(original, decoded, rate)], []
    for method, tune in CHOICES:
        settings = Settings(
            method=method, tune=tune, bitrate_kbps=size / 125 * rate / len(original)
        )
        data = encode(original, rate, settings, sample_format="int16", jobs=1)
        decoded = read(data, always_2d=True)[0]
        scores.append(opinion(original, decoded, rate))
        snrs.append(snr_db(energy(original), energy(original - decoded)))
    return scores + snrs


@click.command(help=__doc__)
@click.argument("folder", type=FOLDER)
@click.option("--kbps", "rates", multiple=True, default=(24.0, 48.0), help="For each channel.")
def main(folder: Path, rates: tuple[float, ...]) -> None:
    require("opusenc", "opusdec")
    clips, names = clips_in(folder), [" ".join(choice) for choice in CHOICES]
    for kbps in rates:
        with ProcessPoolExecutor() as pool:
            table = np.array(list(pool.map(partial(scores_of, kbps), clips)))
        scores, snrs = table[:, :5], table[:, 5:]
        table = np.hstack([scores, snrs[:, 1::2] - snrs[:, ::2]])
        rows = [[f"{kbps:g} kbit/s a channel", "Opus", *names, "dB given up: mdct", "banded"]]
        for name, row in zip(
            [*(clip.stem for clip in clips), "mean"], [*table, table.mean(axis=0)], strict=True
        ):
            rows.append([name, *(f"{value:.2f}" for value in row)])
        print_table(rows)
        lead, gain = scores[:, 1] - scores[:, 0], scores[:, 3] - scores[:, 4]
        click.echo(
            f"mdct listening less Opus: mean {lead.mean():+.2f} (target 0), "
            f"least {lead.min():+.2f} (target -0.5)"
        )
        click.echo(f"banded listening less snr: {gain.mean():+.2f} (target 0.3 at 24 kbit/s)\n")


if __name__ == "__main__":
    main()
