"""What a finished job tells its caller."""

from dataclasses import dataclass


@dataclass(frozen=True, kw_only=True)
class Summary:
    """`bytes` is the `.spmp` file's size, and `pcm_bytes` that of the samples read or written.

    `atoms`, `snr_db` and `holds` are known only after encoding. An exact copy has an infinite SNR.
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

    @property
    def seconds(self) -> float:
        return self.frames / self.sample_rate

    @property
    def sparsity_ratio(self) -> float | None:
        return self.frames * self.channels / self.atoms if self.atoms else None
