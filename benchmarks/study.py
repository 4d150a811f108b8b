"""The tables of docs/method.md, from the `spmp compare` commands that stand above them.

It also draws that page's two pictures, into PICTURES.
"""

import json
import statistics
from pathlib import Path
from typing import Any

import click

from benchmarks.common import FOLDER, SPMP, geometric_mean, print_table, run

ENSEMBLES = "orchestra", "stereo-tonal", "stereo-48k"
SNRS_DB = 15, 25, 35, 45
TOLERANCES = 0.0001, 0.001, 0.01, 0.1
PURSUITS = "mp", "spmp", "oomp", "banded"

Row = dict[str, Any]


def compare(*arguments: object) -> list[Row]:
    rows: list[Row] = json.loads(run(SPMP, "compare", *arguments, "--json"))["rows"]
    return rows


def repeated(flag: str, values: tuple[object, ...]) -> list[object]:
    return [word for value in values for word in (flag, value)]


def print_papers_table(title: str, rows: list[Row]) -> None:
    table = [[title, "Block", "SR, cosine basis", "MP", "SPMP", "OOMP", "`banded`"]]
    table[0] += ["Gain G of SPMP over MP", "Kappa"]
    for row in rows:
        ratios = [f"{row[f'sr_{name}']:.1f}" for name in ("basis", *PURSUITS)]
        gain_and_kappa = f"{row['gain_percent']:.1f}%", f"{row['projection_steps']:.0f}"
        table.append([Path(row["file"]).stem, str(row["block_size"]), *ratios, *gain_and_kappa])
    print_table(table)
    gains = [row["gain_percent"] for row in rows]
    click.echo(f"Mean G {statistics.mean(gains):.1f}%, {statistics.stdev(gains):.1f}\n")


def print_ratios(rows: list[Row], title: str, column: str, baseline: str, *names: str) -> None:
    """Each named method's `column` over the baseline's, and on how many clips that is above 1."""
    table = [[title, *(f"{snr_db} dB" for snr_db in SNRS_DB)]]
    for name in names:
        table.append([f"`{name}`"])
        for snr_db in SNRS_DB:
            ratios = [
                row[f"{column}_{name}"] / row[f"{column}_{baseline}"]
                for row in rows
                if row["snr_db"] == snr_db
            ]
            table[-1].append(f"{geometric_mean(ratios):.2f} ({sum(ratio > 1 for ratio in ratios)})")
    print_table(table)


def print_tolerances(rows: list[Row]) -> None:
    by_tolerance = [[row for row in rows if row["tolerance"] == value] for value in TOLERANCES]

    def totals(column: str) -> list[float]:
        return [sum(row[column] for row in clips) for clips in by_tolerance]

    omp_atoms = totals("atoms_omp")[0]
    default_seconds = totals("seconds_spmp")[0]
    clip_count = len(by_tolerance[0])
    figures = {
        "Total atoms over OMP's": [f"{atoms / omp_atoms:.3f}" for atoms in totals("atoms_spmp")],
        "Mean kappa": [f"{steps / clip_count:.0f}" for steps in totals("projection_steps")],
        "Total time over the default's": [
            f"{seconds / default_seconds:.2f}" for seconds in totals("seconds_spmp")
        ],
    }
    titles = ["Tolerance, at 35 dB", *map(str, TOLERANCES)]
    print_table([titles, *([title, *cells] for title, cells in figures.items())])
    click.echo(f"`omp` takes {totals('seconds_omp')[0] / default_seconds:.2f} of that time.\n")


@click.command(help=__doc__)
@click.argument("clips", type=FOLDER)
@click.argument("pictures", type=FOLDER)
def main(clips: Path, pictures: Path) -> None:
    notes = clips / "melodic"
    ensembles = [clips / "mixed" / f"{name}.wav" for name in ENSEMBLES]
    pursuits = repeated("--method", PURSUITS)
    print_papers_table("Solo, 35 dB", compare(notes, *pursuits))
    print_papers_table(
        "Ensembles, 25 dB", compare(*ensembles, *pursuits, "--snr", 25, "--block-size", 4096)
    )

    short_blocks = notes, "--block-size", 2048
    sweep = *short_blocks, *repeated("--snr", SNRS_DB), "-f"
    unquantised = compare(*sweep, "--plot", pictures / "sparsity-snr.png")
    print_ratios(unquantised, "Atoms over the plain MDCT's", "atoms", "lapped", "basis", *PURSUITS)
    quantised = compare(*sweep, "--quantized", "--plot", pictures / "snr-bitrate.png")
    print_ratios(quantised, "Bytes over `mdct`'s", "kbps", "mdct", *PURSUITS)

    methods = repeated("--method", ("spmp", "omp"))
    print_tolerances(compare(*short_blocks, *methods, *repeated("--tolerance", TOLERANCES)))


if __name__ == "__main__":
    main()
