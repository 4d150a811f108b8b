"""What a `.spmp` file says of itself."""

from dataclasses import dataclass, fields
from typing import Any

from spmp_cli.audio.files import Coded, open_coded
from spmp_cli.bitstream.container import ContainerReader
from spmp_cli.codec.records import Records, from_records


@dataclass(frozen=True, kw_only=True)
class Info:
    """The fields are the keys of `spmp info --json`; docs/commands.md explains each."""

    format_version: int
    sample_rate: int
    channels: int
    frames: int
    seconds: float
    sample_format: str
    bytes: int
    method: str
    target_snr_db: float
    allocate: str
    floor_dbfs: float | None
    tags: dict[str, str]
    band_snr_db: float | None = None
    tune: str = "snr"
    block_size: int | None = None
    redundancy: int = 1
    max_error: float | None = None
    max_atoms: int | None = None
    moment_snr_db: float | None = None
    copy_is: str | None = None
    audio_md5: str | None = None
    file_sha256: str | None = None

    @property
    def samplerate(self) -> int:
        """soundfile's name for `sample_rate`."""
        return self.sample_rate

    @property
    def duration(self) -> float:
        """soundfile's name for `seconds`."""
        return self.seconds

    def to_dict(self) -> dict[str, Any]:
        return as_dict(self)


def as_dict(record: Any) -> dict[str, Any]:
    """A dataclass's fields. Unlike `dataclasses.asdict`, it copies none of them."""
    return {field.name: getattr(record, field.name) for field in fields(record)}


def info(source: Coded) -> Info:
    """What the header and the metadata say. The coded audio is neither read nor checked."""
    with open_coded(source) as stream:
        container = ContainerReader(stream)
        return info_of(container, from_records(container.records()))


def info_of(container: ContainerReader, records: Records) -> Info:
    """Most of its fields are the header's or the records', under the same name."""
    header, names = container.header, {field.name for field in fields(Info)}
    facts: dict[str, Any] = header._asdict() | records._asdict() | {
        "format_version": header.version,
        "seconds": header.frames / header.sample_rate,
        "bytes": container.size,
        "tags": records.metadata.tags,
        "copy_is": records.copy_is,
        "audio_md5": records.audio_md5 and records.audio_md5.hex(),
        "file_sha256": records.file_sha256 and records.file_sha256.hex(),
    }  # fmt: skip
    return Info(**{name: facts[name] for name in names})
