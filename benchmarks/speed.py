"""Whole-process speed and memory as ratios to Vorbis, and the start-up time.

MELODIC is a folder of mono clips, which are joined. STEREO are clips that are joined and repeated
to a minute.
"""

import statistics
import sys
import tempfile
from pathlib import Path

import click

from benchmarks.common import (
    FILE,
    FOLDER,
    SPMP,
    Command,
    Cost,
    clips_in,
    in_turn,
    join,
    print_table,
    require,
    run,
)
from spmp_cli.pursuit._mp_steps import instruction_set

# The most CPU time allowed over the peer's, for the melodic and for the stereo input.
TARGETS = {
    "encode": (6, 12),
    "encode --snr 60": (None, None),
    "encode --effort 1": (3.5, 6),
    "encode --method mdct": (2.5, 2.5),
    "decode": (4, 4),
    "decode mdct": (2, 2),
}
API_JOB = """
import io, sys, time
from spmp_cli import encode_file
began = time.perf_counter()
encode_file(sys.argv[1], io.BytesIO(), jobs=int(sys.argv[2]))
print(time.perf_counter() - began)
"""


def row(name: str, target: str, ours: Cost, theirs: Cost) -> list[str]:
    ratios = [f"{own / other:.2f}" for own, other in zip(ours, theirs, strict=True)]
    return [name, target, *ratios, f"{ours.cpu_seconds:.3f}", f"{theirs.cpu_seconds:.3f}"]


def less_start_up(whole: Cost, idle: Cost) -> Cost:
    return Cost(whole[0] - idle[0], whole[1] - idle[1], whole.peak_mb)


def codec_rows(name: str, wav: Path, repeats: int) -> list[list[str]]:
    """Start-up is the cost of decoding a file of one hundredth of a second."""
    folder, quiet = wav.parent, ["-qf", "--jobs", 1]
    tiny = join([wav], folder / "tiny.wav", 0.01)
    run(SPMP, "encode", tiny, "-f")
    run("oggenc", "-q8", tiny)
    run(SPMP, "encode", tiny, "-f", "--method", "mdct", "-o", folder / "tiny-mdct.spmp")
    mdct, out = folder / "mdct.spmp", ("-o", folder / "out.wav")
    commands: dict[str, Command] = {
        "oggenc": ["oggenc", "-Q", "-q8", wav],
        "encode": [SPMP, "encode", wav, *quiet],
        "encode --snr 60": [SPMP, "encode", wav, "--snr", 60, "-o", folder / "60.spmp", *quiet],
        "encode --effort 1": [SPMP, "encode", wav, "--effort", 1, "-o", folder / "1.spmp", *quiet],
        "encode --method mdct": [SPMP, "encode", wav, "--method", "mdct", "-o", mdct, *quiet],
        "two jobs": [SPMP, "encode", wav, "-qf", "--jobs", 2],
    }
    for label, source, basis in (("", wav, mdct), (" idle", tiny, folder / "tiny-mdct.spmp")):
        commands["oggdec" + label] = ["oggdec", "-Q", source.with_suffix(".ogg"), *out]
        commands["decode" + label] = [SPMP, "decode", source.with_suffix(".spmp"), *out, *quiet]
        commands["decode mdct" + label] = [SPMP, "decode", basis, *out, *quiet]
    costs = in_turn(commands, repeats)
    for decoder in ("oggdec", "decode", "decode mdct"):
        costs[decoder] = less_start_up(costs[decoder], costs[f"{decoder} idle"])
    growth = (folder / "1.spmp").stat().st_size / wav.with_suffix(".spmp").stat().st_size
    speed_up = costs["encode"].wall_seconds / costs["two jobs"].wall_seconds
    click.echo(
        f"{name}: two jobs are {speed_up:.2f} times as fast as one, "
        f"and in the API {api_speed_up(wav, repeats):.2f} (target 1.7)"
    )
    click.echo(f"{name}: effort 1 writes {growth:.3f} times the bytes of effort 2 (target 1.1)")
    rows = []
    for job, targets in TARGETS.items():
        peer, target = "oggenc" if "encode" in job else "oggdec", targets[name == "stereo"]
        aim = f"{target} CPU" if target else ""
        rows.append(row(f"{name}: {job} / {peer}", aim, costs[job], costs[peer]))
    return rows


def api_speed_up(wav: Path, repeats: int) -> float:
    def seconds(jobs: int) -> float:
        return float(run(sys.executable, "-c", API_JOB, wav, jobs))

    return statistics.median(seconds(1) / seconds(2) for _ in range(repeats))


def start_up_rows(clip: Path, folder: Path, repeats: int) -> list[list[str]]:
    run(SPMP, "encode", clip, "-o", folder / "short.spmp")
    commands: dict[str, Command] = {
        "import": [sys.executable, "-c", "import numpy, soundfile"],
        "help": [SPMP, "--help"],
        "decode": [SPMP, "decode", folder / "short.spmp", "-qf"],
    }
    costs = in_turn(commands, 3 * repeats)
    return [
        row("--help / import numpy, soundfile", "0.5 wall", costs["help"], costs["import"]),
        row("decode a short clip / the same", "1.5 wall", costs["decode"], costs["import"]),
    ]


@click.command(help=__doc__)
@click.argument("melodic", type=FOLDER)
@click.argument("stereo", type=FILE, nargs=-1, required=True)
@click.option("--repeats", default=7)
def main(melodic: Path, stereo: tuple[Path, ...], repeats: int) -> None:
    require("oggenc", "oggdec")
    click.echo(f"vector instructions: {instruction_set()}")
    rows = [["", "target", "CPU", "wall", "memory", "our CPU s", "their CPU s"]]
    with tempfile.TemporaryDirectory() as name:
        folder, clips = Path(name), clips_in(melodic)
        rows += codec_rows("melodic", join(clips, folder / "melodic.wav"), repeats)
        rows += codec_rows("stereo", join(stereo, folder / "stereo.wav", 60), repeats)
        rows += start_up_rows(min(clips, key=lambda clip: clip.stat().st_size), folder, repeats)
        one_group = join(clips_in(melodic), folder / "one.wav", 3)
        click.echo(
            f"one group: two jobs in the API, {api_speed_up(one_group, repeats):.2f} times as fast"
        )
    print_table(rows)


if __name__ == "__main__":
    main()
