"""Ways to approximate blocks within an error. Each of the files below is one `base.Method`."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from spmp_cli.codec.encode.inputs import GroupInput
    from spmp_cli.codec.encode.methods.base import Method

# A method's file and class. Only the one in use is imported, since the command starts once a file.
HOMES = {
    "banded": ("banded", "Banded"),
    "paper": ("paper", "Paper"),
    "mdct": ("mdct", "Mdct"),
    "unquantised": ("unquantised", "UnquantisedPursuit"),
}


def method_for(group: "GroupInput") -> "Method":
    module, name = HOMES[group.plan.fitter]
    return getattr(import_module(f"{__name__}.{module}"), name)(group)
