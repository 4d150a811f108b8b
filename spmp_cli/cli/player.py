"""spmp player"""

import click

from spmp_cli.cli import options
from spmp_cli.cli.terminal import binary_stdout


@click.command(cls=options.Command)
@click.option(
    "-o", "--output", default="player.html", metavar="OUT", help="Default player.html; - is stdout."
)
@options.force
def player(output: str, force: bool) -> None:
    """Write a web page that opens and plays .spmp files, offline.

    \b
    Example:
      spmp player -o player.html
    """
    from spmp_cli.audio.outputs import open_output
    from spmp_cli.web import page

    with open_output(binary_stdout() if output == "-" else output, force) as stream:
        stream.write(page())
