"""Fits one of the context model's two networks, and writes its file in spmp_cli/bitstream/model.

    python -m training.train_model atoms|basis FOLDER... [--leave-out NAME]...

The weights are part of the file format: new ones need a new format version. Varied excerpts are
encoded with the present weights, and new ones are fitted to what comes out. Run it again to let
the model and the rate-aware encoder settle on each other.
"""

import io
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import click
import numpy as np
from numpy.typing import NDArray

from spmp_cli.bitstream.blocks import forecast_for
from spmp_cli.bitstream.container import ContainerReader, StoredGroup
from spmp_cli.bitstream.model import weights
from spmp_cli.bitstream.model._values import History
from spmp_cli.bitstream.payload import read_group
from spmp_cli.bitstream.structure import Group, Header, Quantised
from training.excerpts import encoded_excerpt

# Dense excerpts are thinned to this many positions, so that sparse music has a say.
ROWS_PER_EXCERPT = 14_000
# With 64 units the basis would take 1% fewer bytes, and be slower.
HIDDEN_UNITS = {"atoms": 64, "basis": 32}


def _traces(header: Header, group: Group) -> Iterator[NDArray[np.int16]]:
    for track in group.parts:
        histories: list[History | None] = [None, None]
        for extent, part in zip(group.extents, track, strict=True):
            assert isinstance(part, Quantised)
            count = extent.positions(part.basis, header.redundancy, part.full_support)
            for channel, values in enumerate(part.values):
                if len(values):
                    view = forecast_for(
                        header, extent, count, len(values), part.step_index, part.trellis,
                        histories[channel], part.values[0] if channel else None,
                    )  # fmt: skip
                    yield view.trace(values)
                    histories[channel] = view.history_after(values)


def examples(basis: bool, seed: int, path: Path) -> list[NDArray[np.int16]]:
    """What the model saw, and what came, at some of the positions of one encoded excerpt."""
    reader = ContainerReader(io.BytesIO(encoded_excerpt(path, basis, seed)))
    header = reader.header
    traces = [
        trace
        for stored in reader.groups()
        if isinstance(stored, StoredGroup)
        for trace in _traces(header, read_group(header, stored.number, stored.payload))
    ]
    if not traces:
        return []
    rows = np.concatenate(traces)
    return [rows[np.random.default_rng(seed).permutation(len(rows))[:ROWS_PER_EXCERPT]]]


@click.command(help=__doc__)
@click.argument("network", type=click.Choice(list(HIDDEN_UNITS)))
@click.argument(
    "folders",
    nargs=-1,
    required=True,
    type=click.Path(exists=True, file_okay=False, path_type=Path),
)
@click.option("--leave-out", multiple=True, help="The name of a recording, without its suffix.")
@click.option("--excerpts", default=1200, help="Shared evenly among the folders.")
@click.option("--steps", default=50_000)
@click.option("--jobs", default=1)
def main(
    network: str,
    folders: tuple[Path, ...],
    leave_out: tuple[str, ...],
    excerpts: int,
    steps: int,
    jobs: int,
) -> None:
    paths = []
    for folder in folders:
        recordings = [
            path for path in sorted(folder.rglob("*")) if path.suffix in (".wav", ".flac")
        ]
        recordings = [path for path in recordings if path.stem not in leave_out]
        paths += [recordings[index % len(recordings)] for index in range(excerpts // len(folders))]
    with ProcessPoolExecutor(jobs) as pool:
        found = pool.map(partial(examples, network == "basis"), range(len(paths)), paths)
        rows = np.concatenate([rows for some in found for rows in some])
    rows = rows[np.random.default_rng(0).permutation(len(rows))]
    click.echo(f"{len(rows)} examples from {len(paths)} excerpts")

    from training.network import fit  # torch must not be loaded before the pool forks

    parts = fit(rows, HIDDEN_UNITS[network], steps, jobs).integers()
    numbers = np.concatenate([parts[name].ravel() for name in weights.PARTS])
    numbers.tofile(weights.weights_path(network == "atoms"))


if __name__ == "__main__":
    main()
