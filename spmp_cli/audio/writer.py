"""Writes audio in the container that the output's name asks for."""

import os
from collections.abc import Iterable
from importlib import import_module
from typing import IO

from spmp_cli.arrays import Floats
from spmp_cli.audio.files import File
from spmp_cli.audio.metadata.model import Metadata
from spmp_cli.audio.source import Shape
from spmp_cli.errors import OutputError

KINDS = {".flac": "FLAC", ".aiff": "AIFF", ".aif": "AIFF", ".aifc": "AIFF"}
CONTAINERS = {"WAV": "wav.writing", "FLAC": "flac", "AIFF": "aiff"}
OPENING_BYTES = 4096
# WAV bytes under one of these names would mislead.
MISLEADING = {".mp3", ".ogg", ".oga", ".opus", ".m4a", ".aac", ".caf", ".w64", ".wv", ".spmp"}


def audio_kind(file: File) -> str:
    """WAV, FLAC or AIFF, by the extension."""
    extension = os.path.splitext(file)[1].lower() if isinstance(file, str | os.PathLike) else ""
    if extension in MISLEADING:
        raise OutputError(f"cannot write {extension} audio; name the output .wav, .flac or .aiff")
    return KINDS.get(extension, "WAV")


def write_audio(
    stream: IO[bytes], kind: str, shape: Shape, metadata: Metadata, runs: Iterable[Floats]
) -> list[str]:
    """Returns what the container could not keep.

    `runs` are rounded samples, each shaped (channels, frames), `shape.frames` in all.
    """
    container = import_module(f"{__package__}.containers.{CONTAINERS[kind]}")
    gathered = _GatheredOpening(stream)
    lost = container.write(gathered, shape, metadata, runs)
    gathered.release()
    return lost


class _GatheredOpening:
    """Holds a header back until audio follows it. sox knows a pipe's format by its first read."""

    def __init__(self, stream: IO[bytes]) -> None:
        self._stream = stream
        self._held: bytes | None = b""

    def write(self, data: bytes) -> None:
        if self._held is None:
            self._stream.write(data)
            return
        self._held += data
        if len(self._held) >= OPENING_BYTES:
            self.release()

    def release(self) -> None:
        if self._held:
            self._stream.write(self._held)
        self._held = None
