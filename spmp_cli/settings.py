"""The encoder's settings, the checks on their values, and the format's limits.

This module does not import numpy, so that `spmp --help` is quick.
"""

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

# The shortest block that can be asked for, in frames.
MIN_BLOCK_SIZE = 16
# The longest block, in frames: 1.5 s at 44.1 kHz.
MAX_BLOCK_SIZE = 65536
# The most atoms that a dictionary may have for each sample of a block.
MAX_REDUNDANCY = 16
# The lowest target. A file stores its target in steps of 0.01 dB, and 0 there means none.
MIN_SNR_DB = 0.01
# The highest target, at which the error's RMS is a millionth of the signal's.
MAX_SNR_DB = 120.0
# By default, a moment's SNR may be this far under the target for blocks. Less slack protects quiet
# notes better, and costs bytes.
MOMENT_SLACK_DB = 10.0

# The limits below bound the memory and time that a file can ask of a decoder.
# The most channels in a recording.
MAX_CHANNELS = 256
# The highest sample rate in Hz, which leaves room for signals other than sound.
MAX_SAMPLE_RATE = 50_000_000
# The longest recording: 288 days at 44.1 kHz.
MAX_FRAMES = 1 << 40
# The most samples in a group, over all channels. A decoder holds a whole group in memory.
MAX_GROUP_SAMPLES = 1 << 24
# The most bytes of tags, pictures and other records in a file: 64 MiB.
MAX_METADATA_BYTES = 1 << 26


class _Usual(float):
    """The type of the default SNR, by which `Settings` tells it from a 35 that the caller gave.

    The default gives way to another goal, such as `max_error`. A given SNR is kept beside it.
    Pickled settings name this class, so it cannot be renamed.
    """


# The target when no goal is given. It is the paper's for melodic music.
DEFAULT_SNR_DB: float = _Usual(35.0)
# The default block size where `max_atoms` counts for each block, and so needs blocks of one size.
BUDGET_BLOCK_SIZE = 2048
# The default redundancy where the aim is the fewest atoms, and not the fewest bytes: the paper's.
PAPER_REDUNDANCY = 4
# The block sizes of the paper's study.
STUDY_BLOCK_SIZES = (512, 1024, 2048, 4096, 8192, 16384)
# The extensions that a plot's name may have.
FIGURE_FORMATS = (".png", ".svg", ".pdf")


@dataclass(frozen=True, kw_only=True)
class Settings:
    """What the encoder must keep or may spend, and how it searches for atoms.

    Every argument is a keyword, and mirrors a flag of `spmp encode`. Names such as "SPMP" may have
    capitals. Settings cannot be changed; `dataclasses.replace` makes a changed copy. Equal settings
    encode alike, also after `dataclasses.asdict`, JSON or pickle.

    Parameters
    ----------
    snr_db : float or None, default 35
        The SNR that each channel must reach in every block, from 0.01 to 120 dB. With `max_error`
        or `max_atoms` it is None, and no goal, unless you give it (see Notes).
    method : {"banded", "spmp", "mp", "omp", "oomp", "mdct"}, default "banded"
        How atoms are chosen. "banded" is the quick pursuit, which takes many atoms in each round.
        "spmp" and "mp" are the paper's Self Projected and plain Matching Pursuit. "omp" is exact
        Orthogonal Matching Pursuit, and "oomp" is Optimised OMP. "mdct" quantises a lapped cosine
        basis and runs no pursuit, so it refuses `dictionary`, `redundancy`, `unquantized` and
        `max_atoms`.
    dictionary : {"cosine-sine", "cosine", "sine", "fourier"}, default "cosine-sine"
        The family of sinusoids that the atoms come from. "banded" and "oomp" refuse "fourier".
    redundancy : int, optional
        The dictionary's atoms for each sample of a block (the paper's M / N), from 1, which is an
        orthonormal basis, to 16. The default is 4, or 2 where "banded" writes a quantised file
        without `max_atoms`.
    block_size : int or "auto", optional
        The frames in a block (the paper's N), from 16 to 65536. With "auto", the encoder chooses
        sizes that suit the recording. The default is "auto" for "banded" and "mdct", and 2048 for
        the other methods or where `max_atoms` counts for each block.
    tolerance : float, default 0.0001
        How exactly "spmp" projects, from 1e-12 to 1. A projection ends with a step that is under
        this share of the allowed error's norm. The other methods ignore it.
    unquantized : bool, default False
        Store float64 coefficients on disjoint blocks, each channel alone, to get the paper's atom
        counts. The SNR then holds before the decoder rounds its output to samples.
    allocate : {"block", "global"}, optional
        Whether `snr_db` and `max_atoms` hold for each block, or for the file as a whole. "global"
        gives a smaller file where the loudness varies, but a low SNR in quiet passages. The default
        is "block", or "global" with `bitrate_kbps` or with `max_error` alone.
    bitrate_kbps : float, optional
        A size to fill, from 0.001 to 1e6 kbit/s, which overrides `snr_db`. The file is at most this
        size and within 3% of it, or a warning says otherwise. The audio is encoded several times.
    floor_dbfs : float, optional
        An RMS level, from -200 to 0 dBFS. Error under it is accepted even where it misses the SNR,
        so that hiss is not coded.
    effort : {1, 2, 3}, default 2
        A higher effort takes longer, and usually gives a smaller file. At effort 1 an exact copy
        has no atoms, and is several times as fast.
    band_snr_db : float, optional
        An SNR that every octave must reach too, from 0.01 to 120 dB.
    tune : {"snr", "listening"}, default "snr"
        "listening" shapes the error to the ear, and still keeps `snr_db`. With `bitrate_kbps` it
        promises no SNR, unless `allocate` is "block".
    max_error : float or str, optional
        How far any decoded sample may be from the original. A number counts the steps of an integer
        format, or for floats has full scale at 1.0. A string is a level under full scale, such as
        "-84dB". 0 makes an exact copy, as `--lossless` does.
    max_atoms : int, optional
        A budget of atoms, from 1 to 1e9, for each channel of a block, or for the whole file if
        `allocate` is "global". With `snr_db` too, the pursuit stops at whichever it reaches first.
        The file promises no SNR.
    moment_snr_db : float or "off", optional
        The SNR of every moment (a run of 50 ms or less), from -120 to 120 dB, so that a loud note
        cannot hide a quiet one in its block. The default is 10 dB under `snr_db` where that holds
        for each block and the encoder chooses the block sizes. Otherwise, and with `bitrate_kbps`,
        it is "off".

    Raises
    ------
    SettingsError
        If a value is out of range, or two settings exclude each other (see Notes).

    Notes
    -----
    These settings do not go together:

    - `band_snr_db` and ``tune="listening"`` need the method "banded" or "mdct", quantised.
    - `max_error` and `max_atoms` exclude each other, and each excludes `bitrate_kbps`,
      `band_snr_db` and ``tune="listening"``.
    - `max_error` excludes `unquantized`, and `max_atoms` excludes `moment_snr_db`.
    - Beside `max_error`, the settings `allocate`, `floor_dbfs` and `moment_snr_db` need `snr_db`.

    Where an exact copy of integer audio is smaller than its atoms, "banded" and "mdct" may store
    that instead. So a quiet or very regular passage can have no atoms.

    The default that you read from ``Settings().snr_db`` does not count as given. So
    ``Settings(snr_db=Settings().snr_db, max_error=4)`` promises no SNR: write ``snr_db=35`` to get
    both promises.

    Examples
    --------
    >>> from spmp_cli import Settings
    >>> paper = Settings(method="SPMP", unquantized=True)
    >>> paper.snr_db, paper.fixed_block_size, paper.chosen_redundancy
    (35.0, 2048, 4)
    >>> Settings(max_error=4).aims_at_snr, Settings(max_error=4, snr_db=35).aims_at_snr
    (False, True)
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
        """Put the values in their standard form, and refuse any that are wrong or that clash."""
        for name in ("method", "dictionary", "allocate", "tune", "block_size", "moment_snr_db"):
            if isinstance(word := getattr(self, name), str):
                object.__setattr__(self, name, word.lower())
        if getattr(self.unquantized, "ndim", 0):
            raise SettingsError(f"{named('unquantized')} must be True or False, not an array")
        if self.snr_db is None or isinstance(self.snr_db, _Usual):
            has_other_goal = self.max_error is not None or self.max_atoms is not None
            object.__setattr__(self, "snr_db", None if has_other_goal else DEFAULT_SNR_DB)
        else:
            check_range(named("snr_db"), self.snr_db, MIN_SNR_DB, MAX_SNR_DB)
        self._check_values()
        self._check_fit_with_method()
        if self.max_error is not None:
            self._check_max_error()
        if not _is_unset_or("off", self.moment_snr_db):
            self._check_moments()

    def _check_values(self) -> None:
        """Check the settings that have only a range or a list of choices."""
        _check_choice("method", self.method, tuple(METHODS))
        if not isinstance(self.dictionary, str) and hasattr(self.dictionary, "shape"):
            raise SettingsError(
                f"{named('dictionary')} takes a name, one of {', '.join(DICTIONARIES)}, and not "
                "a matrix: the pursuits work only on these sinusoids, which they never store"
            )
        _check_choice("dictionary", self.dictionary, DICTIONARIES)
        check_range(named("tolerance"), self.tolerance, low=1e-12, high=1)
        check_range(named("effort"), self.effort, low=1, high=3, whole=True)
        if self.redundancy is not None:
            check_range(
                named("redundancy"), self.redundancy, low=1, high=MAX_REDUNDANCY, whole=True
            )
        if not _is_unset_or("auto", self.block_size):
            check_range(
                named("block_size"), self.block_size, MIN_BLOCK_SIZE, MAX_BLOCK_SIZE, whole=True
            )
        if self.allocate is not None:
            _check_choice("allocate", self.allocate, ALLOCATIONS)
        if self.bitrate_kbps is not None:
            check_range(named("bitrate_kbps"), self.bitrate_kbps, low=0.001, high=1_000_000)
        if self.floor_dbfs is not None:
            check_range(named("floor_dbfs"), self.floor_dbfs, low=-200, high=0)

    def _check_fit_with_method(self) -> None:
        """Check the settings that only some methods take, in their values and together."""
        if self.dictionary == "fourier" and not self._method.takes_pairs:
            raise SettingsError(
                f"the {self.method} method moves single atoms, and fourier atoms come in pairs: "
                "use the method omp, spmp or mp"
            )
        _check_choice("tune", self.tune, TUNINGS)
        if self.max_atoms is not None:
            check_range(named("max_atoms"), self.max_atoms, low=1, high=1_000_000_000, whole=True)
            self._check_apart("max_atoms", "bitrate_kbps", "band_snr_db", "tune", "moment_snr_db")
        if self.band_snr_db is not None:
            check_range(named("band_snr_db"), self.band_snr_db, MIN_SNR_DB, MAX_SNR_DB)
        for name in ("band_snr_db", "tune"):
            if self._has(name) and not self.for_bytes:
                cause = named("unquantized") if self.unquantized else f"the method {self.method}"
                raise SettingsError(
                    f"{named(name)} needs a step for each band, which {cause} does not have: "
                    "use the method banded or mdct, quantised"
                )
        for name in ("dictionary", "redundancy", "unquantized", "max_atoms"):
            if self._has(name) and self._method.lapped:
                raise needs_a_pursuit(named(name))

    def _check_max_error(self) -> None:
        """Check the bound on each sample. A level gets one spelling, so that equal ones compare."""
        if isinstance(self.max_error, str):
            object.__setattr__(self, "max_error", f"{_level_db(self.max_error)!r}dB")
        else:
            check_range(named("max_error"), self.max_error, low=0, high=1e38)
        self._check_apart(
            "max_error", "bitrate_kbps", "band_snr_db", "tune", "unquantized", "max_atoms"
        )
        for name in ("allocate", "floor_dbfs", "moment_snr_db"):
            if self._has(name) and not self.aims_at_snr:
                raise SettingsError(
                    f"{named('max_error')} alone promises no SNR: "
                    f"add {named('snr_db')} to use {named(name)}"
                )

    def _check_moments(self) -> None:
        """Check a `moment_snr_db` that is neither None nor "off"."""
        if isinstance(self.moment_snr_db, str):
            raise SettingsError(
                f"{named('moment_snr_db')} must be a number or off, not {self.moment_snr_db!r}"
            )
        check_range(named("moment_snr_db"), self.moment_snr_db, -MAX_SNR_DB, MAX_SNR_DB)
        if self.tune == "listening" and self.bitrate_kbps and self.chosen_allocation == "global":
            raise SettingsError(
                f"listening at a bitrate promises no SNR: set {named('allocate')} to block to use "
                f"{named('moment_snr_db')}"
            )

    def _has(self, name: str) -> bool:
        """Whether this setting is in use: it is neither its default nor "off"."""
        return getattr(self, name) not in (getattr(Settings, name), "off")

    def _check_apart(self, name: str, *excluded: str) -> None:
        """Refuse any of the `excluded` settings, since the setting `name` is in use."""
        for rival in excluded:
            if self._has(rival):
                raise SettingsError(f"{named(name)} and {named(rival)} cannot be used together")

    @property
    def _method(self) -> Method:
        return METHODS[self.method]

    @property
    def aims_at_snr(self) -> bool:
        """Whether `snr_db` is set: it was given, or neither `max_error` nor `max_atoms` was."""
        return self.snr_db is not None

    @property
    def for_bytes(self) -> bool:
        """Whether atoms are chosen by their cost in bits, not by their number."""
        return self._method.prices_atoms and not (self.unquantized or self.max_atoms)

    @property
    def chosen_redundancy(self) -> int:
        """The redundancy that the encoder uses: `redundancy`, or else its default."""
        default = self._method.redundancy if self.for_bytes else PAPER_REDUNDANCY
        return int(self.redundancy or default)

    @property
    def fixed_block_size(self) -> int | None:
        """The frames in every block, or None if the encoder chooses the sizes."""
        if self.block_size is None:
            has_block_budget = self.max_atoms and self.chosen_allocation == "block"
            return self._method.block_size or (BUDGET_BLOCK_SIZE if has_block_budget else None)
        return None if self.block_size == "auto" else int(self.block_size)

    @property
    def chosen_allocation(self) -> str:
        """The allocation that the encoder uses: `allocate`, or else its default."""
        bound_alone = self.max_error is not None and not self.aims_at_snr
        return self.allocate or ("global" if self.bitrate_kbps or bound_alone else "block")


def flag_of(name: str) -> str:
    """The command's flag for a field of `Settings`."""
    return "--" + re.sub("_(db|dbfs|kbps)$", "", name).replace("_", "-")


def named(name: str) -> str:
    """Name a setting in a message by both its keyword and its flag, as "snr_db (--snr)"."""
    return f"{name} ({flag_of(name)})"


def as_flags(message: str) -> str:
    """Shorten each `named` setting in a message to its flag, for users of the command."""
    for name in Settings.__dataclass_fields__:
        message = message.replace(named(name), flag_of(name))
    return message


def bound_in(settings: Settings, step: float) -> float | None:
    """The bound that `max_error` sets on a sample's error, as a number in the samples' own unit.

    `step` is the sample format's least significant bit, with full scale at 1.0, and a level is
    rounded down to whole steps. For floats `step` is 0, and the unit is full scale.
    """
    if not isinstance(settings.max_error, str):
        return settings.max_error
    bound: float = 10 ** (_level_db(settings.max_error) / 20)
    return bound // step if step else bound


def _level_db(text: str) -> float:
    """Parse a level such as "-84dB" or "-84 dBFS", and check its range."""
    if not (found := re.fullmatch(r"(?i)\s*([-+]?[\d.]+(?:e[-+]?\d+)?)\s*dB(?:FS)?\s*", text)):
        raise SettingsError(
            f"{named('max_error')} must be a number, or a level as -84dB, not {text!r}"
        )
    try:
        level = float(found[1])
    except ValueError:
        raise SettingsError(f"the level of {named('max_error')} is no number: {text!r}") from None
    check_range(f"{named('max_error')} in dB", level, low=-400, high=0)
    return level


def needs_a_pursuit(wish: str) -> SettingsError:
    """The error for something that was asked of the method mdct, and that only a pursuit gives."""
    return SettingsError(
        f"the mdct method quantises one fixed basis and runs no pursuit: for {wish}, "
        "use the method banded, omp, oomp, spmp or mp"
    )


def check_range(name: str, value: object, low: float, high: float, whole: bool = False) -> None:
    """Raise `SettingsError` unless `value` is a number from `low` to `high`."""
    is_number = isinstance(value, Integral if whole else Real) and not isinstance(value, bool)
    if not is_number or not low <= value <= high:  # type: ignore[operator]
        kind = "a whole number" if whole else "a number"
        raise SettingsError(
            f"{name} must be {kind} from {low:.10g} to {high:.10g}, not {_described(value)}"
        )


def whole_rate(sample_rate: object) -> int:
    """Convert a sample rate to an int. Any number with a whole value will do, such as 30000.0."""
    if not isinstance(sample_rate, SupportsFloat) or isinstance(sample_rate, bool):
        raise TypeError(f"the sample rate must be a number, not {type(sample_rate).__name__}")
    if not float(sample_rate).is_integer():
        raise AudioError(f"the sample rate must be a whole number, not {sample_rate}")
    return int(float(sample_rate))


def _check_choice(name: str, value: str, choices: tuple[str, ...]) -> None:
    if not isinstance(value, str) or value not in choices:
        raise SettingsError(
            f"{named(name)} must be one of {', '.join(choices)}, not {_described(value)}"
        )


def _is_unset_or(word: str, value: object) -> bool:
    """Whether a value is None or this word. It is safe on an array, which `==` is not."""
    return value is None or (isinstance(value, str) and value == word)


def _described(value: object) -> str:
    """Show a wrong value in a message of one line. An array is only named, since it prints many."""
    return "an array" if getattr(value, "ndim", 0) else repr(value)


def settings_or_default(settings: object) -> Settings:
    """Check a caller's `settings` argument, and give the defaults for None."""
    if settings is None:
        return Settings()
    if not isinstance(settings, Settings):
        raise TypeError(
            f"settings must be a Settings, such as Settings(snr_db=30), "
            f"not {type(settings).__name__}"
        )
    return settings
