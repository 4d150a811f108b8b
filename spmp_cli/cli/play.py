"""spmp play"""

import click

from spmp_cli.cli import options
from spmp_cli.cli.terminal import binary_stdin, say
from spmp_cli.errors import FILE_ERRORS, cause_of
from spmp_cli.timespan import check_times


@click.command(cls=options.Command)
@click.argument("file")
@options.time_range
def play(file: str, start: float | None, end: float | None) -> None:
    """Play a .spmp file through mpv, SoX's play, aplay or ffplay. - is stdin.

    Windows needs none of them.

    \b
    Example:
      spmp play song.spmp --start 1:30 --end 1:45
    """
    check_times(start, end)

    from spmp_cli.api.playing import play_file

    try:
        play_file(binary_stdin() if file == "-" else file, start, end)
    except FILE_ERRORS as error:
        say(f"spmp: {file}: {cause_of(error)}")
        raise click.exceptions.Exit(1) from None
