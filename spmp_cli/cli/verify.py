"""spmp verify"""

import os

import click

from spmp_cli.cli import options
from spmp_cli.cli.terminal import mute_c_libraries


@click.command()
@options.inputs
@click.option(
    "--original",
    metavar="SOURCE",
    help="Also measure the guarantee against this audio file, or this mirrored folder.",
)
@options.jobs
@options.quiet
def verify(inputs: tuple[str, ...], original: str | None, jobs: int | None, quiet: bool) -> None:
    """Check .spmp files or folders, without writing.

    \b
    Examples:
      spmp verify packed
      spmp verify packed --original music
    """
    from spmp_cli.api.batch import Job, is_spmp, with_originals
    from spmp_cli.api.decoding import verify_file
    from spmp_cli.cli.running import Batch, input_tasks, run

    found = input_tasks(inputs, is_spmp)
    tasks = [task for task, _ in found]
    if original is not None:
        if not original or (len(found) > 1 and not os.path.isdir(original)):
            raise click.UsageError("--original must be a folder, or the file for one input")
        mute_c_libraries()
        tasks = with_originals(found, original, whole=any(map(os.path.isdir, inputs)))
    run(Job(verify_file, {}), tasks, Batch(jobs=jobs, quiet=quiet), lambda *_: "ok")
