"""Fits the context model's two networks, and writes spmp_cli/bitstream/weights.txt.

    python training/train_model.py FOLDER... [--leave-out NAME]... [--rounds 2]

The weights are part of the file format: new ones need a new format version. Each round encodes
varied excerpts with the present weights and fits new ones to the levels that come out, so the
model and the rate-aware encoder settle on each other.
"""

import io
import math
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

import click
import numpy as np
import soundfile
from numpy.typing import NDArray

from spmp_cli.arrays import Floats, Integers, Singles
from spmp_cli.audio.samples import to_bytes
from spmp_cli.audio.source import Source
from spmp_cli.bitstream import model
from spmp_cli.bitstream._levels import trace_values
from spmp_cli.bitstream.model import FEATURES, HIDDEN, OUTPUTS, History, forecast, remembered
from spmp_cli.bitstream.structure import Group, Quantised
from spmp_cli.codec.decode.decoder import Decoder
from spmp_cli.codec.encode.stream import encode_stream
from spmp_cli.parallel.progress import Gauge
from spmp_cli.parallel.workers import Workers
from spmp_cli.settings import Settings

Examples = tuple[NDArray[np.int16], NDArray[np.int16]]

EXCERPT_FRAMES = 180_000
# Dense excerpts are thinned to this many levels, so that sparse music has a say.
LEVELS_PER_EXCERPT = 9000
SIGN_OUTPUT, END_OUTPUT = 14, 15
BATCH, LEARNING_RATE = 2048, 6e-3
# Inputs, weights and hidden units are all fixed-point numbers with this unit.
UNIT, MAX_WEIGHT = 256, 1900


def excerpt(path: Path, random: np.random.Generator) -> Floats:
    """A stretch of the recording at another pitch, shaped (channels, frames)."""
    samples = soundfile.read(path, always_2d=True)[0].T[:2]
    start = random.integers(max(1, samples.shape[1] - EXCERPT_FRAMES // 2)) * (
        random.random() < 0.5
    )
    samples = samples[:, start : start + EXCERPT_FRAMES]
    padded = 1 << (samples.shape[1] + 4096).bit_length()
    stretch = int(random.integers(22, 46)) / 32
    stretched = np.fft.irfft(np.fft.rfft(samples, padded), int(padded * stretch))
    return stretched[:, : int(samples.shape[1] * stretch)]


def varied_settings(random: np.random.Generator, basis: bool) -> Settings:
    snr_db = (
        random.uniform(20, 48) if random.random() < 0.92 or not basis else random.uniform(48, 95)
    )
    allocate = "global" if random.random() < 0.7 else "block"
    if basis:
        size = int(2 ** random.integers(7, 13)) if random.random() < 0.06 else None
        effort = 1 if random.random() < 0.08 else 2
        return Settings(
            snr_db=snr_db, allocate=allocate, block_size=size, method="mdct", effort=effort
        )
    if random.random() < 0.15:
        names = ("cosine-sine", "cosine-sine", "cosine", "sine", "fourier")
        return Settings(
            snr_db=snr_db - 6, method="mp", dictionary=names[random.integers(5)],
            redundancy=int(random.choice([1, 2, 4, 4, 4, 8])),
        )  # fmt: skip
    return Settings(
        snr_db=snr_db - 3, allocate=allocate, redundancy=int(random.choice([2, 2, 2, 4]))
    )


def traces(group: Group, redundancy: int, basis: bool) -> list[Examples]:
    """The network's inputs and the coded decisions, as the bitstream sees them."""
    found = []
    for bundle in group.parts:
        histories: list[History | None] = [None, None]
        for extent, part in zip(group.extents, bundle, strict=True):
            assert isinstance(part, Quantised)
            for channel, values in enumerate(part.values):
                if len(values):
                    view = forecast(
                        part.basis, part.trellis, extent.positions(part.basis, redundancy),
                        extent.length, part.step_index, histories[channel],
                        part.values[0] if channel else None,
                    )  # fmt: skip
                    histories[channel] = remembered(view, values, part.step_index)
                    found += [trace_values(view, values)] * (part.basis == basis)
    return found


def examples_from(task: tuple[Path, bool, int]) -> Examples:
    path, basis, seed = task
    random = np.random.default_rng(seed)
    samples = excerpt(path, random)
    stream, coded = io.BytesIO(to_bytes(samples, "float64")), io.BytesIO()
    source = Source(stream, 0, samples.shape[1], len(samples), 44100, "float64")
    encode_stream(source, coded, varied_settings(random, basis), [], Workers(1), Gauge())
    decoder = Decoder(coded)
    groups = decoder.map_groups(lambda _, group: group, Workers(1))
    found = [(np.zeros((0, FEATURES), np.int16), np.zeros((0, 4), np.int16))]
    found += [one for group in groups for one in traces(group, decoder.header.redundancy, basis)]
    inputs, outcomes = map(np.concatenate, zip(*found, strict=True))
    kept = random.permutation(len(inputs))[:LEVELS_PER_EXCERPT]
    return inputs[kept], outcomes[kept]


def decisions(outcomes: NDArray[np.int16], sets: int) -> tuple[Singles, Singles]:
    """How many ones, and how many decisions in all, each output codes for each level."""
    quantiser, size_class, sign, end = outcomes.T
    ones, total = np.zeros((2, len(outcomes), OUTPUTS), np.float32)
    classes = np.arange(SIGN_OUTPUT)
    ones[:, :SIGN_OUTPUT] = size_class[:, None] > classes
    total[:, :SIGN_OUTPUT] = size_class[:, None] >= classes
    ones[:, SIGN_OUTPUT - 1] = np.maximum(size_class - classes[-1], 0)
    total[:, SIGN_OUTPUT - 1] = np.maximum(size_class - classes[-1] + 1, 0)
    for output, flag in ((SIGN_OUTPUT, sign), (END_OUTPUT, end)):
        ones[:, output], total[:, output] = flag > 0, flag >= 0
    used = (quantiser[:, None] == np.arange(sets))[:, :, None]
    return tuple((counts[:, None] * used).reshape(len(used), -1) for counts in (ones, total))


def fit(examples: Examples, sets: int, steps: int) -> tuple[Integers, Integers]:
    """Adam on the code length. Rows of the result are a unit's weights and its bias."""
    random = np.random.default_rng(0)
    inputs, outcomes = examples
    centre = np.append(inputs.mean(axis=0) / UNIT, 0).astype(np.float32)
    layers = [
        random.normal(0, 0.2, (HIDDEN, FEATURES + 1)).astype(np.float32),
        random.normal(0, 0.05, (sets * OUTPUTS, HIDDEN + 1)).astype(np.float32),
    ]
    moments = [np.zeros((2, *layer.shape), np.float32) for layer in layers]
    x, hidden = np.ones((2, BATCH, FEATURES + 1), np.float32)
    bits = 0.0
    for step in range(1, steps + 1):
        rows = random.integers(len(inputs), size=BATCH)
        ones, total = decisions(outcomes[rows], sets)
        x[:, :-1] = inputs[rows] / np.float32(UNIT) - centre[:-1]
        hidden[:, :-1] = np.maximum(x @ layers[0].T, 0)
        logits = (hidden @ layers[1].T).clip(-14, 14)
        chances = 1 / (1 + np.exp2(-logits))
        slopes = (total * chances - ones) / BATCH
        if step > steps - 500:
            bits += (
                float((total * np.log2(1 + np.exp2(logits)) - ones * logits).sum()) / BATCH / 500
            )
        gradients = ((slopes @ layers[1][:, :-1]) * (hidden[:, :-1] > 0)).T @ x, slopes.T @ hidden
        rate = LEARNING_RATE * min(step / 200, 1) * (1 + math.cos(math.pi * step / steps)) / 2
        for layer, gradient, moment in zip(layers, gradients, moments, strict=True):
            moment[0] += 0.1 * (gradient - moment[0])
            moment[1] += 0.01 * (gradient**2 - moment[1])
            layer -= rate * (moment[0] / (np.sqrt(moment[1]) + 1e-7) + 1e-3 * layer)
            layer[:, :-1] = layer[:, :-1].clip(-MAX_WEIGHT / UNIT, MAX_WEIGHT / UNIT)
    click.echo(f"{len(inputs)} levels, {bits:.4f} modelled bits each", err=True)
    layers[0][:, -1] -= layers[0] @ centre
    first, second = (np.rint(layer * UNIT).astype(np.int32) for layer in layers)
    # With these sums in bounds, no input can overflow the network's 32 bits.
    assert max(np.abs(layer[:, :-1]).sum(axis=1).max() for layer in (first, second)) < 60_000
    return first, second


def save(layers: list[Integers]) -> None:
    titles = ("atoms: hidden", "atoms: outputs", "basis: hidden", "basis: outputs")
    with open(model.WEIGHTS_PATH, "w", encoding="ascii") as file:
        file.write("# Part of format version 1. A row is a unit's 32 weights, then its bias.\n")
        for title, layer in zip(titles, layers, strict=True):
            np.savetxt(file, layer, "%d", header=title)
    model.networks.cache_clear()


@click.command(help=__doc__)
@click.argument("folders", nargs=-1, required=True, type=click.Path(exists=True, path_type=Path))
@click.option("--leave-out", multiple=True, help="Skip recordings with this stem.")
@click.option("--excerpts", default=400, help="Excerpts per folder, network and round.")
@click.option("--steps", default=40_000, help="Training steps per network and round.")
@click.option("--rounds", default=2)
def main(
    folders: tuple[Path, ...], leave_out: tuple[str, ...], excerpts: int, steps: int, rounds: int
) -> None:
    for round_index in range(rounds):
        random, paths = np.random.default_rng(round_index), []
        for folder in folders:
            found = [p for p in sorted(folder.rglob("*")) if p.suffix in (".wav", ".flac")]
            found = [path for path in found if path.stem not in leave_out]
            paths += [found[index % len(found)] for index in random.permutation(excerpts)]
        with ProcessPoolExecutor() as pool:
            sets = []
            for basis in (False, True):
                tasks = [(path, basis, int(random.integers(1 << 32))) for path in paths]
                columns = zip(*pool.map(examples_from, tasks), strict=True)
                sets.append(tuple(map(np.concatenate, columns)))
            fitted = list(pool.map(fit, sets, (1, 2), (steps, steps)))
        save([layer for network in fitted for layer in network])


if __name__ == "__main__":
    main()
