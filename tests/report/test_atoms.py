import re
import tracemalloc
from pathlib import Path

import numpy as np
import pytest

from spmp_cli import Settings, atom_table, decode, encode
from spmp_cli.table.files import write_tables
from tests.signals import ROOT, music, spmp


@pytest.mark.parametrize("dictionary", ["cosine-sine", "cosine", "sine", "fourier"])
def test_the_documented_example_rebuilds_the_audio(dictionary):
    settings = Settings(method="mp", dictionary=dictionary, block_size=300, unquantized=True)
    data = encode(np.pad(music(1000, 2), ((0, 700), (0, 0))), 8000, settings)
    Path("note.spmp").write_bytes(data)
    spmp("report", "note.spmp", "--atoms", "note.npz")
    examples = re.findall(r"```python\n(.*?)```", (ROOT / "docs/api.md").read_text(), re.S)
    (example,) = (text for text in examples if "note.npz" in text)
    exec(example, names := {})
    assert "spmp_cli" not in example
    np.testing.assert_allclose(names["audio"], decode(data).samples, atol=1e-10)


@pytest.mark.parametrize("name", ["groups", "seams", "atoms", "surround"])
def test_the_table_is_enough_to_rebuild_a_quantised_file(name):
    data = (ROOT / f"tests/release/files/{name}.spmp").read_bytes()
    table, expected = atom_table(data), decode(data).samples
    audio = np.zeros((len(expected) + 2 * 65536, expected.shape[1] + 1))
    for atom in table:
        lead, length = int(atom["lead"]), int(atom["length"])
        j = np.arange(lead + length + atom["tail"])
        wave = np.sin if atom["kind"] == "sine" else np.cos
        shape = wave(2 * np.pi * atom["frequency_hz"] / atom["sample_rate"] * (j + 0.5))
        sound = np.zeros(3 * length + 256)
        origin = length + 128
        sound[origin - lead : origin - lead + len(j)] = atom["coefficient"] / atom["norm"] * shape
        for side, edge, way in (("left", origin, 1), ("right", origin + length, -1)):
            if width := atom[f"{side}_fold"]:
                n = np.arange(width)
                turn = np.pi / 4 * (1 + (n + 0.5) / width) + 0.175 * np.sin(
                    np.pi * (n + 0.5) / width
                )
                own, other = (edge + n, edge - 1 - n)[::way]
                sound[other], sound[own] = (
                    way * sound[own] * np.cos(turn),
                    sound[own] * np.sin(turn),
                )
            else:
                distance = way * (np.arange(len(sound)) + 0.5 - edge - atom[f"{side}_lean"])
                sound *= (
                    np.sin(
                        np.pi / 4 * (1 + np.clip(distance / (atom[f"{side}_fade"] or 0.1), -1, 1))
                    )
                    ** 2
                )
        second, turn = atom["channel"] % 2, atom["rotation"]
        gains = np.cos(turn + second * np.pi / 2), np.sin(turn + second * np.pi / 2)
        first, channel = 65536 + atom["start"] - origin, atom["channel"] - second
        audio[first : first + len(sound), channel : channel + 2] += np.outer(sound, gains)
    np.testing.assert_allclose(audio[65536:-65536, :-1], expected, atol=2**-15)


def test_csv_holds_the_same_table():
    data = encode(music(2000, 2), 8000)
    spmp("report", "-", "--atoms", "a.csv", input=data)
    table = atom_table(data)
    assert np.array_equal(np.loadtxt("a.csv", table.dtype, delimiter=",", skiprows=1), table)


def test_npz_is_written_in_flat_memory():
    table = np.asarray(atom_table(encode(music(3000), 8000)))
    copies = 400_000 // len(table)
    tracemalloc.start()
    with open("a.npz", "wb") as output:
        write_tables((table.copy() for _ in range(copies)), "a.npz", output)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < copies * table.nbytes / 3
    with np.load("a.npz") as found:
        assert all(
            np.array_equal(found[name], np.tile(table[name], copies)) for name in table.dtype.names
        )
