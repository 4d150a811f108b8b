"""The speed of spmp.mjs in Node, on each WAV file in CLIPS as the defaults encode it.

It is that of a fresh process's first decode, and so includes the time to compile.
"""

import statistics
import tempfile
from importlib.resources import files
from pathlib import Path

import click

from benchmarks.common import FOLDER, clips_in, print_table, require, run
from spmp_cli import encode_file

TIMER = """const { decode } = await import(process.argv[1]);
const bytes = (await import("node:fs")).readFileSync(process.argv[2]), began = performance.now();
await decode(bytes);
console.log((performance.now() - began) / 1000);"""


@click.command(help=__doc__)
@click.argument("folder", metavar="CLIPS", type=FOLDER)
@click.option("--repeats", default=3)
def main(folder: Path, repeats: int) -> None:
    require("node")
    decoder = Path(str(files("spmp_cli.web").joinpath("spmp.mjs"))).as_uri()
    rows = [["", "channels", "atoms a second", "times real time (target 3, aim 10)"]]
    with tempfile.TemporaryDirectory() as name:
        for clip in clips_in(folder):
            summary = encode_file(clip, coded := Path(name) / "a.spmp", overwrite=True)
            command = "node", "--input-type=module", "-e", TIMER, decoder, coded
            seconds = statistics.median(float(run(*command)) for _ in range(repeats))
            figures = (
                f"{(summary.atoms or 0) / summary.seconds:.0f}",
                f"{summary.seconds / seconds:.1f}",
            )
            rows.append([clip.stem, str(summary.channels), *figures])
    print_table(rows)


if __name__ == "__main__":
    main()
