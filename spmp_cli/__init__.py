"""Audio compression with a guaranteed SNR. docs/api.md describes the names below.

They are imported on first use, so that the command line starts without numpy.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "4.0.0"

_HOMES = {
    "settings": ("Settings",),
    "errors": (
        "SpmpError",
        "SettingsError",
        "AudioError",
        "FormatError",
        "OutputError",
        "SpmpWarning",
    ),
    "api.in_memory": ("encode", "decode", "write", "Audio"),
    "api.decomposition": ("decompose", "Decomposition"),
    "api.loading": ("read",),
    "report.information": ("info", "Info"),
    "api.encoding": ("encode_file",),
    "api.decoding": ("decode_file", "verify_file"),
    "api.summary": ("Summary",),
    "report.statistics": ("report_file", "Report", "BlockReport", "BandReport"),
    "table.rows": ("atom_table",),
    "table.synthesis": ("synthesize",),
}
__all__ = [
    "Audio",
    "AudioError",
    "BandReport",
    "BlockReport",
    "Decomposition",
    "FormatError",
    "Info",
    "OutputError",
    "Report",
    "Settings",
    "SettingsError",
    "SpmpError",
    "SpmpWarning",
    "Summary",
    "atom_table",
    "decode",
    "decode_file",
    "decompose",
    "encode",
    "encode_file",
    "info",
    "read",
    "report_file",
    "synthesize",
    "verify_file",
    "write",
]

if TYPE_CHECKING:
    from spmp_cli.api.decoding import decode_file, verify_file
    from spmp_cli.api.decomposition import Decomposition, decompose
    from spmp_cli.api.encoding import encode_file
    from spmp_cli.api.in_memory import Audio, decode, encode, write
    from spmp_cli.api.loading import read
    from spmp_cli.api.summary import Summary
    from spmp_cli.errors import (
        AudioError,
        FormatError,
        OutputError,
        SettingsError,
        SpmpError,
        SpmpWarning,
    )
    from spmp_cli.report.information import Info, info
    from spmp_cli.report.statistics import BandReport, BlockReport, Report, report_file
    from spmp_cli.settings import Settings
    from spmp_cli.table.rows import atom_table
    from spmp_cli.table.synthesis import synthesize


def __getattr__(name: str) -> Any:
    if name == "reference":
        return import_module(f"{__name__}.reference")
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{home}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
