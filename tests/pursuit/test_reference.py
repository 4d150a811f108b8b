"""The compiled `mp` and `spmp` against the paper's algorithms as printed."""

import numpy as np
import pytest

from spmp_cli import Settings, decompose, reference
from tests.pursuit.dense import dense
from tests.pursuit.test_methods import block

CASES = {"fourier": "I", "cosine": "II", "sine": "III", "cosine-sine": "IV"}


def as_ours(name, values):
    """From the paper's order of atoms to that of frequency."""
    return values.reshape(2, -1).T.ravel() if name == "cosine-sine" else values


@pytest.mark.parametrize("name", CASES)
def test_the_atoms_and_their_inner_products(name):
    atoms = np.array([reference.trg_at(ell, 150, 50, CASES[name]) for ell in range(150)])
    products = reference.ip_trg_fft(samples := block(50), 150, CASES[name])
    np.testing.assert_allclose(products, atoms.conj() @ samples, atol=1e-12)
    if name != "fourier":
        np.testing.assert_allclose(
            as_ours(name, products), samples @ dense(name, 50, 150), atol=1e-12
        )


@pytest.mark.parametrize("name", CASES)
@pytest.mark.parametrize("method", ["mp", "spmp"])
@pytest.mark.parametrize(
    ("length", "redundancy", "snr_db"), [(200, 4, 35), (150, 3, 35), (256, 4, 14)]
)
def test_the_compiled_pursuit_takes_the_papers_steps(name, method, length, redundancy, snr_db):
    """Noise at 14 dB takes enough atoms for the projection to run in float32."""
    samples = block(length) if snr_db == 35 else np.random.default_rng(0).normal(size=length)
    size, rho = length * redundancy, np.linalg.norm(samples) * 10 ** (-snr_db / 20)
    if method == "mp":
        sound, weights, chosen, kappa = *reference.mp_trg_fft(samples, size, rho, CASES[name]), 0
    else:
        sound, weights, chosen, kappa = reference.spmp_trg_fft(
            samples, size, rho, 1e-4 * rho, CASES[name]
        )
    settings = Settings(method=method, dictionary=name, redundancy=redundancy, snr_db=snr_db)
    found, within = decompose(samples, settings), rho * (1e-9 if method == "mp" else 2e-3)
    np.testing.assert_allclose(found.approximation, sound, atol=within)
    assert len(found.indices) == np.count_nonzero(weights)
    assert found.projection_steps == pytest.approx(kappa, rel=0.02)
    order = np.array(list(dict.fromkeys(found.order.tolist())))
    if name == "fourier":  # ours are the sine and the cosine in the plane of a conjugate pair
        assert ((order + 1) // 2).tolist() == [min(ell, size - ell) for ell in chosen]
    else:
        assert as_ours(name, np.arange(size))[order].tolist() == chosen
        np.testing.assert_allclose(
            found.coefficients, as_ours(name, weights)[found.indices], atol=within
        )


def test_what_it_cannot_run_is_refused():
    samples = block(32)
    for call in (
        reference.ip_trg_fft,
        lambda f, size, case: reference.mp_trg_fft(f, size, 0.1, case),
    ):
        for f, size, case in (
            (samples, 64, "V"),
            (samples, 65, "IV"),
            (samples * 1j + 1, 64, "II"),
        ):
            with pytest.raises(ValueError, match=r"[Cc]ase|real"):
                call(f, size, case)
    with pytest.raises(ValueError, match="case"):
        reference.trg_at(0, 64, 32, "cosine")
    with pytest.raises(ValueError, match="at least"):
        reference.spmp_trg_fft(samples, 16, 1e-3, 1e-6, "II")
