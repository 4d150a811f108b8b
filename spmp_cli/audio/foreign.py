"""Everything that goes through libsndfile: reading other formats, and writing FLAC and AIFF."""

import contextlib
import io
import os
import re
import struct
from collections.abc import Iterable, Iterator
from typing import IO

import numpy as np
import soundfile

from spmp_cli.arrays import Floats
from spmp_cli.audio.comments import foreign_metadata
from spmp_cli.audio.files import copy_stream, scratch_file
from spmp_cli.audio.metadata import Metadata, tag_text
from spmp_cli.audio.samples import rounded, to_bytes
from spmp_cli.audio.source import Source, check_shape
from spmp_cli.audio.writer import Shape
from spmp_cli.errors import AudioError, OutputError

READ_SAMPLES = 1 << 17
MAX_AIFF_HEADER = 1 << 18
UNRECOGNISED_FORMAT = 1
# An MP3 with no length in its header has an estimated one, which may be this much too long.
MP3_LENGTH_DOUBT = 1.1
UNKNOWN_FRAMES = 1 << 62
# Subtypes that are not listed decode to 16 bits.
SAMPLE_FORMATS = {
    "uint8": ("PCM_S8", "PCM_U8", "DPCM_8"),
    "int24": ("PCM_24", "ALAC_20", "ALAC_24", "DWVW_24"),
    "int32": ("PCM_32", "ALAC_32"),
    "float32": ("FLOAT", "VORBIS", "OPUS", "MPEG_LAYER_I", "MPEG_LAYER_II", "MPEG_LAYER_III"),
    "float64": ("DOUBLE",),
}
# libsndfile's numbers for its text tags.
TAG_IDS = {
    "title": 1, "copyright": 2, "software": 3, "artist": 4, "comment": 5, "date": 6, "album": 7,
    "license": 8, "tracknumber": 9, "genre": 16,
}  # fmt: skip


class _Forward(soundfile.SoundFile):  # type: ignore[misc]
    """soundfile seeks after each read, which fails at the end of a FLAC with no total length."""

    def seekable(self) -> bool:
        return False

    def tag(self, name: str) -> str:
        """The attributes of `SoundFile` would garble text that is not UTF-8."""
        text = soundfile._snd.sf_get_string(self._file, TAG_IDS[name])
        return tag_text(soundfile._ffi.string(text)) if text else ""


@contextlib.contextmanager
def _descriptor(stream: IO[bytes]) -> Iterator[int]:
    """A descriptor at the stream's start. With a file object, soundfile would swallow Ctrl-C."""
    stream.seek(0)
    with contextlib.ExitStack() as stack:
        if isinstance(stream, io.BytesIO):
            copy = stack.enter_context(scratch_file())
            copy_stream(stream, copy)
            stream = copy
        stream.flush()
        os.lseek(stream.fileno(), 0, os.SEEK_SET)
        yield os.dup(stream.fileno())  # libsndfile closes it, even when it fails to open it


def decoded_source(stream: IO[bytes], scratch: IO[bytes], refusal: str | None = None) -> Source:
    """Decode `stream` into `scratch`. `refusal` is the message if it cannot be opened."""
    with _descriptor(stream) as descriptor:
        try:
            sound = _Forward(descriptor)
        except soundfile.LibsndfileError as error:
            # libsndfile's own words mislead here: a bad MP3 "does not exist".
            cause = "not an audio file, or in a format that libsndfile cannot read"
            if error.code != UNRECOGNISED_FORMAT:
                cause = "damaged, cut short or in an unsupported encoding"
            raise AudioError(refusal or cause) from None
        with sound:
            tags = {name: sound.tag(name) for name in TAG_IDS}
            source = _decode(sound, scratch)
    stream.seek(0, io.SEEK_END)  # libsndfile has moved the descriptor behind the stream's back
    source.metadata = foreign_metadata(stream, tags)
    return source


def _decode(sound: _Forward, scratch: IO[bytes]) -> Source:
    check_shape(sound.channels, sound.samplerate)
    matches = (name for name, subtypes in SAMPLE_FORMATS.items() if sound.subtype in subtypes)
    source = Source(scratch, 0, 0, sound.channels, sound.samplerate, next(matches, "int16"))
    buffer = np.empty((READ_SAMPLES // sound.channels, sound.channels))
    try:
        while len(block := sound.read(len(buffer), out=buffer)):
            samples = (
                block.T
                if "float" in source.sample_format
                else rounded(block.T, source.sample_format)
            )
            scratch.write(to_bytes(samples, source.sample_format))
            source.frames += len(block)
    except soundfile.LibsndfileError as error:
        seconds = source.frames / source.sample_rate
        cause = error.error_string.removeprefix("Error : ").rstrip(".")
        raise AudioError(f"damaged or cut short after {seconds:.1f} s ({cause})") from None
    # libsndfile shortens a cut file without a word, except in its log.
    claims = re.findall(
        r"(?m)^\s*(?:SSND|data|riff|Data Size)\s*: (\d+) \(should be (\d+)\)", sound.extra_info
    )
    short = (
        source.frames * (MP3_LENGTH_DOUBT if sound.format == "MP3" else 1)
        < sound.frames
        < UNKNOWN_FRAMES
    )
    unended = sound.format == "OGG" and "lacks an end-of-stream bit" in sound.extra_info
    if short or unended or any(int(claimed) > int(found) for claimed, found in claims):
        source.warnings.append(f"the file is cut short: it ends after {source.frames} frames")
    return source


def write_foreign(
    stream: IO[bytes], kind: str, shape: Shape, metadata: Metadata, chunks: Iterable[Floats]
) -> None:
    """Write rounded samples as FLAC or AIFF, with the text tags."""
    subtype = SAMPLE_FORMATS.get(shape.sample_format, ("PCM_16",))[0]
    size = shape.pcm_bytes
    if not soundfile.check_format(kind, subtype):
        raise OutputError(f"{kind} cannot hold {shape.sample_format} samples; decode to .wav")
    if size > (1 << 32) - (1 << 20) if kind == "AIFF" else shape.channels > 8 or not size:
        raise OutputError(
            f"{kind} cannot hold {shape.frames} frames of {shape.channels} channels; decode to .wav"
        )
    with scratch_file() as draft:
        try:
            _encode(draft, kind, subtype, shape, metadata, chunks)
            # The last block is written on closing, where libsndfile reports no error.
            with _descriptor(draft) as descriptor, soundfile.SoundFile(descriptor) as written:
                written.seek(max(shape.frames - 1, 0))
                whole = len(written.read(1)) >= min(shape.frames, 1)
        except (soundfile.LibsndfileError, AssertionError) as error:
            cause = getattr(error, "error_string", "").rstrip(".") or "the disk may be full"
            raise OutputError(f"cannot write {kind}: {cause}") from None
        if not whole:
            raise OutputError(f"cannot write {kind}: the disk may be full")
        if kind == "AIFF" and size % 2:
            _uncount_pad(draft, shape)
        os.lseek(draft.fileno(), 0, os.SEEK_SET)
        copy_stream(draft, stream)


def _uncount_pad(draft: IO[bytes], shape: Shape) -> None:
    """libsndfile counts an AIFF file's pad byte as audio, which adds a frame to 8-bit mono."""
    head = os.pread(draft.fileno(), MAX_AIFF_HEADER, 0)
    place = 12
    while place + 8 <= len(head):
        name, size = struct.unpack_from(">4sI", head, place)
        if name == b"COMM":
            os.pwrite(draft.fileno(), struct.pack(">I", shape.frames), place + 10)
        elif name == b"SSND":
            os.pwrite(draft.fileno(), struct.pack(">I", shape.pcm_bytes + 8), place + 4)
        place += 8 + size + size % 2


def _encode(
    target: IO[bytes],
    kind: str,
    subtype: str,
    shape: Shape,
    metadata: Metadata,
    chunks: Iterable[Floats],
) -> None:
    settings = shape.sample_rate, shape.channels, subtype
    with soundfile.SoundFile(os.dup(target.fileno()), "w", *settings, format=kind) as sound:
        for name, value in metadata.tags.items():
            if name in TAG_IDS:
                with contextlib.suppress(soundfile.LibsndfileError):  # AIFF has few tags
                    setattr(sound, name, value)
        for chunk in chunks:
            # libsndfile rounds floats down, so it is given whole numbers.
            exact = (
                chunk.T if "float" in shape.sample_format else (chunk.T * 2.0**31).astype(np.int32)
            )
            sound.write(np.ascontiguousarray(exact))
