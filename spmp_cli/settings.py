"""The encoder's settings and the format's limits. Free of numpy, so that `--help` is quick."""

import re
from dataclasses import dataclass
from numbers import Integral, Real
from typing import SupportsFloat

from spmp_cli.errors import AudioError, SettingsError
from spmp_cli.methods import METHODS, Method

# A name's position in each of these is its code in the file.
DICTIONARIES = ("cosine-sine", "cosine", "sine", "fourier")
ALLOCATIONS = ("block", "global")
TUNINGS = ("snr", "listening")

MIN_BLOCK_SIZE, MAX_BLOCK_SIZE = 16, 65536
MAX_REDUNDANCY = 16
MIN_SNR_DB, MAX_SNR_DB = 0.01, 120.0
# Unless it is stated, every moment's SNR may be this far under that of its block.
MOMENT_SLACK_DB = 10.0
MAX_CHANNELS = 256
MAX_SAMPLE_RATE = 50_000_000
MAX_FRAMES = 1 << 40
MAX_GROUP_SAMPLES = 1 << 24
MAX_METADATA_BYTES = 1 << 26


class _Usual(float):
    """The SNR when none is stated. `Settings` puts None in its place if there is another goal."""


DEFAULT_SNR_DB: float = _Usual(35.0)
# The block size when none is given, under a budget of atoms in each block.
BUDGET_BLOCK_SIZE = 2048
# The block sizes of the paper's study.
STUDY_BLOCK_SIZES = (512, 1024, 2048, 4096, 8192, 16384)


@dataclass(frozen=True, kw_only=True)
class Settings:
    """How to encode. The fields mirror the flags of `spmp encode`; None picks the default.

    `snr_db` reads as None where no SNR is a goal: under `max_error` or `max_atoms` alone.
    `max_error` is a number in the samples' own unit, or a level under full scale such as "-84dB".
    """

    snr_db: float | None = DEFAULT_SNR_DB
    method: str = "banded"
    dictionary: str = "cosine-sine"
    redundancy: int | None = None
    block_size: int | str | None = None
    tolerance: float = 1e-4
    unquantized: bool = False
    allocate: str | None = None
    bitrate_kbps: float | None = None
    floor_dbfs: float | None = None
    effort: int = 2
    band_snr_db: float | None = None
    tune: str = "snr"
    max_error: float | str | None = None
    max_atoms: int | None = None
    moment_snr_db: float | str | None = None

    def __post_init__(self) -> None:
        if self.snr_db is None or isinstance(self.snr_db, _Usual):
            alone = self.max_error is None and self.max_atoms is None
            object.__setattr__(self, "snr_db", DEFAULT_SNR_DB if alone else None)
        else:
            check_range("the SNR in dB", self.snr_db, MIN_SNR_DB, MAX_SNR_DB)
        _check_choice("method", self.method, tuple(METHODS))
        _check_choice("dictionary", self.dictionary, DICTIONARIES)
        check_range("the tolerance", self.tolerance, 1e-12, 1)
        check_range("the effort", self.effort, 1, 3, whole=True)
        if self.redundancy is not None:
            check_range("the redundancy", self.redundancy, 1, MAX_REDUNDANCY, whole=True)
        if self.block_size not in (None, "auto"):
            check_range(
                "the block size", self.block_size, MIN_BLOCK_SIZE, MAX_BLOCK_SIZE, whole=True
            )
        if self.allocate is not None:
            _check_choice("allocation", self.allocate, ALLOCATIONS)
        if self.bitrate_kbps is not None:
            check_range("the bitrate in kbit/s", self.bitrate_kbps, 0.001, 1_000_000)
        if self.floor_dbfs is not None:
            check_range("the floor in dBFS", self.floor_dbfs, -200, 0)
        if self.dictionary == "fourier" and not (self._method.stepwise or self._method.lapped):
            raise SettingsError(
                f"the {self.method} method moves single atoms, and fourier atoms come in pairs: "
                "use the method omp, spmp or mp"
            )
        _check_choice("tuning", self.tune, TUNINGS)
        if self.max_atoms is not None:
            check_range("the most atoms", self.max_atoms, 1, 1_000_000_000, whole=True)
            self._check_alone("a budget of atoms")
        if self.band_snr_db is not None:
            check_range("the band SNR in dB", self.band_snr_db, MIN_SNR_DB, MAX_SNR_DB)
        if (self.band_snr_db is not None or self.tune != "snr") and not self.for_bytes:
            raise SettingsError(
                "a band SNR and tuning for listening need a step for each band, which the paper's "
                "methods and unquantized atoms lack: use the method banded or mdct"
            )
        if self._method.lapped:
            if self.dictionary != Settings.dictionary:
                raise needs_a_pursuit("a dictionary")
            if self.redundancy is not None:
                raise needs_a_pursuit("a redundancy")
            if self.unquantized:
                raise needs_a_pursuit("unquantized atoms")
            if self.max_atoms is not None:
                raise needs_a_pursuit("a budget of atoms")
        if isinstance(self.max_error, str):
            object.__setattr__(self, "max_error", f"{_level_db(self.max_error)!r}dB")
        elif self.max_error is not None:
            check_range("the largest error", self.max_error, 0, 1e38)
        if self.max_error is not None:
            self._check_alone("a bound on the error", unquantized=False, max_atoms=None)
            if not self.aims_at_snr:
                self._check_alone("a bound without an SNR", allocate=None, floor_dbfs=None)
        if self.moment_snr_db not in (None, "off"):
            self._check_moments()

    def _check_moments(self) -> None:
        if isinstance(self.moment_snr_db, str):
            raise SettingsError(
                f"the moment SNR must be a number or off, not {self.moment_snr_db!r}"
            )
        check_range("the moment SNR in dB", self.moment_snr_db, -MAX_SNR_DB, MAX_SNR_DB)
        if self.max_atoms is not None:
            raise SettingsError("a budget of atoms promises no SNR, so it excludes --moment-snr")
        if not self.aims_at_snr:
            raise SettingsError("a bound alone promises no SNR: add --snr to use --moment-snr")
        if self.tune == "listening" and self.bitrate_kbps and self.chosen_allocation == "global":
            raise SettingsError(
                "listening at a bitrate promises no SNR: add --allocate block to use --moment-snr"
            )

    def _check_alone(self, goal: str, **defaults: object) -> None:
        for name, default in {
            "bitrate_kbps": None,
            "band_snr_db": None,
            "tune": "snr",
            **defaults,
        }.items():
            if getattr(self, name) != default:
                flag = name.removesuffix("_db").removesuffix("_dbfs").removesuffix("_kbps")
                raise SettingsError(f"{goal} excludes --{flag.replace('_', '-')} ({name})")

    @property
    def _method(self) -> Method:
        return METHODS[self.method]

    @property
    def aims_at_snr(self) -> bool:
        """Whether `snr_db` is a goal: it was stated, or there is no other."""
        return self.snr_db is not None

    @property
    def for_bytes(self) -> bool:
        """Whether atoms are chosen by their cost in bits, not by their number."""
        return bool(self._method.fitter) and not (self.unquantized or self.max_atoms)

    @property
    def chosen_redundancy(self) -> int:
        return int(self.redundancy or (self._method.redundancy if self.for_bytes else 4))

    @property
    def fixed_block_size(self) -> int | None:
        """The size of every block, or None if sizes follow the recording."""
        if self.block_size is None:
            per_block = self.max_atoms and self.chosen_allocation == "block"
            return self._method.block_size or (BUDGET_BLOCK_SIZE if per_block else None)
        return None if self.block_size == "auto" else int(self.block_size)

    @property
    def chosen_allocation(self) -> str:
        bound_alone = self.max_error is not None and not self.aims_at_snr
        return self.allocate or ("global" if self.bitrate_kbps or bound_alone else "block")


def bound_in(settings: Settings, step: float) -> float | None:
    """`max_error` in whole steps of this size, or in full scale for floats, whose step is 0."""
    if not isinstance(settings.max_error, str):
        return settings.max_error
    bound: float = 10 ** (_level_db(settings.max_error) / 20)
    return bound // step if step else bound


def _level_db(text: str) -> float:
    if not (found := re.fullmatch(r"(?i)\s*([-+]?[\d.]+(?:e[-+]?\d+)?)\s*dB(?:FS)?\s*", text)):
        raise SettingsError(
            f"the largest error must be a number, or a level as -84dB, not {text!r}"
        )
    try:
        level = float(found[1])
    except ValueError:
        raise SettingsError(f"the largest error's level is no number: {text!r}") from None
    check_range("the largest error in dB", level, -400, 0)
    return level


def needs_a_pursuit(wish: str) -> SettingsError:
    return SettingsError(
        f"the mdct method quantises one fixed basis and runs no pursuit: for {wish}, "
        "use the method banded, omp, spmp or mp"
    )


def check_range(name: str, value: object, low: float, high: float, whole: bool = False) -> None:
    """Raise `SettingsError` unless `value` is a number from `low` to `high`."""
    number = isinstance(value, Integral if whole else Real) and not isinstance(value, bool)
    if not number or not low <= value <= high:  # type: ignore[operator]
        kind = "a whole number" if whole else "a number"
        raise SettingsError(f"{name} must be {kind} from {low:.10g} to {high:.10g}, not {value!r}")


def whole_rate(sample_rate: object) -> int:
    """Any number with a whole value will do, such as 30000.0."""
    if not isinstance(sample_rate, SupportsFloat) or isinstance(sample_rate, bool):
        raise TypeError(f"the sample rate must be a number, not {type(sample_rate).__name__}")
    if not float(sample_rate).is_integer():
        raise AudioError(f"the sample rate must be a whole number, not {sample_rate}")
    return int(float(sample_rate))


def _check_choice(name: str, value: str, choices: tuple[str, ...]) -> None:
    if value not in choices:
        raise SettingsError(f"the {name} must be one of {', '.join(choices)}, not {value!r}")


def settings_or_default(settings: object) -> Settings:
    if settings is None:
        return Settings()
    if not isinstance(settings, Settings):
        raise TypeError(
            f"settings must be a Settings, such as Settings(snr_db=30), "
            f"not {type(settings).__name__}"
        )
    return settings
