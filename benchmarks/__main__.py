"""Measures the manual's tables, prints them as its pages have them, and redraws its plots.

PIECES holds whole pieces of stereo music. CLIPS holds short lossless WAV files, of which the solo
notes and phrases are in a folder `melodic`.
"""

import os
import subprocess
import sys
from pathlib import Path

import click

from benchmarks.common import FOLDER, recordings_in


@click.command(help=__doc__)
@click.argument("pieces", type=FOLDER)
@click.argument("clips", type=FOLDER)
@click.option("--only", multiple=True, help="The name of a module, such as speed. Repeatable.")
def main(pieces: Path, clips: Path, only: tuple[str, ...]) -> None:
    longest = max(recordings_in(pieces), key=lambda path: path.stat().st_size)
    sections: dict[str, list[object]] = {
        "methods": [pieces, clips / "melodic"],
        "size": [clips, "--plot", "docs/rate-snr.png"],
        "exact": [clips],
        "quick_copy": [pieces, clips],
        "listening": [pieces, clips],
        "speed": [pieces],
        "memory": [longest],
        "omp": [clips],
        "oomp": [pieces],
        "weights": [pieces],
        "recipes": [pieces],  # its table stands in docs/tutorial.md
        "blocks": [pieces],
        "page": [longest],
        "javascript": [pieces],
        "loader": [longest],
        "costly": [],  # its table stands in docs/datasets.md
        "study": [clips, "docs"],  # and these in docs/method.md
        "front_page": [clips / "melodic/trumpet-A4.wav", "docs/pursuits.png"],
    }
    failed = []
    for name in only or sections:
        click.echo(f"## {name}\n")
        command = sys.executable, "-m", f"benchmarks.{name}", *map(str, sections[name])
        if subprocess.run(command, env={"SPMP_SIMD": "avx2", **os.environ}).returncode:
            failed.append(name)
    if failed:
        raise click.ClickException(f"not measured: {', '.join(failed)}")


if __name__ == "__main__":
    main()
