"""Peak memory and time for 3 and for 30 minutes, beside flac. STEREO are joined and repeated."""

import tempfile
from pathlib import Path

import click

from benchmarks.common import FILE, SPMP, Command, in_turn, join, print_table, require


@click.command(help=__doc__)
@click.argument("stereo", type=FILE, nargs=-1, required=True)
def main(stereo: tuple[Path, ...]) -> None:
    require("flac")
    costs = []
    with tempfile.TemporaryDirectory() as name:
        for minutes in (3, 30):
            wav = join(stereo, Path(name) / "long.wav", 60 * minutes)
            commands: dict[str, Command] = {
                "flac": ["flac", "-f", wav],
                "encode --allocate global": [SPMP, "encode", wav, "-f", "--allocate", "global"],
                "encode": [SPMP, "encode", wav, "-f"],
                "decode": [SPMP, "decode", wav.with_suffix(".spmp"), "-f"],
            }
            costs.append(in_turn(commands, 1))
    rows = [["", "3 min MB", "30 min MB", "ratio", "3 min CPU s", "30 min CPU s", "ratio"]]
    for job, short in costs[0].items():
        long, cells = costs[1][job], [job]
        for first, second in ((short.peak_mb, long.peak_mb), (short.cpu_seconds, long.cpu_seconds)):
            cells += [f"{first:.1f}", f"{second:.1f}", f"{second / first:.2f}"]
        rows.append(cells)
    print_table([*rows, ["target", "300", "300", "1.20", "", "", "10"]])


if __name__ == "__main__":
    main()
