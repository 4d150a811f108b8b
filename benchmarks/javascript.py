"""The speed of spmp.mjs in Node, on each WAV file in CLIPS as the defaults encode it.

A fresh process's first decode includes the time that Node takes to compile. The later speed, of its
third decode, is that of a long file.
"""

import tempfile
from importlib.resources import files
from pathlib import Path

import click
import numpy as np

from benchmarks.common import FOLDER, clips_in, print_table, require, run
from spmp_cli import encode_file

TIMER = """const { decode } = await import(process.argv[1]);
const bytes = (await import("node:fs")).readFileSync(process.argv[2]);
for (let round = 0; round < 3; round++) {
  const began = performance.now();
  await decode(bytes);
  console.log((performance.now() - began) / 1000);
}"""


@click.command(help=__doc__)
@click.argument("folder", metavar="CLIPS", type=FOLDER)
@click.option("--repeats", default=5)
def main(folder: Path, repeats: int) -> None:
    require("node")
    decoder = Path(str(files("spmp_cli.web").joinpath("spmp.mjs"))).as_uri()
    rows = [
        ["", "channels", "atoms a second", "times real time at first (target 3, aim 10)", "later"]
    ]
    with tempfile.TemporaryDirectory() as name:
        for clip in clips_in(folder):
            summary = encode_file(clip, coded := Path(name) / "a.spmp", overwrite=True)
            command = "node", "--input-type=module", "-e", TIMER, decoder, coded
            times = [list(map(float, run(*command).split())) for _ in range(repeats)]
            speeds = summary.seconds / np.median(times, axis=0)[::2]
            figures = (
                f"{(summary.atoms or 0) / summary.seconds:.0f}",
                *(f"{one:.1f}" for one in speeds),
            )
            rows.append([clip.stem, str(summary.channels), *figures])
    print_table(rows)


if __name__ == "__main__":
    main()
