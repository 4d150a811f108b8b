"""Peak memory and time for a recording and one ten times as long, beside flac.

STEREO are joined and repeated.
"""

import tempfile
from pathlib import Path

import click

from benchmarks.common import FILE, SPMP, Command, in_turn, join, print_table, require


def jobs_on(wav: Path) -> dict[str, Command]:
    return {
        "flac": ["flac", "-f", wav],
        "encode --allocate global": [SPMP, "encode", wav, "-f", "--allocate", "global"],
        "encode": [SPMP, "encode", wav, "-f"],
        "decode": [SPMP, "decode", wav.with_suffix(".spmp"), "-f", "-o", wav.with_name("out.wav")],
    }


@click.command(help=__doc__)
@click.argument("stereo", type=FILE, nargs=-1, required=True)
@click.option("--minutes", default=3, help="The length of the shorter.")
@click.option("--repeats", default=3)
def main(stereo: tuple[Path, ...], minutes: int, repeats: int) -> None:
    require("flac")
    with tempfile.TemporaryDirectory() as name:
        wavs = [
            join(stereo, Path(name) / f"{times}.wav", 60 * minutes * times) for times in (1, 10)
        ]
        commands = {
            f"{job} {wav.stem}": jobs_on(wav)[job] for job in jobs_on(wavs[0]) for wav in wavs
        }
        costs = in_turn(commands, repeats)
    rows = [["", "short MB", "long MB", "ratio", "short CPU s", "long CPU s", "ratio"]]
    for job in jobs_on(wavs[0]):
        short, long, cells = costs[f"{job} 1"], costs[f"{job} 10"], [job]
        for first, second in ((short.peak_mb, long.peak_mb), (short.cpu_seconds, long.cpu_seconds)):
            cells += [f"{first:.1f}", f"{second:.1f}", f"{second / first:.2f}"]
        rows.append(cells)
    print_table([*rows, ["target", "300", "300", "1.20", "", "", "10"]])


if __name__ == "__main__":
    main()
