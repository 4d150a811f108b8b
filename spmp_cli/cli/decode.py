"""spmp decode"""

from typing import Any

import click

from spmp_cli.cli import options
from spmp_cli.cli.terminal import say
from spmp_cli.timespan import check_times


@click.command()
@options.inputs
@options.time_range
@click.option("--salvage", is_flag=True, help="Write what is intact, and silence for the rest.")
@options.batch
def decode(
    inputs: tuple[str, ...], start: float | None, end: float | None, salvage: bool, **flags: Any
) -> None:
    """Restore audio from .spmp files or folders, or from atom tables (.csv, .tsv, .npz).

    - is stdin. The output is WAV, or FLAC or AIFF if -o has that extension.

    \b
    Examples:
      spmp decode song.spmp -o song.flac
      spmp decode song.spmp --start 1:30 --end 1:45 -o chorus.wav
      spmp decode packed --output-dir restored
      spmp decode edited-atoms.csv -o edited.wav
    """
    check_times(start, end)

    from spmp_cli.api.batch import Job, Outcome, Task, is_spmp
    from spmp_cli.api.decoding import decode_file
    from spmp_cli.cli.running import Batch, plan, run, speed

    batch = Batch(**flags)
    job = Job(decode_file, {"start": start, "end": end, "salvage": salvage, **batch.job_options()})

    def tell(task: Task, outcome: Outcome) -> None:
        if summary := outcome.summary:
            say(f"{task.name}: {summary.seconds:.2f} s of audio, {speed(summary, outcome.seconds)}")

    def check_skipped(task: Task) -> None:
        from spmp_cli.api.outdated import check_decoded

        check_decoded(task.name, str(task.target), start, end)

    run(job, plan(inputs, batch, is_spmp, ".wav"), batch, tell, check_skipped)
