"""Bytes and SR of each method and effort, for the WAV files in each FOLDER, as geometric means.

The baseline is `--method mdct`, or with --baseline the default of another `spmp` command, such as
an earlier release. Clips named by --held-out, which the model has not seen, also get a column.
"""

import json
import tempfile
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

import click
import numpy as np

from benchmarks.common import FILE, FOLDER, SPMP, clips_in, print_table, run
from spmp_cli.parallel.cores import job_count

CHOICES = (
    "--effort 1", "--effort 2", "--effort 3", "--method mdct --effort 1", "--method mdct",
    "--method mdct --effort 3", "--method spmp", "--method mp",
)  # fmt: skip


def figures(program: object, options: str, clip: Path) -> list[float]:
    """Bytes and SR."""
    with tempfile.TemporaryDirectory() as name:
        coded = Path(name) / "a.spmp"
        encode = program, "encode", clip, "-o", coded, "--verify", "--jobs", 1
        run(*encode, *options.split())
        report = json.loads(run(program, "report", coded, "--json"))
    return [report["bytes"], report["sparsity_ratio"]]


@click.command(help=__doc__)
@click.argument("folders", type=FOLDER, nargs=-1, required=True)
@click.option("--snr", default=35.0)
@click.option("--allocate", default="block")
@click.option("--baseline", type=FILE)
@click.option("--held-out", multiple=True, help="The name of a clip, without its suffix.")
def main(
    folders: tuple[Path, ...],
    snr: float,
    allocate: str,
    baseline: Path | None,
    held_out: tuple[str, ...],
) -> None:
    clips = [clip for folder in folders for clip in clips_in(folder)]
    sets = {folder.name: [folder in clip.parents for clip in clips] for folder in folders}
    if held_out:
        sets["held out"] = [clip.stem in held_out for clip in clips]
        sets["the others"] = [clip.stem not in held_out for clip in clips]

    def of_clips(program: object, options: str) -> np.ndarray:
        with ThreadPoolExecutor(job_count(None)) as pool:
            options += f" --snr {snr} --allocate {allocate}"
            return np.log(list(pool.map(partial(figures, program, options), clips)))

    units = of_clips(baseline, "") if baseline else of_clips(SPMP, "--method mdct")
    rows = [
        ["over the baseline", *(f"{name}: {what}" for name in sets for what in ("bytes", "SR"))]
    ]
    for options in CHOICES:
        ratios = of_clips(SPMP, options) - units
        means = np.exp([ratios[chosen].mean(axis=0) for chosen in sets.values()])
        rows.append([options, *(f"{mean:.3f}" for mean in means.ravel())])
    print_table(rows)


if __name__ == "__main__":
    main()
