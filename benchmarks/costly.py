"""The time and memory of `spmp verify` on the costliest valid groups that we could build."""

import tempfile
from pathlib import Path

import click
import numpy as np

from benchmarks.common import SPMP, measure, print_table
from spmp_cli.bitstream.container import ContainerWriter
from spmp_cli.bitstream.payload import GroupWriter
from spmp_cli.bitstream.structure import Group, Header, Quantised, Seam, joined

REDUNDANCY = 16
SNR_DB = 35.0
# The most frames that a file can give its groups. Its last group may be half as long again.
GROUP_FRAMES = 1 << 19
SHORTEST_BLOCKS = [16] * (GROUP_FRAMES * 3 // 2 // 16 - 1)
# An FFT of a prime length is the slowest.
PRIME_BLOCKS = [131071, 131063, 131059, 131041, 131023, 131011]


def one_group(lengths: list[int], channels: int = 1, every_atom: bool = False) -> bytes:
    """A file of blocks of these lengths, each with one atom or with all of them."""
    is_fixed = len(set(lengths)) == 1
    header = Header(
        sample_rate=44100,
        channels=channels,
        sample_format="float64",
        frames=sum(lengths),
        group_frames=min(sum(lengths), GROUP_FRAMES),
        block_size=lengths[0] if is_fixed else None,
        method="banded",
        dictionary="cosine",
        redundancy=REDUNDANCY,
        unquantized=False,
        allocate="block",
        target_snr_db=SNR_DB,
    )
    random = np.random.default_rng(0)

    def block(length: int, rows: int) -> Quantised:
        count = REDUNDANCY * length if every_atom else 1
        return Quantised(tuple(2 * random.integers(1, 1 << 15, (rows, count), dtype=np.int32)))

    parts = [
        [block(length, channel_set.stop - channel_set.start) for length in lengths]
        for channel_set in header.channel_sets
    ]
    group = Group(joined(lengths, [Seam()] * (len(lengths) + 1)), list(map(list, parts)), [], {})
    payload = GroupWriter(header, group).finish([SNR_DB] * len(lengths))
    writer = ContainerWriter(header, [])
    return writer.opening + writer.group(0, 0, payload, SNR_DB)


@click.command(help=__doc__)
def main() -> None:
    files = {
        "256 channels of 65521 frames, an atom in each": one_group([65521], channels=256),
        "Blocks of 16 frames, an atom in each": one_group(SHORTEST_BLOCKS),
        "Likewise, with every atom used": one_group(SHORTEST_BLOCKS, every_atom=True),
        "Blocks of prime lengths near 2^17, with every atom used": one_group(
            PRIME_BLOCKS, every_atom=True
        ),
    }
    rows = [["One group", "Bytes", "CPU seconds", "Peak MB"]]
    with tempfile.TemporaryDirectory() as name:
        path = Path(name) / "costly.spmp"
        for title, data in files.items():
            path.write_bytes(data)
            cost = measure([SPMP, "verify", path])
            rows.append([title, f"{len(data):,}", f"{cost.cpu_seconds:.1f}", f"{cost.peak_mb:.0f}"])
    print_table(rows)


if __name__ == "__main__":
    main()
