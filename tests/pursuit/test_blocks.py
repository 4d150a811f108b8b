"""`decompose_blocks`."""

import numpy as np
import pytest
from scipy.sparse import csr_array

from spmp_cli import AudioError, Dictionary, Settings, decompose, decompose_blocks
from tests.signals import music, snr

METHODS = ["mp", "spmp", "omp", "banded"]
BLOCKS = music(12 * 200, noise=4e-3).reshape(12, 200) * np.geomspace(1, 0.003, 12)[:, None]
BLOCKS[5] = 0


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("goal", [{}, {"max_atoms": 9}, {"floor_dbfs": -50}])
def test_each_row_is_what_decompose_gives_whatever_the_jobs(method, goal):
    settings, blocks, shares = Settings(method=method, **goal), np.tile(BLOCKS, (2, 1)), []
    blocks[-1] *= 1e-200
    found = decompose_blocks(blocks, settings, jobs=3, progress=shares.append)
    for number, own in enumerate(decompose(block, settings) for block in blocks):
        row = slice(*found.indptr[number : number + 2])
        assert np.array_equal(found.indices[row], own.indices)
        assert np.array_equal(found.coefficients[row], own.coefficients)
        assert np.array_equal(found.approximation[number], own.approximation)
        assert found.snr_db[number] == own.snr_db
        assert found.projection_steps[number] == own.projection_steps
    matrix = csr_array((found.coefficients, found.indices, found.indptr), found.shape).toarray()
    sounds = Dictionary(200, redundancy=found.shape[1] // 200) @ matrix.T
    np.testing.assert_allclose(sounds.T, found.approximation, atol=1e-12)
    assert shares[-1] == pytest.approx(1)


@pytest.mark.parametrize(
    "options",
    [
        *({"method": own} for own in METHODS),
        {"method": "omp", "dictionary": "fourier"},
        {"redundancy": 1},
    ],
)
def test_a_global_goal_is_met_with_fewer_atoms_or_less_error(options):
    def found(**goal):
        own = decompose_blocks(BLOCKS, Settings(**options, **goal))
        return len(own.indices), snr(BLOCKS, own.approximation)

    atoms, snr_db = found(snr_db=25, allocate="global")
    assert 25 <= snr_db < 25.6 and atoms < 0.7 * found(snr_db=25)[0]
    atoms, snr_db = found(max_atoms=110, allocate="global")
    assert 106 <= atoms <= 110 and snr_db > found(max_atoms=10)[1] + 1
    assert found(max_atoms=20, snr_db=60, allocate="global")[0] <= 20
    assert 9 <= found(max_atoms=900, snr_db=9, allocate="global")[1] < 11
    assert found(max_atoms=10**6, allocate="global")[1] > 100


def test_each_next_atom_goes_to_the_block_where_it_gains_most():
    errors = [
        [own @ own, *decompose(own, Settings(method="omp", max_atoms=70)).errors, 0]
        for own in BLOCKS
    ]
    taken = [0] * len(BLOCKS)
    for _ in range(60):
        taken[
            np.argmax([own[at] - own[at + 1] for own, at in zip(errors, taken, strict=True)])
        ] += 1
    found = decompose_blocks(BLOCKS, Settings(method="omp", max_atoms=60, allocate="global"))
    assert np.diff(found.indptr).tolist() == taken


def test_no_blocks_silence_and_a_wrong_shape():
    for blocks in (np.zeros((0, 8)), np.zeros((3, 8))):
        found = decompose_blocks(blocks, Settings(allocate="global"))
        assert not found.indptr.any() and found.approximation.shape == blocks.shape
    with pytest.raises(AudioError, match=r"\(blocks, N\)"):
        decompose_blocks(np.ones(8))
