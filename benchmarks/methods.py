"""SR, bitrate and speed of the methods, as geometric means over FOLDER.

Speed is seconds of audio for each CPU second of encoding, on one core and without start-up.
"""

import io
import time
from pathlib import Path

import click

from benchmarks.common import FOLDER, clips_in, geometric_mean, print_table
from spmp_cli import Settings, encode_file
from spmp_cli.pursuit._mp_steps import instruction_set

CHOICES = {
    "banded": Settings(),
    "banded --moment-snr 35": Settings(moment_snr_db=35),
    "omp": Settings(method="omp"),
    "omp --block-size auto --moment-snr 35": Settings(
        method="omp", block_size="auto", moment_snr_db=35
    ),
    "spmp": Settings(method="spmp"),
    "mp": Settings(method="mp"),
    "mdct --moment-snr 35": Settings(method="mdct", moment_snr_db=35),
    "mdct": Settings(method="mdct"),
    "banded --block-size 2048 --unquantized": Settings(block_size=2048, unquantized=True),
    "spmp --unquantized": Settings(method="spmp", unquantized=True),
}


def figures(clip: Path, settings: Settings) -> tuple[float, float, float]:
    began = time.process_time()
    summary = encode_file(clip, io.BytesIO(), settings, jobs=1)
    speed = summary.seconds / (time.process_time() - began)
    return summary.sparsity_ratio or 0, summary.bytes / 125 / summary.seconds, speed


@click.command(help=__doc__)
@click.argument("folder", type=FOLDER)
def main(folder: Path) -> None:
    clips, rows = clips_in(folder), [[instruction_set(), "SR", "kbit/s", "times real time"]]
    for name, settings in CHOICES.items():
        figures(
            clips[0], Settings(method=settings.method, snr_db=5)
        )  # the first call imports the method
        columns = zip(*(figures(clip, settings) for clip in clips), strict=True)
        rows.append([name, *(f"{geometric_mean(column):.2f}" for column in columns)])
    print_table(rows)


if __name__ == "__main__":
    main()
