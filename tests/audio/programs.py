"""Files from real encoders, and what spmp makes of them."""

import io
import re
import shlex
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest

from spmp_cli import Settings, decode_file, encode_file
from spmp_cli.audio.reader import open_source

PROGRAMS = r"(ffmpeg|ffprobe|lame|flac|metaflac|ogg[a-z]+|opus[a-z]+|wavpack|wv[a-z]+|soxi?|faad)"
FFMPEG = "ffmpeg -nostdin -v error -y"
PNG = b"\x89PNG\r\n\x1a\n" + bytes.fromhex(
    "0000000d49484452000000010000000108000000003a7e9b550000000a49444154789c636000000002000148afa471"
    "0000000049454e44ae426082"
)


def tones(*hertz, seconds=1.0, rate=44100):
    """One tone in each channel."""
    return 0.3 * np.sin(2 * np.pi * np.outer(np.arange(int(seconds * rate)) / rate, hertz))


def pitches(samples, rate):
    return np.rint(
        np.abs(np.fft.rfft(samples, axis=0)).argmax(axis=0) * rate / len(samples)
    ).tolist()


def need(*programs):
    if absent := [name for name in programs if not shutil.which(name)]:
        pytest.skip(f"needs {', '.join(absent)}")


def shell(command):
    """Skips the test if the command starts a program that is absent."""
    need("bash", *re.findall(rf"(?:^|[;|&(`]|\bdo)\s*{PROGRAMS}\s", command, re.MULTILINE))
    result = subprocess.run(["bash", "-o", "pipefail", "-c", command], capture_output=True)
    assert result.returncode == 0, f"{shlex.quote(command)}: {result.stderr.decode()}"
    return result.stdout


def read(file):
    """The samples and the source."""
    with open_source(io.BytesIO(file) if isinstance(file, bytes) else file) as source:
        return source.read(0, source.frames).T, source


def through(source, target, **options):
    """Encode, decode and read again. Also gives the warnings of both steps."""
    first = encode_file(source, "through.spmp", Settings(method="mdct"), overwrite=True)
    second = decode_file("through.spmp", target, overwrite=True, **options)
    samples, restored = read(Path(target))
    assert restored.warnings == []
    return samples, restored, [*first.warnings, *second.warnings]
