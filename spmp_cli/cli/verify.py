"""spmp verify"""

import click

from spmp_cli.cli import options


@click.command()
@options.inputs
@options.jobs
@options.quiet
def verify(inputs: tuple[str, ...], jobs: int | None, quiet: bool) -> None:
    """Check .spmp files or folders, without writing.

    \b
    Example:
      spmp verify packed
    """
    from spmp_cli.api.batch import Job, is_spmp
    from spmp_cli.api.decoding import verify_file
    from spmp_cli.cli.running import Batch, input_tasks, run

    tasks = [task for task, _ in input_tasks(inputs, is_spmp)]
    run(Job(verify_file, {}), tasks, Batch(jobs=jobs, quiet=quiet), lambda *_: "ok")
