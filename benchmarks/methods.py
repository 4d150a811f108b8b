"""SR, bitrate and speed of the four methods at their defaults, as geometric means over FOLDER.

Speed is seconds of audio for each CPU second of encoding, on one core and without start-up.
"""

import io
import time
from pathlib import Path

import click

from benchmarks.common import FOLDER, clips_in, geometric_mean, print_table
from spmp_cli import Settings, encode_file
from spmp_cli.settings import METHODS


def figures(clip: Path, method: str) -> tuple[float, float, float]:
    began = time.process_time()
    summary = encode_file(clip, io.BytesIO(), Settings(method=method), jobs=1)
    speed = summary.seconds / (time.process_time() - began)
    return summary.sparsity_ratio or 0, summary.bytes / 125 / summary.seconds, speed


@click.command(help=__doc__)
@click.argument("folder", type=FOLDER)
def main(folder: Path) -> None:
    clips, rows = clips_in(folder), [["", "SR", "kbit/s", "times real time"]]
    for method in METHODS:
        figures(clips[0], method)  # the first call imports the method
        columns = zip(*(figures(clip, method) for clip in clips), strict=True)
        rows.append([method, *(f"{geometric_mean(column):.1f}" for column in columns)])
    print_table(rows)


if __name__ == "__main__":
    main()
