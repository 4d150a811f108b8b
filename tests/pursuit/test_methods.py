import csv
import math

import numpy as np
import pytest
from sklearn.linear_model import orthogonal_mp

from spmp_cli import Settings, SettingsError, decompose
from spmp_cli.pursuit._bands import Bands
from spmp_cli.pursuit.banded import BandedPursuit
from spmp_cli.pursuit.dictionary import Dictionary
from tests.pursuit.dense import dense
from tests.signals import SHARED, music, needs_shared, read_audio, snr

REAL = ["cosine-sine", "cosine", "sine"]


def block(length, seed=0):
    return music(4000, seed=seed, noise=4e-3)[1000 : 1000 + length, 0]


def allowed(samples, snr_db=35):
    return (samples**2).sum() * 10 ** (-snr_db / 10)


@pytest.mark.parametrize("name", REAL)
@pytest.mark.parametrize(("length", "redundancy"), [(256, 4), (250, 2), (101, 3)])
def test_spmp_chooses_the_atoms_of_omp(name, length, redundancy):
    samples = block(length, seed=length)
    settings = Settings(method="spmp", dictionary=name, redundancy=redundancy, tolerance=1e-8)
    found = decompose(samples, settings)
    atoms = dense(name, length, length * redundancy)
    expected = orthogonal_mp(atoms, samples, tol=allowed(samples))
    assert found.indices.tolist() == np.flatnonzero(expected).tolist()
    np.testing.assert_allclose(found.coefficients, expected[found.indices], atol=1e-5)
    assert found.projection_steps > 1


@pytest.mark.parametrize("name", REAL)
def test_mp_matches_its_dense_twin(name):
    samples, atoms, weights = block(200), dense(name, 200, 800), np.zeros(800)
    while ((residual := samples - atoms @ weights) ** 2).sum() > allowed(samples):
        best = np.abs(residual @ atoms).argmax()
        weights[best] += residual @ atoms[:, best]
    found = decompose(samples, Settings(method="mp", dictionary=name))
    assert found.indices.tolist() == np.flatnonzero(weights).tolist()
    np.testing.assert_allclose(found.coefficients, weights[found.indices], atol=1e-10)


@pytest.mark.parametrize("method", ["mp", "spmp"])
@pytest.mark.parametrize(("length", "redundancy"), [(128, 4), (75, 3), (64, 1), (63, 1)])
def test_fourier_matches_complex_least_squares(method, length, redundancy):
    size = length * redundancy
    samples = block(length) + 0.3 + 0.2 * (-1) ** np.arange(length)
    atoms = np.exp(2j * np.pi * np.outer(np.arange(length), np.arange(size)) / size)
    residual, chosen = samples, set()
    while (residual**2).sum() > allowed(samples):
        best = np.abs(residual @ atoms.conj())[: size // 2 + 1].argmax()
        chosen |= (pair := {best, -best % size})
        span = atoms[:, sorted(chosen if method == "spmp" else pair)]
        residual = (residual - span @ np.linalg.lstsq(span, residual)[0]).real
    settings = Settings(method=method, dictionary="fourier", redundancy=redundancy, tolerance=1e-9)
    found = decompose(samples, settings)
    assert len(found.indices) == len(chosen)
    np.testing.assert_allclose(found.approximation, samples - residual, atol=1e-6)


def test_a_looser_tolerance_takes_fewer_projection_steps():
    steps = [
        decompose(block(256), Settings(method="spmp", tolerance=tolerance)).projection_steps
        for tolerance in (1e-1, 1e-3, 1e-6)
    ]
    assert steps[0] < steps[1] < steps[2]


@pytest.mark.parametrize("name", REAL)
def test_banded_recovers_a_planted_support(name):
    planted = [90, 411, 412 + 9, 1500]
    samples = dense(name, 512, 2048)[:, planted] @ [1.0, -0.7, 0.4, 0.2]
    assert decompose(samples, Settings(dictionary=name, snr_db=80)).indices.tolist() == planted


@pytest.mark.parametrize("name", REAL)
def test_a_sweep_gains_what_it_says_and_fits_by_least_squares(name):
    samples, dictionary, weights = block(32) * 10, Dictionary(name, 32, 64), np.zeros(64)
    atoms = dense(name, 32, 64)
    gain = Bands(dictionary.single_gram, weights, 128, 0.2, lambda: None).sweep(
        np.float32(samples @ atoms), 1e-2, False
    )
    used = np.flatnonzero(weights)
    assert 1 < len(used) < 32
    assert gain == pytest.approx(
        (samples**2).sum() - ((samples - atoms @ weights) ** 2).sum(), 1e-4
    )
    np.testing.assert_allclose(
        weights[used], np.linalg.lstsq(atoms[:, used], samples)[0], atol=1e-3
    )


def test_rounding_with_feedback_beats_plain_rounding():
    samples, dictionary = block(1024) * 100, Dictionary("cosine-sine", 1024, 4096)
    pursuit = BandedPursuit(samples, dictionary, 0.05, lambda: None)
    pursuit.descend_to(1.0, 4)
    fed, plain = pursuit.quantised(1.0, 1.0, None, 0), np.rint(pursuit.coefficients)
    errors = [((samples - dictionary.synthesise(one)) ** 2).sum() for one in (fed, plain)]
    assert np.array_equal(fed, np.rint(fed))
    assert errors[0] + np.count_nonzero(fed) < errors[1] + np.count_nonzero(plain)
    nudged = pursuit.coefficients + np.eye(4096)[[5, 6, 900]].sum(axis=0)
    expected = ((samples - dictionary.synthesise(nudged)) ** 2).sum()
    assert pursuit.error_with(nudged) == pytest.approx(expected, 1e-5)


@pytest.mark.parametrize("method", ["banded", "mp", "spmp"])
@pytest.mark.parametrize("redundancy", [1, 3, 16])
@pytest.mark.parametrize("snr_db", [5, 100])
def test_noise_meets_any_target(method, redundancy, snr_db):
    samples = np.random.default_rng(redundancy).normal(size=150) * 1e-20
    found = decompose(samples, Settings(method=method, redundancy=redundancy, snr_db=snr_db))
    assert snr(samples, found.approximation) >= snr_db


def test_silence_has_no_atoms():
    assert len(decompose(np.zeros(64)).indices) == 0


def test_banded_refuses_fourier_and_names_the_other_methods():
    with pytest.raises(SettingsError, match="spmp or mp"):
        Settings(dictionary="fourier")


@needs_shared
def test_atom_counts_on_the_reference_excerpts():
    ratios = []
    for row in csv.DictReader((SHARED / "reference-counts.csv").read_text().splitlines()):
        samples = read_audio(SHARED / "clips/melodic" / row["clip"])[int(row["first_frame"]) :, 0]
        blocks = samples[: int(row["frames"])].reshape(-1, int(row["block_size"]))

        def count(blocks=blocks, **options):
            return sum(len(decompose(one, Settings(**options)).indices) for one in blocks)

        assert count(dictionary="cosine", redundancy=1) == int(row["cosine_basis"])
        counts = {method: count(method=method) for method in ("mp", "spmp")}
        for method, atoms in counts.items():
            assert atoms == pytest.approx(int(row[method]), rel=0.01, abs=2)
        ratios.append(count(redundancy=4) / counts["spmp"])
    assert math.prod(ratios) ** (1 / len(ratios)) <= 0.95
