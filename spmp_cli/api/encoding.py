"""Audio files to `.spmp` files."""

import contextlib
from typing import IO

from spmp_cli.api.summary import Summary
from spmp_cli.audio.files import File, copy_stream, scratch_file
from spmp_cli.audio.outputs import Stamp, check_output, open_output
from spmp_cli.audio.reader import open_source
from spmp_cli.audio.source import Source
from spmp_cli.codec.encode.rate.bitrate import allowed_bytes, encode_to_size
from spmp_cli.codec.encode.stream import encode_stream, header_for
from spmp_cli.codec.records import from_records, to_records
from spmp_cli.errors import FILE_ERRORS, cause_of
from spmp_cli.parallel.progress import Progress
from spmp_cli.parallel.workers import Workers
from spmp_cli.settings import Settings, settings_or_default

PROMISED_SHARE = 0.97


def encode_file(
    source: File,
    target: File,
    settings: Settings | None = None,
    *,
    overwrite: bool = False,
    keep_metadata: bool = True,
    verify: bool = False,
    preserve: bool = True,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> Summary:
    """Encode an audio file or stream. A `target` path gets a whole file or none.

    With `verify`, the bytes are decoded and held to the guarantee before they are handed over.
    With `preserve`, a path takes the permissions and the modification time of a `source` path.
    """
    settings = settings_or_default(settings)
    check_output(target, overwrite, [source])
    with contextlib.ExitStack() as stack:
        audio = stack.enter_context(open_source(source, keep_metadata))
        stamp = Stamp.of(source) if preserve else None
        output = stack.enter_context(open_output(target, overwrite, [source], stamp))
        readable = output.readable() and output.seekable() and not output.tell()
        draft = stack.enter_context(scratch_file()) if verify and not readable else output
        summary = encode_source(audio, draft, settings, verify, jobs, progress)
        if draft is not output:
            draft.seek(0)
            copy_stream(draft, output)
    return summary


def encode_source(
    source: Source,
    output: IO[bytes],
    settings: Settings,
    verify: bool,
    jobs: int | None,
    progress: Progress | None,
) -> Summary:
    records, warnings = to_records(source.metadata, settings), list(source.warnings)
    with Workers(jobs, progress) as workers:
        encode = encode_stream if settings.bitrate_kbps is None else encode_to_size
        totals = encode(
            source, output, settings, records, workers, workers.gauge.part(0.9 if verify else 1)
        )
        if verify:
            from spmp_cli.codec.decode.decoder import Decoder
            from spmp_cli.codec.decode.verification import check_guarantee

            output.flush()
            check_guarantee(Decoder(output), source, workers)
    if settings.bitrate_kbps is not None:
        limit = allowed_bytes(source.shape, settings.bitrate_kbps)
        if totals.size < PROMISED_SHARE * limit:
            warnings.append(f"it takes only {totals.size} of the {limit} bytes of the bitrate")
    return Summary(
        frames=source.frames,
        channels=source.channels,
        sample_rate=source.sample_rate,
        bytes=totals.size,
        pcm_bytes=source.frames * source.frame_bytes,
        atoms=totals.atoms,
        snr_db=totals.snr_db,
        holds=totals.holds,
        warnings=tuple(warnings),
    )


def other_settings(path: str, settings: Settings) -> str | None:
    """A warning if the file at `path` was not written with these settings, as far as it tells."""
    from spmp_cli.codec.decode.decoder import Decoder

    try:
        with open(path, "rb") as stream:
            decoder = Decoder(stream)
    except FILE_ERRORS as error:
        return f"{path} is skipped, but cannot be read: {cause_of(error)}"
    header, records = decoder.header, decoder.records
    found = {**header._asdict(), **records._asdict()}
    wanted = {
        **header_for(header.shape, settings)._asdict(),
        **from_records(to_records(records.metadata, settings))._asdict(),
    }
    ignored = {"group_frames", "version", "shaped", "metadata"}
    if settings.bitrate_kbps is not None:
        limit, size = allowed_bytes(header.shape, settings.bitrate_kbps), decoder.container.size
        found["bitrate_kbps"] = round(settings.bitrate_kbps * size / max(limit, 1), 1)
        fits = PROMISED_SHARE * limit <= size <= limit
        wanted["bitrate_kbps"] = found["bitrate_kbps"] if fits else settings.bitrate_kbps
        ignored.add("target_snr_db")
    changes = [
        f"{name} {found[name]}, not {value}"
        for name, value in wanted.items()
        if name not in ignored and found[name] != value
    ]
    return f"{path} is skipped, but has other settings: {'; '.join(changes)}" if changes else None
