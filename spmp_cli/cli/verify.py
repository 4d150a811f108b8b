"""spmp verify"""

import json
import math
import os
from typing import TYPE_CHECKING

import click

from spmp_cli.cli import options
from spmp_cli.cli.terminal import say, show
from spmp_cli.text import kept_up_to

if TYPE_CHECKING:
    from spmp_cli.api.batch import Outcome, Task
    from spmp_cli.api.summary import Summary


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
    """Check .spmp files, folders or archives, without writing.

    An archive is checked against its list. With --original, every file must have an exact copy.

    \b
    Examples:
      spmp verify packed
      spmp verify packed --original music
    """
    from spmp_cli.api.batch import Job
    from spmp_cli.api.decoding import verify_file
    from spmp_cli.archive.listing import is_archive
    from spmp_cli.cli.running import Batch, coded_tasks, run

    def tell(task: "Task", outcome: "Outcome") -> None:
        if as_json:
            show(_as_json(task, outcome))
        elif not quiet:
            _say_in_words(task, outcome)

    batch, archives = Batch(jobs=jobs, quiet=quiet), list(filter(is_archive, inputs))
    if archives and original is not None and len(inputs) > 1:
        raise click.UsageError("with --original, an archive must be the only input")
    is_whole = True
    for packed in archives:
        from spmp_cli.cli.archiving import verify_archive

        is_whole &= verify_archive(packed, original, batch, tell if as_json else lambda *_: None)
    if others := tuple(name for name in inputs if name not in archives):
        tasks = coded_tasks(others, original)
        is_mirrored = any(map(os.path.isdir, others)) and os.path.isdir(original or "")

        def advice(summaries: list["Summary"]) -> str | None:
            return _not_exact(tasks, summaries, str(original)) if is_mirrored else None

        run(Job(verify_file, {}), tasks, batch, tell, advice=advice)
    if not is_whole:
        raise click.exceptions.Exit(1)


def _not_exact(tasks: list["Task"], summaries: list["Summary"], original: str) -> str | None:
    """What would be lost if the originals were deleted."""
    from spmp_cli.api.batch import without_copies

    counts = {
        f"files in {original} with no copy": without_copies(tasks, original),
        "lossy copies": sum(bool(own.peak_error) for own in summaries),
    }
    found = ", ".join(f"{what}: {count}" for what, count in counts.items() if count)
    return found and f"{found}. Keep the originals, or use spmp archive, which keeps every file"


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
