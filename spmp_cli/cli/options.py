"""Options that several commands share."""

import os
import re
from collections.abc import Callable
from typing import Any, TypeVar

import click

from spmp_cli.system import expanded

Command = TypeVar("Command", bound=Callable[..., Any])

FIGURE_FORMATS = (".png", ".svg", ".pdf")


def stacked(*decorators: Callable[[Any], Any]) -> Callable[[Command], Command]:
    def apply(command: Command) -> Command:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return apply


def seconds(text: str) -> float:
    """SS, MM:SS or HH:MM:SS, with a fraction if wanted."""
    if not re.fullmatch(r"(\d+:([0-5]?\d:)?[0-5]?\d(\.\d*)?|\d+\.?\d*|\.\d+)", text):
        raise ValueError(f"{text!r} is not a time in seconds or MM:SS")
    return sum(float(part) * 60**place for place, part in enumerate(reversed(text.split(":"))))


def size_or(word: str) -> Callable[[str], int | str]:
    def block_size(text: str) -> int | str:
        if text != word and not re.fullmatch(r"\d{1,9}", text):
            raise ValueError(f"{text!r} is neither a whole number nor {word}")
        return text if text == word else int(text)

    return block_size


def number_or_text(text: str) -> float | str:
    """`Settings` checks any text, such as a level of -84dB or the word off."""
    try:
        return float(text)
    except ValueError:
        return text


def ending_in(*extensions: str) -> Callable[[str], str]:
    def path(text: str) -> str:
        if os.path.splitext(text)[1].lower() not in extensions:
            raise ValueError(f"{text!r} must end in {' or '.join(extensions)}")
        return text

    return path


inputs = click.argument(
    "inputs",
    nargs=-1,
    required=True,
    metavar="IN...",
    callback=lambda _, __, paths: expanded(paths),
)
jobs = click.option(
    "-j", "--jobs", type=click.IntRange(1, 1024), metavar="N", help="Cores to use; default: all."
)
force = click.option("-f", "--force", is_flag=True, help="Overwrite existing outputs.")
quiet = click.option("-q", "--quiet", is_flag=True, help="Print only warnings and errors.")
time_range = stacked(
    click.option("--start", type=seconds, metavar="T", help="Begin here, in seconds or MM:SS."),
    click.option("--end", type=seconds, metavar="T", help="Stop here."),
)
batch = stacked(
    click.option("-o", "--output", metavar="OUT", help="The output for one input; - is stdout."),
    click.option("--output-dir", metavar="DIR", help="Write here, mirroring input folders."),
    click.option("--skip-existing", is_flag=True, help="Leave out inputs whose output exists."),
    click.option("--no-metadata", is_flag=True, help="Drop tags, pictures, loops and the layout."),
    click.option(
        "--no-preserve", is_flag=True, help="Do not copy the input's permissions and time."
    ),
    click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster."),
    jobs,
    force,
    quiet,
)
