"""What a finished job tells its caller."""

from dataclasses import dataclass
from typing import Any

from spmp_cli.audio.source import Shape


@dataclass(frozen=True, kw_only=True)
class Summary:
    """`bytes` is the `.spmp` file's size, and `pcm_bytes` that of the samples read or written.

    `atoms`, `holds`, `in_brief` and `audible_hz` are known after encoding. `peak_error`,
    `lost_octaves` and `min_moment_snr_db` are known after verifying against an original, and
    `snr_db` and `highest_hz` after either.
    An exact copy has an infinite SNR. `guarantee` is what a verified file
    promises, in words.
    """

    frames: int
    channels: int
    sample_rate: int
    bytes: int
    pcm_bytes: int
    atoms: int | None = None
    snr_db: float | None = None
    holds: str | None = None
    warnings: tuple[str, ...] = ()
    sample_format: str | None = None
    orthogonal_atoms: int | None = None
    residual_bytes: int | None = None
    in_brief: str | None = None
    highest_hz: float | None = None  # up to which the sound is typically kept
    audible_hz: float | None = None  # up to which the original typically reaches
    peak_error: float | None = None
    lost_octaves: tuple[tuple[float, float], ...] | None = None
    min_moment_snr_db: float | None = None
    guarantee: str | None = None
    copy_is: str | None = None  # "the same file" or "the same samples", if it is exact
    source_bytes: int | None = None  # the size of the file that was encoded

    @property
    def seconds(self) -> float:
        return self.frames / self.sample_rate

    @property
    def sparsity_ratio(self) -> float | None:
        return self.frames * self.channels / self.atoms if self.atoms else None


def summary_of(shape: Shape, size: int, warnings: list[str], **more: Any) -> Summary:
    """For audio of this shape, and a `.spmp` file of this size."""
    facts = {**shape._asdict(), **more}
    return Summary(bytes=size, pcm_bytes=shape.pcm_bytes, warnings=tuple(warnings), **facts)
