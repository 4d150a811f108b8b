"""The speed of spmp.mjs in Node, on each of the PIECES as the defaults encode it.

It includes the time that Node takes to compile.
"""

import tempfile
from importlib.resources import files
from pathlib import Path

import click
import numpy as np

from benchmarks.common import FOLDER, as_wav, print_table, require, run
from spmp_cli import encode_file

TIMER = """const { decode } = await import(process.argv[1]);
const bytes = (await import("node:fs")).readFileSync(process.argv[2]);
const began = performance.now();
await decode(bytes);
console.log((performance.now() - began) / 1000);"""


@click.command(help=__doc__)
@click.argument("folder", metavar="PIECES", type=FOLDER)
@click.option("--repeats", default=1)
def main(folder: Path, repeats: int) -> None:
    require("node")
    decoder = Path(str(files("spmp_cli.web").joinpath("spmp.mjs"))).as_uri()
    rows = [["Piece", "Atoms a second", "Times real time"]]
    with tempfile.TemporaryDirectory() as name:
        for clip in as_wav(folder, Path(name)):
            summary = encode_file(clip, coded := Path(name) / "a.spmp", overwrite=True)
            command = "node", "--input-type=module", "-e", TIMER, decoder, coded
            speed = summary.seconds / np.median([float(run(*command)) for _ in range(repeats)])
            rows.append(
                [clip.stem, f"{(summary.atoms or 0) / summary.seconds:.0f}", f"{speed:.1f}"]
            )
    print_table(rows)


if __name__ == "__main__":
    main()
