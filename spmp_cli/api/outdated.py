"""Whether an output that exists is still what its source and the settings would give."""

import contextlib
import os

from spmp_cli.api.cautions import PROMISED_SHARE
from spmp_cli.audio.envelope import sha256_of
from spmp_cli.audio.reader import open_source
from spmp_cli.audio.samples import resolution
from spmp_cli.bitstream.container import MAGIC
from spmp_cli.codec.decode.decoder import Decoder
from spmp_cli.codec.decode.verification import measured
from spmp_cli.codec.encode.bitrate import allowed_bytes
from spmp_cli.codec.encode.plan import plan_for
from spmp_cli.errors import FILE_ERRORS, OutputError, cause_of
from spmp_cli.parallel.workers import Workers
from spmp_cli.settings import Settings, bound_in
from spmp_cli.text import in_own_units
from spmp_cli.timespan import frame_range


def why_outdated(source: str, target: str, settings: Settings, keep_metadata: bool) -> str | None:
    """A warning for a `.spmp` file that is skipped, or None if it is up to date.

    It raises `OutputError` if the file is damaged, or lacks the bound that is asked for.
    """
    reasons = []
    with contextlib.ExitStack() as stack:
        try:
            decoder = Decoder(stack.enter_context(open(target, "rb")))
            decoder.check()
        except FILE_ERRORS as error:
            raise _unfit(target, cause_of(error).partition(";")[0]) from None
        _check_bound(decoder, target, settings)
        try:
            if not _is_untouched(source, target) and not _is_of(decoder, source, keep_metadata):
                reasons.append("was encoded from another source: this one has changed")
        except FILE_ERRORS as error:
            return f"{target} is skipped, but cannot be checked: {cause_of(error)}"
    if changes := _other_settings(decoder, settings):
        reasons.append(f"has other settings: {'; '.join(changes)}")
    return f"{target} is skipped, but {', and '.join(reasons)}" if reasons else None


def check_decoded(
    source: str, target: str, start: float | None, end: float | None, restore: bool
) -> None:
    """Raise `OutputError` unless an audio file that is skipped is all that is asked for."""
    with open(source, "rb") as stream:
        if stream.read(len(MAGIC)) != MAGIC:  # an atom table
            return
        header, wanted = (decoder := Decoder(stream)).header, decoder.records.file_sha256
    if restore:
        with open(target, "rb") as stream:
            if sha256_of(stream, os.path.getsize(target)) != wanted:
                raise _unfit(target, "it is not the same file")
        return
    first, stop = frame_range(start, end, header.frames, header.sample_rate)
    try:
        with open_source(target, keep_metadata=False) as audio:
            frames = audio.frames
    except FILE_ERRORS as error:
        raise _unfit(target, cause_of(error)) from None
    if frames < stop - first:
        raise _unfit(target, f"cut short: it has {frames} of {stop - first} frames")


def _unfit(target: str, cause: str) -> OutputError:
    return OutputError(f"{target} exists, but will not do ({cause}); remove it, or use -f")


def _check_bound(decoder: Decoder, target: str, settings: Settings) -> None:
    sample_format, found = decoder.header.sample_format, decoder.records.max_error
    wanted = bound_in(settings, resolution(sample_format))
    if wanted is not None and (found is None or found > wanted):
        looser = f"it does not keep every sample within {in_own_units(wanted, sample_format)}"
        raise _unfit(target, looser if wanted else "it is lossy, and an exact copy is asked for")


def _is_untouched(source: str, target: str) -> bool:
    """The target has the source's time, and is younger than any change to it, even a renaming."""
    own, coded = os.stat(source), os.stat(target)
    return own.st_mtime_ns == coded.st_mtime_ns and own.st_ctime_ns < coded.st_ctime_ns


def _is_of(decoder: Decoder, source: str, keep_metadata: bool) -> bool:
    with open_source(source, keep_metadata) as audio, Workers(None) as workers:
        if audio.shape != decoder.header.shape:
            return False
        if keep_metadata and audio.metadata.tags != decoder.records.metadata.tags:
            return False
        measurement = measured(decoder, audio, workers)
    return not measurement.miss and measurement.is_as_stored


def _other_settings(decoder: Decoder, settings: Settings) -> list[str]:
    """As far as the file tells."""
    header, records = decoder.header, decoder.records
    found = {**header._asdict(), **records._asdict()}
    plan = plan_for(settings, header.shape)
    wanted = {**plan.header._asdict(), **plan.records._asdict()}
    ignored = {"group_frames", "version", "shaped", "metadata", "audio_md5", "file_sha256"}
    if header.version < 4 and settings.moment_snr_db is None:  # it was judged by its own rule
        ignored.add("moment_snr_db")
    if settings.bitrate_kbps is not None:
        limit, size = allowed_bytes(header.shape, settings.bitrate_kbps), decoder.container.size
        found["bitrate_kbps"] = round(settings.bitrate_kbps * size / max(limit, 1), 1)
        fits = PROMISED_SHARE * limit <= size <= limit
        wanted["bitrate_kbps"] = found["bitrate_kbps"] if fits else settings.bitrate_kbps
        ignored.add("target_snr_db")
    return [
        f"{name} {found[name]}, not {value}"
        for name, value in wanted.items()
        if name not in ignored and found[name] != value
    ]
