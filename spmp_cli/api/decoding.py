"""`.spmp` files to audio files, and checks of them."""

import os
from collections.abc import Iterator
from dataclasses import replace

from spmp_cli.api.summary import Summary
from spmp_cli.arrays import Floats
from spmp_cli.audio.files import File, open_coded, scratch_folder
from spmp_cli.audio.kinds import TABLE_EXTENSIONS, extension_of
from spmp_cli.audio.metadata.model import Metadata
from spmp_cli.audio.metadata.timeline import excerpt_metadata
from spmp_cli.audio.outputs import OutputExists, Stamp, check_output, check_room, open_output
from spmp_cli.audio.source import Shape
from spmp_cli.audio.writer import audio_kind, write_audio
from spmp_cli.codec.decode.decoder import Decoder
from spmp_cli.errors import FormatError, OutputError
from spmp_cli.parallel.progress import Progress
from spmp_cli.parallel.workers import Workers
from spmp_cli.text import not_kept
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
    preserve: bool = True,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> Summary:
    """Decode to WAV, or to FLAC or AIFF by the extension. `start` and `end` are in seconds.

    A path that ends in .csv, .tsv, .txt or .npz is an atom table, which is synthesised.
    With `salvage`, damaged stretches become silence and are named in the warnings.
    With `preserve`, a path takes the permissions and the modification time of a `source` path.
    """
    kind = audio_kind(target)
    if (
        isinstance(source, str | os.PathLike)
        and extension_of(os.fsdecode(source)) in TABLE_EXTENSIONS
    ):
        from spmp_cli.api.resynthesis import decode_table, is_table

        if is_table(source):
            check_decoded_output(target, overwrite, source)
            return decode_table(source, target, start, end, overwrite, preserve)
    with open_coded(source) as stream, Workers(jobs, progress) as workers:
        decoder = Decoder(stream, salvage)
        check_decoded_output(target, overwrite, source)
        header, lost = decoder.header, list[str]()
        first, stop = frame_range(start, end, header.frames, header.sample_rate)
        shape = header.shape._replace(frames=stop - first)
        metadata = decoder.records.metadata if keep_metadata else Metadata()
        if shape.frames < header.frames:
            metadata, lost = excerpt_metadata(metadata, header.shape, first, stop)
        samples = decoder.samples(workers, first, stop)

        def runs() -> Iterator[Floats]:
            for run in samples:
                yield run
                workers.gauge.add(run.shape[1] / shape.frames)

        stamp = Stamp.of(source) if preserve else None
        with open_output(target, overwrite, [source], stamp) as output:
            # FLAC's size is unknown, but salvage may fill any length with silence, for hours.
            if kind != "FLAC" or salvage:
                check_room(target, shape.pcm_bytes)
            if kind == "FLAC" and salvage:
                check_room(os.path.join(scratch_folder(), "draft.flac"), shape.pcm_bytes)
            lost += write_audio(output, kind, shape, metadata, runs())
    return _summary(decoder, shape, [*decoder.problems, *not_kept(lost)])


def check_decoded_output(target: File, overwrite: bool, source: File) -> None:
    try:
        check_output(target, overwrite, [source])
    except OutputExists:
        raise OutputError(
            f"{target} exists, and may be the original; choose another output with -o, "
            "or overwrite it with -f"
        ) from None


def verify_file(
    source: File,
    *,
    original: File | None = None,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> Summary:
    """Decode the whole file without writing, and raise `FormatError` if any of it is damaged.

    With `original`, also raise `SpmpError` unless the audio keeps its guarantee against that.
    """
    from spmp_cli.codec.decode.verification import check_guarantee
    from spmp_cli.report.information import info_of
    from spmp_cli.report.statistics import opened
    from spmp_cli.report.wording import guarantee_of

    with opened(source, original) as (decoder, audio), Workers(jobs, progress) as workers:
        measurement = check_guarantee(decoder, audio, workers, by_octave=True) if audio else None
        guarantee = guarantee_of(info_of(decoder.container))
        if not audio:
            for run in decoder.samples(workers):
                workers.gauge.add(run.shape[1] / decoder.header.frames)
    if decoder.problems:
        raise FormatError(f"{decoder.problems[0]}: it decodes, and seeks more slowly")
    warnings = [f"the original: {warning}" for warning in (audio.warnings if audio else [])]
    summary = replace(_summary(decoder, decoder.header.shape, warnings), guarantee=guarantee)
    if measurement is None:
        return summary
    return replace(
        summary,
        snr_db=measurement.snr_db,
        peak_error=measurement.peak_error,
        lost_octaves=measurement.lost_octaves,
        min_moment_snr_db=(worst := measurement.moments.worst) and worst[0],
    )


def _summary(decoder: Decoder, shape: Shape, warnings: list[str]) -> Summary:
    return Summary(
        frames=shape.frames,
        channels=shape.channels,
        sample_rate=shape.sample_rate,
        sample_format=shape.sample_format,
        bytes=decoder.container.size,
        pcm_bytes=shape.pcm_bytes,
        warnings=tuple(warnings),
    )
