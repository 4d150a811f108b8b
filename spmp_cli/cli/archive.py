"""spmp archive and spmp restore"""

from typing import Any

import click

from spmp_cli.cli import options


@click.command(cls=options.Command)
@click.argument("folder")
@click.argument("packed", metavar="ARCHIVE")
@click.option(
    "--effort",
    type=click.IntRange(1, 3),
    default=2,
    metavar="1|2|3",
    help="1 runs no pursuit, and is many times as fast; 3 is the smallest. Default 2.",
)
@options.scheduler
@options.jobs
@click.option("-f", "--force", is_flag=True, help="Archive changed files again, over their copies.")
@options.quiet
def archive(folder: str, packed: str, effort: int, **flags: Any) -> None:
    """Keep all of a folder exactly, with its audio compressed.

    Every copy is read back, and exit code 0 means that all files are in the archive. Run it again
    to resume, or to add new files.

    \b
    Example:
      spmp archive recordings packed
    """
    from spmp_cli.cli.archiving import archive_folder
    from spmp_cli.cli.running import Batch

    archive_folder(folder, packed, effort, Batch(**flags))


@click.command(cls=options.Command)
@click.argument("packed", metavar="ARCHIVE")
@click.argument("folder")
@options.scheduler
@options.jobs
@click.option("-f", "--force", is_flag=True, help="Overwrite files that differ from the archive's.")
@options.quiet
def restore(packed: str, folder: str, **flags: Any) -> None:
    """Bring back every file of an archive, byte for byte.

    \b
    Example:
      spmp restore packed recordings-again
    """
    from spmp_cli.cli.archiving import restore_folder
    from spmp_cli.cli.running import Batch

    restore_folder(packed, folder, Batch(**flags))
