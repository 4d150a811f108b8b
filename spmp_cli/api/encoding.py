"""Audio files to `.spmp` files."""

import contextlib
from typing import IO

from spmp_cli.api.summary import Summary
from spmp_cli.audio.files import File, check_output, copy_stream, open_output, scratch_file
from spmp_cli.audio.reader import open_source
from spmp_cli.audio.source import Source
from spmp_cli.codec.bitrate import allowed_bytes, encode_to_size
from spmp_cli.codec.encoder import encode_stream
from spmp_cli.codec.records import to_records
from spmp_cli.parallel import Progress, Tracker, Workers
from spmp_cli.settings import Settings

PROMISED_SHARE = 0.97


def encode_file(
    source: File,
    target: File,
    settings: Settings | None = None,
    *,
    overwrite: bool = False,
    keep_metadata: bool = True,
    verify: bool = False,
    jobs: int | None = None,
    progress: Progress | None = None,
) -> Summary:
    """Encode an audio file or stream. A `target` path gets a whole file or none.

    With `verify`, the bytes are decoded and held to the guarantee before they are handed over.
    """
    check_output(target, overwrite, [source])
    with contextlib.ExitStack() as stack:
        audio = stack.enter_context(open_source(source, keep_metadata))
        output = stack.enter_context(open_output(target, overwrite, [source]))
        readable = output.readable() and output.seekable() and not output.tell()
        draft = stack.enter_context(scratch_file()) if verify and not readable else output
        summary = encode_source(audio, draft, settings or Settings(), verify, jobs, progress)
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
    tracker = Tracker(progress)
    with Workers(jobs, tracker.repeat) as workers:
        encode = encode_stream if settings.bitrate_kbps is None else encode_to_size
        totals = encode(source, output, settings, records, workers, tracker.advance)
        if verify:
            from spmp_cli.codec.decoder import Decoder
            from spmp_cli.codec.measure import check_guarantee

            output.flush()
            check_guarantee(Decoder(output), source, workers)
    if settings.bitrate_kbps is not None:
        limit = allowed_bytes(source, settings.bitrate_kbps)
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
