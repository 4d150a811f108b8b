"""Options that several commands share."""

import os
import re
from collections.abc import Callable, Iterable
from typing import Any, TypeVar

import click

from spmp_cli.cli.terminal import say
from spmp_cli.settings import FIGURE_FORMATS as FIGURE_FORMATS
from spmp_cli.system import expanded

Function = TypeVar("Function", bound=Callable[..., Any])


class Command(click.Command):
    """A command whose help has titled sections, and which warns of a repeated option.

    `sections` maps each title to the flag that comes first under it.
    """

    def __init__(
        self, *arguments: Any, sections: dict[str, str] | None = None, **more: Any
    ) -> None:
        super().__init__(*arguments, **more)
        self._titles = {flag: title for title, flag in (sections or {}).items()}

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        sections: dict[str, list[tuple[str, str]]] = {}
        title = "Options"
        for option in self.get_params(ctx):
            if isinstance(option, click.Option) and (row := option.get_help_record(ctx)):
                sections.setdefault(title := self._titles.get(option.opts[0], title), []).append(
                    row
                )
        for title, rows in sections.items():
            with formatter.section(title):
                formatter.write_dl(rows)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """The last of a repeated option counts, as scripts expect, but the others are named."""
        given = self.make_parser(ctx).parse_args(list(args))[2]
        for option in dict.fromkeys(given):
            takes_one = isinstance(option, click.Option) and not (option.multiple or option.is_flag)
            if takes_one and given.count(option) > 1:
                say(f"spmp: warning: {option.opts[-1]} is repeated, and only the last counts")
        return super().parse_args(ctx, args)


def stacked(*decorators: Callable[[Any], Any]) -> Callable[[Function], Function]:
    """Combine decorators into one, as if they were written above each other."""

    def apply(command: Function) -> Function:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return apply


def choice(names: Iterable[str]) -> "click.Choice[str]":
    """An option's type that takes one of these names, in capitals or not."""
    return click.Choice(tuple(names), case_sensitive=False)


# The types below raise BadParameter, since some versions of click drop a ValueError's text.
def seconds(text: str) -> float:
    """Read a time given as SS, MM:SS or HH:MM:SS, with a fraction if wanted."""
    if not re.fullmatch(r"(\d+:([0-5]?\d:)?[0-5]?\d(\.\d*)?|\d+\.?\d*|\.\d+)", text):
        raise click.BadParameter(f"{text!r} is not a time in seconds or MM:SS")
    return sum(float(part) * 60**place for place, part in enumerate(reversed(text.split(":"))))


def size_or(*words: str) -> Callable[[str], int | str]:
    """An option's type that takes a block size, or this word."""

    def block_size(text: str) -> int | str:
        if text.lower() in words:
            return text.lower()
        if not re.fullmatch(r"\d{1,9}", text):
            raise click.BadParameter(
                f"{text!r} is neither a whole number nor {' nor '.join(words)}"
            )
        return int(text)

    return block_size


def number_or_text(text: str) -> float | str:
    """Read a number if it is one. `Settings` checks any other text, such as -84dB or off."""
    try:
        return float(text)
    except ValueError:
        return text


def kilobits(text: str) -> float:
    """Read a bitrate given as 128 or 128k, as other encoders take it."""
    try:
        return float(re.sub(r"(?i)\s*k(b|bps|bit/s|b/s)?$", "", text))
    except ValueError:
        raise click.BadParameter(
            f"{text!r} is not a number of kbit/s, such as 128 or 128k"
        ) from None


def ending_in(*extensions: str) -> Callable[[str], str]:
    """An option's type that takes a file name with one of these extensions."""

    def path(text: str) -> str:
        if os.path.splitext(text)[1].lower() not in extensions:
            raise click.BadParameter(f"{text!r} must end in {' or '.join(extensions)}")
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
scheduler = click.option("--scheduler", metavar="ADDRESS", help="Run on this Dask cluster.")
force = click.option("-f", "--force", is_flag=True, help="Overwrite existing outputs.")
quiet = click.option("-q", "--quiet", is_flag=True, help="Print only warnings and errors.")
time_range = stacked(
    click.option("--start", type=seconds, metavar="T", help="Begin here, in seconds or MM:SS."),
    click.option("--end", type=seconds, metavar="T", help="Stop here."),
)
batch = stacked(
    click.option("-o", "--output", metavar="OUT", help="The output for one input; - is stdout."),
    click.option("--output-dir", metavar="DIR", help="Write here, mirroring input folders."),
    click.option(
        "--skip-existing", is_flag=True, help="Keep outputs that exist; encode checks them."
    ),
    click.option("--no-metadata", is_flag=True, help="Drop tags, pictures, loops and the layout."),
    click.option(
        "--no-preserve", is_flag=True, help="Do not copy the input's permissions and time."
    ),
    scheduler,
    jobs,
    force,
    quiet,
)
