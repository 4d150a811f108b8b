"""Whether an existing `.spmp` file is still what its source and the settings would give."""

import os

from spmp_cli.api.encoding import PROMISED_SHARE
from spmp_cli.audio.reader import open_source
from spmp_cli.codec.decode.decoder import Decoder
from spmp_cli.codec.decode.verification import measured
from spmp_cli.codec.encode.plan import plan_for
from spmp_cli.codec.encode.rate.bitrate import allowed_bytes
from spmp_cli.errors import FILE_ERRORS, cause_of
from spmp_cli.parallel.workers import Workers
from spmp_cli.settings import Settings


def why_outdated(source: str, target: str, settings: Settings, keep_metadata: bool) -> str | None:
    """A warning for a `target` that is skipped, or None if it is up to date."""
    try:
        with open(target, "rb") as stream:
            decoder, reasons = Decoder(stream), []
            if not _is_untouched(source, target) and not _is_of(decoder, source, keep_metadata):
                reasons.append("was encoded from another source: this one has changed")
    except FILE_ERRORS as error:
        return f"{target} is skipped, but cannot be checked: {cause_of(error)}"
    if changes := _other_settings(decoder, settings):
        reasons.append(f"has other settings: {'; '.join(changes)}")
    return f"{target} is skipped, but {', and '.join(reasons)}" if reasons else None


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
    ignored = {"group_frames", "version", "shaped", "metadata"}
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
