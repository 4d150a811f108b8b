"""The public `Dictionary`."""

import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy.sparse.linalg import aslinearoperator

from spmp_cli import Dictionary, Settings, SettingsError, decompose, reference
from tests.pursuit.test_methods import block
from tests.pursuit.test_reference import CASES, as_ours


def by_the_paper(name, length, size):
    atoms = np.array([reference.trg_at(ell, size, length, CASES[name]) for ell in range(size)])
    if name != "fourier":
        return atoms[as_ours(name, np.arange(size))].T
    # Half a sample's turn makes each atom's two parts the sine and the cosine of the real form.
    turned = atoms * np.exp(1j * np.pi * np.arange(size) / size)[:, None]
    turned *= np.exp(-1j * np.angle(atoms[:, :1]))
    parts = np.stack([turned.imag, turned.real], 1).reshape(-1, length)[1 : size + 1]
    return (parts / np.linalg.norm(parts, axis=1, keepdims=True)).T


@pytest.mark.parametrize("name", CASES)
@pytest.mark.parametrize(("length", "redundancy"), [(64, 4), (37, 4), (51, 2), (256, 1), (1, 2)])
def test_it_is_the_papers_matrix(name, length, redundancy):
    own, matrix = (
        Dictionary(length, name, redundancy),
        by_the_paper(name, length, length * redundancy),
    )
    random, linear = np.random.default_rng(0), aslinearoperator(own)
    weights, sounds = random.normal(size=(own.shape[1], 70)), random.normal(size=(length, 3))
    for found, expected in (
        (own.toarray(), matrix),
        (own @ weights, matrix @ weights),
        (own.T @ sounds[:, 0], sounds[:, 0] @ matrix),
        (sounds.T @ own, sounds.T @ matrix),
        (linear @ weights[:, :1], matrix @ weights[:, :1]),
        (linear.H @ sounds, matrix.T @ sounds),
    ):
        np.testing.assert_allclose(found, expected, atol=1e-10, strict=True)


@pytest.mark.parametrize("name", CASES)
@pytest.mark.parametrize(("length", "redundancy"), [(1001, 3), (4096, 4), (333, 1)])
def test_the_adjoint_and_the_columns_of_a_decomposition(name, length, redundancy):
    own, random = Dictionary(length, name, redundancy), np.random.default_rng(0)
    weights, sound = random.normal(size=own.shape[1]), random.normal(size=length)
    assert own.matvec(weights) @ sound == pytest.approx(weights @ own.rmatvec(sound), rel=1e-10)
    settings = Settings(method="omp", dictionary=name, redundancy=redundancy, max_atoms=20)
    found = decompose(sound, settings)
    weights = np.bincount(found.indices, found.coefficients, own.shape[1])
    np.testing.assert_allclose(own @ weights, found.approximation, atol=1e-12)
    assert (own.frequencies[found.indices] == found.frequencies).all()
    assert (own.kinds[found.indices] == found.kinds).all()


def test_it_pickles_and_threads_share_it():
    own, sounds = Dictionary(2048), [block(2048, seed) for seed in range(8)] * 20
    assert own == pickle.loads(pickle.dumps(own.T)).T
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(lambda sound: own @ (own.T @ sound), sounds))
    assert np.array_equal(found, [own @ (own.T @ sound) for sound in sounds])


def test_what_it_refuses():
    own = Dictionary(8)
    for error, words, act in (
        (ValueError, r"takes \(32,\) or \(32, k\), not \(8,\)", lambda: own @ np.ones(8)),
        (ValueError, r"takes \(8, k\)", lambda: own.rmatmat(np.ones(8))),
        (TypeError, "not complex128", lambda: own.T @ np.ones(8, complex)),
        (TypeError, "whole number", lambda: Dictionary("cosine")),
        (SettingsError, "1 to 65536", lambda: Dictionary(0)),
        (SettingsError, "dictionary", lambda: Dictionary(8, "wavelet")),
        (SettingsError, "redundancy", lambda: Dictionary(8, redundancy=0)),
        (SettingsError, "toarray", Dictionary(8192).toarray),
    ):
        with pytest.raises(error, match=words):
            act()
