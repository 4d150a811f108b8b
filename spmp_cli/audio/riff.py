"""Finds the audio and the metadata in a WAV file, whatever its size fields claim.

libsndfile trusts those fields, so it silently loses audio from streamed, stale and cut files.
"""

import io
import struct
from dataclasses import dataclass, field
from typing import IO

from spmp_cli.audio.metadata import (
    ID3V1_BYTES,
    Chunk,
    Metadata,
    id3v1_tags,
    id3v2_size,
    tag_chunks,
)
from spmp_cli.errors import AudioError
from spmp_cli.settings import MAX_METADATA_BYTES

UNKNOWN_SIZE = 0xFFFFFFFF
# Padding, and facts about the exact samples, which a lossy copy would make false.
DROPPED = {b"JUNK", b"junk", b"PAD ", b"FLLR", b"filr", b"PEAK", b"levl", b"MD5 "}
# Ids that are believed even if their size is not, and that may end a stream of unknown length.
FAMILIAR = (b"LIST", b"id3 ", b"ID3 ", b"cue ", b"smpl", b"bext", b"iXML", b"fmt ", b"data")
TAIL_BYTES = 1 << 16
MAX_BROKEN_CHUNK = 1024
MAX_CHUNKS = 10_000
MAX_FORMAT_BYTES = 1 << 16


@dataclass
class Wave:
    """Where a WAV file's audio lies, and what else the file holds."""

    format: bytes = b""
    data_offset: int = 0
    data_size: int = 0
    fact_frames: int | None = None
    chunks: list[Chunk] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def parse_wave(stream: IO[bytes], keep_metadata: bool = True) -> Wave | None:
    """None if the stream is not a little-endian WAV file."""
    return _Walker(stream, keep_metadata).walk()


def _is_placeholder(size: int) -> bool:
    """Programs that write to a pipe give about 2 or 4 GiB, rounded to whole frames."""
    return 0x7FFE0000 <= size <= 0x80000000 or 0xFFFE0000 <= size <= UNKNOWN_SIZE


class _Walker:
    def __init__(self, stream: IO[bytes], keep_metadata: bool) -> None:
        self.stream, self.keep_metadata = stream, keep_metadata
        self.end = stream.seek(0, io.SEEK_END)
        self.wave = Wave()
        self.riff_size = self.riff_end = self.kept_bytes = 0
        self.long_data_size: int | None = None

    def read(self, offset: int, size: int) -> bytes:
        self.stream.seek(min(offset, self.end))
        return self.stream.read(max(0, min(size, self.end - offset)))

    def walk(self) -> Wave | None:
        start = 0
        outer_tags: list[tuple[int, int]] = []
        while len(outer_tags) < 8 and (size := id3v2_size(self.read(start, 10))):
            outer_tags.append((start, size))
            start += size
            padding = self.read(start, TAIL_BYTES)
            start += len(padding) - len(padding.lstrip(b"\0"))
        head = self.read(start, 12)
        if head[:4] not in (b"RIFF", b"RF64", b"BW64") or not b"WAVE".startswith(head[8:]):
            return None
        self.riff_size = int.from_bytes(head[4:8], "little")
        self.riff_end = start + 8 + self.riff_size
        last_tag = self.read(max(self.end - ID3V1_BYTES, 0), ID3V1_BYTES)
        appended = last_tag[:3] == b"TAG" and self.riff_end != self.end
        self.end -= ID3V1_BYTES * appended
        self.walk_chunks(start + 12)
        if not self.wave.format or not self.wave.data_offset:
            missing = "data" if self.wave.format else "fmt"
            raise AudioError(f"truncated header: the WAV file has no whole {missing} chunk")
        for offset, size in outer_tags:
            self.keep(b"id3 ", offset, size)
        if appended and self.keep_metadata and not Metadata(tuple(self.wave.chunks)).tags:
            self.wave.chunks += tag_chunks(id3v1_tags(last_tag))
        return self.wave

    def chunk_at(self, offset: int) -> tuple[bytes, int] | None:
        head = self.read(offset, 8)
        if len(head) < 8 or not all(32 <= letter < 127 for letter in head[:4]):
            return None
        name, size = struct.unpack("<4sI", head)
        return (name, size) if name in FAMILIAR or offset + 8 + size <= self.end else None

    def walk_chunks(self, offset: int) -> None:
        for _ in range(MAX_CHUNKS):
            chunk = self.chunk_at(offset)
            if chunk is None:
                return self.finish_at(offset)
            name, size = chunk
            offset += 8
            if name == b"data" and not self.wave.data_offset:
                size = self.data_size(offset, size)
                self.wave.data_offset, self.wave.data_size = offset, size
            elif offset + size > self.end:
                return self.warn(
                    f"the file ends inside its {name.decode()} chunk, which is dropped"
                )
            else:
                self.take(name, offset, size)
            offset += size
            if size % 2 and self.lacks_pad(offset):
                self.warn(f"the odd-sized {name.decode()} chunk lacks its pad byte")
            elif size % 2:
                offset += 1
        raise AudioError(f"the WAV file has more than {MAX_CHUNKS} chunks")

    def lacks_pad(self, offset: int) -> bool:
        unpadded, padded = self.chunk_at(offset), self.chunk_at(offset + 1)
        return unpadded is not None and (padded is None or unpadded[0] in FAMILIAR)

    def finish_at(self, offset: int) -> None:
        """Deal with what follows the last chunk."""
        rest = self.read(offset, TAIL_BYTES)
        if size := id3v2_size(rest[:10]):
            self.keep(b"id3 ", offset, size)
        elif self.wave.data_offset and rest.strip(b"\0"):
            self.warn(f"{self.end - offset} bytes after the last chunk are ignored")
        elif not self.wave.data_offset and self.end >= min(self.riff_end, offset + TAIL_BYTES):
            missing = "data" if self.wave.format else "fmt"
            raise AudioError(f"damaged header: the WAV file has no {missing} chunk")

    def take(self, name: bytes, offset: int, size: int) -> None:
        if name == b"fmt ":
            self.wave.format = self.wave.format or self.read(offset, min(size, MAX_FORMAT_BYTES))
        elif name == b"fact":
            self.wave.fact_frames = int.from_bytes(self.read(offset, min(size, 4)), "little")
        elif name == b"ds64":
            if size >= 16:
                self.riff_end -= self.riff_size
                self.riff_size, self.long_data_size = struct.unpack("<QQ", self.read(offset, 16))
                self.riff_end += self.riff_size
        elif name in (b"data", b"RIFF"):
            self.warn(f"a second {name.decode()} chunk of {size} bytes is ignored")
        elif name not in DROPPED and (
            name != b"LIST" or self.read(offset, min(size, 4)).strip(b"\0")
        ):
            self.keep(name, offset, size)

    def keep(self, name: bytes, offset: int, size: int) -> None:
        if not self.keep_metadata:
            return
        self.kept_bytes += size + 16
        if self.kept_bytes > MAX_METADATA_BYTES - 1024:
            raise AudioError(
                f"its metadata is over the limit of {MAX_METADATA_BYTES >> 20} MiB; "
                "use --no-metadata"
            )
        self.wave.chunks.append((name, self.read(offset, size)))

    def data_size(self, offset: int, declared: int) -> int:
        """The bytes of audio that really follow `offset`."""
        if declared == UNKNOWN_SIZE and self.long_data_size is not None:
            declared = self.long_data_size
        streamed = (
            _is_placeholder(declared)
            or declared >= (1 << 63) - 1
            or (declared == 0 and self.riff_size in (0, UNKNOWN_SIZE))
        )
        stop = offset + declared
        if stop <= self.end and self.audio_ends_at(stop, declared, streamed):
            return declared
        size = self.trailing_chunks(offset) - offset
        if not streamed and stop > self.end:
            self.warn(f"the file is cut short: it has {size} of {declared} bytes of audio")
        elif not streamed and size > declared:
            self.warn(
                f"the header counts {declared} bytes of audio, but {size} follow; all are used"
            )
        return size

    def audio_ends_at(self, stop: int, declared: int, streamed: bool) -> bool:
        pad = declared % 2
        if stop + pad >= self.end or self.chunk_at(stop) or self.chunk_at(stop + pad):
            return True
        rest = self.read(stop + pad, TAIL_BYTES)
        if id3v2_size(rest[:10]) or rest.startswith(b"APETAGEX"):
            return True
        if streamed or not declared:
            return False
        # A little that is blank or too short for a chunk is not audio, nor is a broken chunk.
        if len(rest) < 8 or (len(rest) < TAIL_BYTES and not rest.strip(b"\0")):
            return True
        return self.riff_end > stop + pad and len(rest) < MAX_BROKEN_CHUNK

    def trailing_chunks(self, data_offset: int) -> int:
        """Where a chain of familiar chunks that ends the file begins, or the file's end."""
        base = max(data_offset, self.end - TAIL_BYTES)
        tail = self.read(base, TAIL_BYTES)
        starts = {len(tail), len(tail) + 1}
        for place in sorted((p for name in FAMILIAR for p in _find_all(tail, name)), reverse=True):
            stop = place + 8 + int.from_bytes(tail[place + 4 : place + 8], "little")
            if stop in starts or stop + (stop - place) % 2 in starts:
                starts.add(place)
        return base + min(starts)

    def warn(self, message: str) -> None:
        if message not in self.wave.warnings:
            self.wave.warnings.append(message)


def _find_all(data: bytes, name: bytes) -> list[int]:
    places, place = [], -1
    while (place := data.find(name, place + 1)) >= 0:
        places.append(place)
    return places
