"""How the files in `files/` were made: python -m tests.release.make_files

They are promises to users, so this only adds files that are missing. It never replaces one.
"""

import io
import struct
from pathlib import Path

import numpy as np

from spmp_cli import Settings, decode_file, encode, encode_file
from tests.signals import chunk, fmt, music, pcm16, riff, titled

FOLDER = Path(__file__).parent / "files"


def with_metadata():
    mask = struct.pack("<HHIH14x", 22, 16, 0x37, 1)
    samples = pcm16(music(1500, 5) * [1, 1, 0, 1, 1])
    source = riff(
        fmt(5, tag=0xFFFE, extra=mask), chunk(b"data", samples.tobytes()),
        titled("Café".encode()), chunk(b"cue ", bytes(4)),
    )  # fmt: skip
    encode_file(io.BytesIO(source), coded := io.BytesIO(), Settings(floor_dbfs=-70))
    return coded.getvalue()


def sudden_changes():
    time = np.arange(14000)
    loudness = np.interp(time, [3150, 3250, 4950, 5050], [3e-3, 1, 1, 3e-3])
    samples = loudness * np.sin(time / 9 + 3 * np.sin(time / 300)) / 2
    samples[9001:11500] = 0
    return encode(pcm16(samples), 44100, Settings(block_size=1024))


def exact(dictionary, method, sample_format, **options):
    settings = Settings(dictionary=dictionary, method=method, block_size=100, **options)
    return encode(music(450, 2), 12345, settings, sample_format=sample_format)


def panned():
    samples = music(13000, 2, noise=0)
    samples[6000:, 1] = -0.37 * samples[6000:, 0]
    return pcm16(samples)


RECIPES = {
    "empty": lambda: encode(np.zeros((0, 1), np.int16), 48000),
    "groups": lambda: encode(panned(), 1024),
    "global": lambda: encode(
        pcm16(music(9000)), 1024, Settings(allocate="global", snr_db=12, effort=3)
    ),
    "rounded": lambda: encode(
        music(2501), 8000, Settings(effort=1, block_size=333), sample_format="uint8"
    ),
    "seams": sudden_changes,
    "gap": lambda: encode(pcm16(np.insert(music(3000), 1234, np.zeros(1500))), 44100),
    "atoms": lambda: encode(pcm16(np.sin(np.arange(20000) / 7) / 2), 44100),
    "surround": with_metadata,
    "large-levels": lambda: encode(
        music(700, 2), 96000, Settings(snr_db=120), sample_format="int32"
    ),
    "spmp-cosine": lambda: exact("cosine", "spmp", "int24", redundancy=3),
    "mp-sine": lambda: exact("sine", "mp", "float32", redundancy=16),
    "mp-basis": lambda: exact("cosine-sine", "mp", "int16", redundancy=1),
    "unquantized-fourier": lambda: exact("fourier", "spmp", "float64", unquantized=True),
    "unquantized-auto": lambda: encode(
        pcm16(music(3000)), 44100, Settings(unquantized=True, snr_db=20)
    ),
}

if __name__ == "__main__":
    for name, recipe in RECIPES.items():
        path = FOLDER / f"{name}.spmp"
        if not path.exists():
            path.write_bytes(recipe())
            decode_file(path, path.with_suffix(".wav"))
