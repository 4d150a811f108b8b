"""SR, bitrate and speed of the methods at 35 dB, as geometric means over PIECES and over NOTES.

Speed is seconds of audio for each CPU second of encoding, on one core and without start-up. Every
file is then verified against its source.
"""

import io
import tempfile
import time
from pathlib import Path

import click

from benchmarks.common import FOLDER, as_wav, clips_in, geometric_mean, print_table
from spmp_cli import Settings, encode_file, verify_file

CHOICES = {
    "": Settings(),
    "--redundancy 4": Settings(redundancy=4),
    "--effort 1": Settings(effort=1),
    "--effort 3": Settings(effort=3),
    "--moment-snr off": Settings(moment_snr_db="off"),
    "--method mdct": Settings(method="mdct"),
    "--moment-snr 35": Settings(moment_snr_db=35),
    "--method omp": Settings(method="omp"),
    "--method spmp": Settings(method="spmp"),
    "--method mp": Settings(method="mp"),
    "--method mdct --moment-snr 35": Settings(method="mdct", moment_snr_db=35),
    "--block-size 2048 --unquantized": Settings(block_size=2048, unquantized=True),
    "--method omp --unquantized": Settings(method="omp", unquantized=True),
}


def figures(wav: Path, settings: Settings) -> tuple[float, float, float]:
    began, coded = time.process_time(), io.BytesIO()
    summary = encode_file(wav, coded, settings, jobs=1)
    speed = summary.seconds / (time.process_time() - began)
    verify_file(io.BytesIO(coded.getvalue()), original=wav, jobs=1)
    return summary.sparsity_ratio or 0, summary.bytes / 125 / summary.seconds, speed


@click.command(help=__doc__)
@click.argument("pieces", type=FOLDER)
@click.argument("notes", type=FOLDER)
def main(pieces: Path, notes: Path) -> None:
    titles = "SR", "kbit/s", "Times real time"
    rows = [["Flags", "Whole music: SR", *titles[1:], "On its slowest piece"]]
    rows[0] += ["Solo notes: SR", *titles[1:]]
    with tempfile.TemporaryDirectory() as name:
        whole, short = as_wav(pieces, Path(name)), clips_in(notes)
        for flags, settings in CHOICES.items():
            figures(short[0], Settings(method=settings.method, snr_db=5))  # which imports it
            row = [f"`{flags}`" if flags else "The default"]
            for wavs in (whole, short):
                ratios, rates, speeds = zip(*(figures(own, settings) for own in wavs), strict=True)
                row += [f"{geometric_mean(own):.1f}" for own in (ratios, rates, speeds)]
                row += [f"{min(speeds):.1f}"] * (wavs is whole)
            rows.append(row)
    print_table(rows)


if __name__ == "__main__":
    main()
