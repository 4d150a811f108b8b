"""Whole-file bytes under global allocation at each effort, for the WAV files in FOLDER.

With --baseline they are given over the bytes of another codec: a Python script that takes an SNR
and files, and prints a line for each file that starts with its bytes.
"""

import io
import sys
from pathlib import Path

import click

from benchmarks.common import FILE, FOLDER, clips_in, geometric_mean, print_table, run
from spmp_cli import Settings, encode_file, report_file

EFFORTS = (1, 2, 3)


@click.command(help=__doc__)
@click.argument("folder", type=FOLDER)
@click.option("--snr", default=35.0)
@click.option("--baseline", type=FILE)
def main(folder: Path, snr: float, baseline: Path | None) -> None:
    clips, units = clips_in(folder), [1.0] * len(clips_in(folder))
    if baseline:
        lines = run(sys.executable, baseline, snr, *clips).splitlines()
        units = [float(line.split()[0]) for line in lines]
    rows = [[f"{snr:g} dB", *(f"effort {effort}" for effort in EFFORTS), "basis atoms at 3"]]
    sizes = []
    for clip, unit in zip(clips, units, strict=True):
        own = []
        for effort in EFFORTS:
            settings, coded = Settings(snr_db=snr, allocate="global", effort=effort), io.BytesIO()
            own.append(encode_file(clip, coded, settings, verify=True).bytes / unit)
        report = report_file(coded.getvalue())
        share = report.basis_atoms / max(report.atoms, 1)
        rows.append(
            [clip.stem, *(f"{size:.{3 * bool(baseline)}f}" for size in own), f"{share:.0%}"]
        )
        sizes.append(own)
    means = [f"{geometric_mean(column):.3f}" for column in zip(*sizes, strict=True)]
    print_table([*rows, ["geometric mean", *means, ""]])


if __name__ == "__main__":
    main()
