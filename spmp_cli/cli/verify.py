"""spmp verify"""

import json
import math
from typing import TYPE_CHECKING

import click

from spmp_cli.cli import options
from spmp_cli.cli.terminal import say, show
from spmp_cli.text import kept_up_to

if TYPE_CHECKING:
    from spmp_cli.api.batch import Outcome, Task


@click.command(cls=options.Command)
@options.inputs
@click.option(
    "--original",
    metavar="SOURCE",
    help="Also measure what was lost against this audio file, or this mirrored folder.",
)
@click.option("--json", "as_json", is_flag=True, help="Print one JSON object for each file.")
@options.jobs
@options.quiet
def verify(
    inputs: tuple[str, ...], original: str | None, as_json: bool, jobs: int | None, quiet: bool
) -> None:
    """Check .spmp files or folders, without writing.

    \b
    Examples:
      spmp verify packed
      spmp verify packed --original music
    """
    from spmp_cli.api.batch import Job
    from spmp_cli.api.decoding import verify_file
    from spmp_cli.cli.running import Batch, coded_tasks, run

    def tell(task: "Task", outcome: "Outcome") -> None:
        if as_json:
            show(_as_json(task, outcome))
        elif not quiet:
            _say_in_words(task, outcome)

    run(Job(verify_file, {}), coded_tasks(inputs, original), Batch(jobs=jobs, quiet=quiet), tell)


def _say_in_words(task: "Task", outcome: "Outcome") -> None:
    """A file that has lost a whole octave is never called ok."""
    from spmp_cli.codec.decode.verification import error_in_words, loss_in_words

    if not (summary := outcome.summary):
        return
    if summary.snr_db is None or summary.peak_error is None:
        return say(f"{task.name}: ok; it promises {summary.guarantee}")
    figures = summary.copy_is or error_in_words(
        str(summary.sample_format), summary.snr_db, summary.peak_error
    )
    if summary.min_moment_snr_db is not None:
        figures += f", worst moment {summary.min_moment_snr_db:.2f} dB"
    if summary.peak_error:
        figures += f", {kept_up_to(summary.highest_hz)}"
    lost = summary.lost_octaves
    verdict = f"within its target, but {loss_in_words(lost)};" if lost else "ok,"
    say(f"{task.name}: {verdict} {figures}")


def _as_json(task: "Task", outcome: "Outcome") -> str:
    summary = outcome.summary
    snr_db, lost = (summary.snr_db, summary.lost_octaves) if summary else (None, None)
    octaves = None if lost is None else [{"low_hz": low, "high_hz": high} for low, high in lost]
    facts = {
        "file": task.name,
        "original": task.original,
        "passed": summary is not None,
        "error": outcome.failure,
        "snr_db": snr_db if snr_db is not None and math.isfinite(snr_db) else None,
        "peak_error": summary.peak_error if summary else None,
        "lost_octaves": octaves,
        "highest_hz": summary.highest_hz if summary else None,
        "min_moment_snr_db": summary.min_moment_snr_db if summary else None,
        "copy_is": summary.copy_is if summary else None,
        "guarantee": summary.guarantee if summary else None,
    }
    return json.dumps(facts, allow_nan=False)
