"""spmp encode"""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, Any

import click

from spmp_cli.cli import options
from spmp_cli.cli.terminal import mute_c_libraries, say
from spmp_cli.errors import SettingsError
from spmp_cli.methods import METHODS
from spmp_cli.settings import (
    ALLOCATIONS,
    DEFAULT_SNR_DB,
    DICTIONARIES,
    MOMENT_SLACK_DB,
    TUNINGS,
    Settings,
    bound_in,
    named,
    needs_a_pursuit,
)
from spmp_cli.text import BYTES_PER_KILOBIT, figure, fitted, in_sample_units, kept_up_to

if TYPE_CHECKING:
    from spmp_cli.api.batch import Outcome, Task
    from spmp_cli.api.summary import Summary

# The summary's two lines are cut to fit a terminal of this width.
LINE_WIDTH = 80
# A file sounds dull if its source reached this many times as high in frequency as it does.
DULL_RATIO = 1.4
# A source that reaches no higher than this has no treble to lose.
TREBLE_HZ = 4000
# Few people hear above this, so what is lost there does not count.
AUDIBLE_HZ = 16000


@click.command(
    cls=options.Command,
    sections={
        "Size and quality": "--snr",
        "Other guarantees": "--moment-snr",
        "The pursuit, for studies of sparsity": "--method",
        "Files": "--reconstruct",
    },
)
@options.inputs
@click.option(
    "--snr",
    "snr_db",
    type=float,
    metavar="DB",
    help=f"The SNR to guarantee; default {DEFAULT_SNR_DB:g}.",
)
@click.option(
    "--bitrate",
    "bitrate_kbps",
    type=options.kilobits,
    metavar="KBPS",
    help="A size to stay within, such as 128 or 128k, in place of --snr.",
)
@click.option(
    "--lossless",
    is_flag=True,
    help="An exact copy: of the whole file if that is uncompressed, or else of its samples.",
)
@click.option(
    "--tune",
    type=options.choice(TUNINGS),
    help="Spread the error evenly (snr, the default), or shape it to the ear.",
)
@click.option(
    "--effort",
    type=int,
    metavar="1|2|3",
    help="1 is the quickest (with --lossless, no atoms), 3 usually the smallest; default 2.",
)
@click.option("--verify", is_flag=True, help="Decode the result and check the guarantee.")
@click.option(
    "--moment-snr",
    "moment_snr_db",
    type=options.number_or_text,
    metavar="DB|off",
    help="Also guarantee this SNR in every moment of up to 50 ms; default "
    f"{MOMENT_SLACK_DB:g} dB under --snr, where the encoder chooses the blocks.",
)
@click.option(
    "--band-snr",
    "band_snr_db",
    type=float,
    metavar="DB",
    help="Also guarantee this SNR in every octave band.",
)
@click.option(
    "--max-error",
    type=options.number_or_text,
    metavar="E",
    help="Keep every sample within E steps, or E of full scale for floats. A level such as -84dB "
    "means the same for every format. Alone, no SNR is set.",
)
@click.option(
    "--floor",
    "floor_dbfs",
    type=float,
    metavar="DBFS",
    help="Accept any error below this level, such as -80.",
)
@click.option(
    "--allocate",
    type=options.choice(ALLOCATIONS),
    help="Meet the SNR in every block (default), or over the file (default with --bitrate).",
)
@click.option(
    "--method",
    type=options.choice(METHODS),
    metavar="NAME",
    help="Default banded, a quick pursuit. spmp and mp are the paper's, and omp gives the atoms "
    "that spmp aims at, and nearly reaches, far sooner. oomp needs fewer atoms than omp. mdct is "
    "no pursuit, and usually gives the smallest files.",
)
@click.option(
    "--dictionary",
    type=options.choice(DICTIONARIES),
    metavar="NAME",
    help="cosine-sine (the default), cosine, sine or fourier.",
)
@click.option(
    "--redundancy",
    type=int,
    metavar="R",
    help="Atoms to choose from for each sample, 1 to 16; default 4, or 2 for quantised banded.",
)
@click.option(
    "--block-size",
    type=options.size_or("auto"),
    metavar="N|auto",
    help="16 to 65536; default auto, or 2048 for omp, oomp, spmp and mp.",
)
@click.option(
    "--max-atoms",
    type=int,
    metavar="K",
    help="Stop at K atoms in each block and channel, or over the file with --allocate global.",
)
@click.option(
    "--tolerance",
    type=float,
    metavar="E",
    help=f"How exactly spmp projects. Smaller is slower; default {Settings.tolerance:g}.",
)
@click.option(
    "--unquantized",
    is_flag=True,
    help="Store floating-point coefficients, for the paper's atom counts.",
)
@click.option("--reconstruct", metavar="OUT.wav", help="Also write the decoded audio.")
@click.option("--report", metavar="OUT.json", help="Also write the report, with its blocks.")
@options.batch
def encode(
    inputs: tuple[str, ...], verify: bool, reconstruct: str | None, report: str | None, **flags: Any
) -> None:
    """Compress audio files or folders. - is stdin.

    \b
    Examples:
      spmp encode song.wav --snr 45
      spmp encode master.wav --lossless
      spmp encode song.flac --tune listening --bitrate 128k -o for-listening.spmp
      spmp encode library --output-dir packed --skip-existing
      spmp encode take.wav --method mdct
      spmp encode note.wav --method spmp --block-size 4096 --unquantized
    """
    settings = _take_settings(flags)

    from spmp_cli.api.batch import Job, is_audio
    from spmp_cli.api.encoding import encode_file
    from spmp_cli.api.outdated import why_outdated
    from spmp_cli.audio.outputs import check_distinct
    from spmp_cli.cli import running
    from spmp_cli.cli.recording import encode_pipe, is_pipe

    mute_c_libraries()
    batch = running.Batch(**flags)
    tasks = running.plan(inputs, batch, is_audio, ".spmp")
    if extra_outputs := [path for path in (reconstruct, report) if path is not None]:
        if len(tasks) > 1 or batch.scheduler or {"-", ""} & {*extra_outputs}:
            raise click.UsageError(
                "--reconstruct and --report take one local input and a file name"
            )
        check_distinct([*extra_outputs, tasks[0].target])
    choices = {"verify": verify, "reconstruct": reconstruct, "report": report}
    encoder: Callable[..., Summary] = encode_file
    if len(tasks) == 1 and not batch.scheduler and is_pipe(tasks[0].source):
        encoder = encode_pipe
    job = Job(encoder, {"settings": settings, **choices, **batch.job_options()})
    if METHODS[settings.method].projects and not batch.quiet and settings.chosen_redundancy > 1:
        running.suggest_omp(tasks, settings.fixed_block_size, settings.snr_db)

    def check_skipped(task: "Task") -> str | None:
        return why_outdated(
            task.name, str(task.target), settings, keep_metadata=not batch.no_metadata
        )

    running.run(
        job,
        tasks,
        batch,
        tell=partial(_say_summary, settings),
        check_skipped=check_skipped,
        advice=partial(_advice_on_treble, settings),
    )


def _take_settings(flags: dict[str, Any]) -> Settings:
    """Make the settings from their flags, and leave only the batch's flags in the dictionary."""
    if flags["snr_db"] is not None and flags["bitrate_kbps"] is not None:
        raise click.UsageError("--snr and --bitrate cannot be used together")
    if flags["method"] and METHODS[flags["method"]].lapped and flags["dictionary"]:
        raise needs_a_pursuit("--dictionary")
    if lossless := flags.pop("lossless"):
        if flags["max_error"]:
            raise click.UsageError("--lossless and --max-error cannot be used together")
        flags["max_error"] = 0
    chosen = {name: flags.pop(name) for name in Settings.__dataclass_fields__}
    try:
        return Settings(**{name: value for name, value in chosen.items() if value is not None})
    except SettingsError as error:
        message = str(error).replace(
            named("max_error"), "--lossless" if lossless else "--max-error"
        )
        raise SettingsError(message) from None


def _is_dull(summary: "Summary") -> bool:
    source_hz = min(summary.audible_hz or 0, AUDIBLE_HZ)
    return source_hz > max(DULL_RATIO * (summary.highest_hz or 0), TREBLE_HZ)


def _advice_on_treble(settings: Settings, summaries: list["Summary"]) -> str | None:
    """A note for someone who asked only for an SNR or a size, and may not expect a dull sound."""
    other_guarantees = (settings.band_snr_db, settings.floor_dbfs, settings.max_error)
    is_plain = settings.for_bytes and settings.tune == "snr" and other_guarantees == (None,) * 3
    dull_files = sum(map(_is_dull, summaries))
    if not (dull_files and is_plain):
        return None
    where = f" in {dull_files} of {len(summaries)} files" if len(summaries) > 1 else ""
    return (
        f"much of the treble is gone{where}, since it is faint and an SNR lets it go. "
        "To keep it, try --tune listening --bitrate 128, or --band-snr 10"
    )


def _quality_in_words(settings: Settings, summary: "Summary") -> str:
    from spmp_cli.audio.samples import resolution

    if summary.copy_is:
        return summary.copy_is
    snr = f"SNR {figure(summary.snr_db, digits=2)} dB"
    sample_format = str(summary.sample_format)
    bound = bound_in(settings, resolution(sample_format))
    if bound is None:
        return f"{snr}, {kept_up_to(summary.highest_hz)}"
    return f"{snr}, all within {in_sample_units(bound, sample_format)}"


def _say_summary(settings: Settings, task: "Task", outcome: "Outcome") -> None:
    """Describe one encoded file in two lines that fit a terminal."""
    from spmp_cli.cli.running import speed

    summary = outcome.summary
    if not summary:
        return
    after_name = f": {summary.bytes} bytes, {_quality_in_words(settings, summary)}"
    say(fitted(task.name, LINE_WIDTH - len(after_name)) + after_name)
    second_line = f"  {summary.in_brief}"
    kbps = figure(summary.bytes / BYTES_PER_KILOBIT / summary.seconds if summary.frames else None)
    grew = summary.source_bytes is not None and summary.bytes > summary.source_bytes
    ratio = "no saving" if grew else f"{summary.pcm_bytes / summary.bytes:.1f}:1"
    for clause in (f"; {ratio}", f", {kbps} kbit/s", f", {speed(summary, outcome.seconds)}"):
        if len(second_line + clause) > LINE_WIDTH:
            break
        second_line += clause
    say(second_line)
