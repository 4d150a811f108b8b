"""`.spmp` files to audio files, and checks of them."""

from collections.abc import Iterator

from spmp_cli.api.summary import Summary
from spmp_cli.arrays import Floats
from spmp_cli.audio.files import File, check_output, check_room, open_output, open_seekable
from spmp_cli.audio.metadata import Metadata, excerpt_metadata
from spmp_cli.audio.writer import Shape, audio_kind, write_audio
from spmp_cli.codec.decoder import Decoder
from spmp_cli.parallel import Progress, Tracker, Workers
from spmp_cli.timespan import frame_range


def decode_file(
    source: File,
    target: File,
    *,
    start: float | None = None,
    end: float | None = None,
    salvage: bool = False,
    overwrite: bool = False,
    keep_metadata: bool = True,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> Summary:
    """Decode to WAV, or to FLAC or AIFF by the extension. `start` and `end` are in seconds.

    With `salvage`, damaged stretches become silence and are named in the warnings.
    """
    kind, tracker = audio_kind(target), Tracker(progress)
    with open_seekable(source) as stream, Workers(jobs, tracker.repeat) as workers:
        decoder = Decoder(stream, salvage)
        check_output(target, overwrite, [source])
        header, warnings = decoder.header, []
        first, stop = frame_range(start, end, header.frames, header.sample_rate)
        shape = Shape(header.sample_rate, header.channels, header.sample_format, stop - first)
        metadata = decoder.notes.metadata if keep_metadata else Metadata()
        if shape.frames < header.frames:
            metadata, dropped = excerpt_metadata(metadata, first)
            warnings += [f"an excerpt does not keep the {name} chunk" for name in dropped]
        samples = decoder.samples(workers, first, stop)

        def chunks() -> Iterator[Floats]:
            done = 0
            for chunk in samples:
                yield chunk
                done += chunk.shape[1]
                tracker.advance(done / shape.frames)

        with open_output(target, overwrite, [source]) as output:
            if kind != "FLAC":
                check_room(target, shape.pcm_bytes)
            write_audio(output, kind, shape, metadata, chunks())
    return _summary(decoder, shape, [*decoder.problems, *warnings])


def verify_file(
    source: File, *, jobs: int | None = None, progress: Progress | None = None
) -> Summary:
    """Decode the whole file without writing, and raise `FormatError` if any of it is damaged."""
    tracker = Tracker(progress)
    with open_seekable(source) as stream, Workers(jobs, tracker.repeat) as workers:
        decoder = Decoder(stream)
        header = decoder.header
        for piece in decoder.pieces(workers):
            tracker.advance((piece.frame.group + 1) / header.groups)
    shape = Shape(header.sample_rate, header.channels, header.sample_format, header.frames)
    return _summary(decoder, shape, [])


def _summary(decoder: Decoder, shape: Shape, warnings: list[str]) -> Summary:
    return Summary(
        frames=shape.frames,
        channels=shape.channels,
        sample_rate=shape.sample_rate,
        bytes=decoder.container.size,
        pcm_bytes=shape.pcm_bytes,
        warnings=tuple(warnings),
    )
