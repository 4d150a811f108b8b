# cython: boundscheck=False, initializedcheck=False
"""Steps of Matching Pursuit. mp_steps.h explains the loops."""

from libc.stdlib cimport free, malloc

cdef extern from "mp_steps.h" nogil:
    int simd_level
    enum:
        TILE
    ctypedef struct Step:
        pass
    ctypedef struct Matching:
        const double *toeplitz[2]
        const double *hankel[2]
        const double *scale
        int size, paired, tiles, patience
        double *sums
        const double *weights
        double *bounds
        const double *tile_weights
        const double *by_gap
        const double *by_total
        int *seen
        Step *steps
    int take_steps(Matching *m, double wanted_gain, int most, double *coefficients, int *atoms,
                   double *gains)

ATOMS_PER_TILE = TILE
# Measuring the residual afresh costs about as much as so many steps over all tiles.
cdef int PATIENCE = 24


def instruction_set():
    """The vector instructions in use."""
    return ("portable", "avx2", "avx512")[simd_level]


def matching_steps(tables, const double[::1] correlation, double[::1] coefficients,
                   double wanted_gain, int[::1] atoms, double[::1] gains):
    """Add to the `coefficients` until the error has fallen by `wanted_gain`, or for a while.

    `tables` are those of mp.py. `atoms` and `gains` get each step's atom and fall in error, until
    they are full. Returns the number of steps.
    """
    cdef const double[:, ::1] toeplitz = tables.gram.toeplitz, hankel = tables.gram.hankel
    cdef const double[::1] scale = tables.gram.scale, norms = tables.norms, weights = tables.weights
    cdef const double[::1] tile_weights = tables.tile_weights
    cdef const double[::1] by_gap = tables.by_gap, by_total = tables.by_total
    cdef int most = min(atoms.shape[0], gains.shape[0]), places = weights.shape[0], steps, i
    cdef Matching m
    m.size, m.paired, m.tiles = norms.shape[0], tables.paired, tile_weights.shape[0]
    if not correlation.shape[0] == coefficients.shape[0] == m.size:
        raise ValueError("the correlation does not suit the tables")
    for i in range(2):
        m.toeplitz[i], m.hankel[i] = &toeplitz[i, m.size], &hankel[i, 0]
    m.scale, m.weights, m.tile_weights = &scale[0], &weights[0], &tile_weights[0]
    m.by_gap, m.by_total, m.patience = &by_gap[m.tiles], &by_total[0], PATIENCE * m.tiles
    cdef void *memory = malloc((places + 2 * m.tiles + 8) * sizeof(double) + 2 * most * sizeof(Step))
    if not memory:
        raise MemoryError
    m.sums = <double *>((<size_t>memory + 63) & ~<size_t>63)
    m.bounds, m.seen = m.sums + places, <int *>(m.sums + places + m.tiles)
    m.steps = <Step *>(m.bounds + 2 * m.tiles)
    with nogil:
        m.sums[0] = 0
        for i in range(m.size):
            m.sums[i + m.paired] = correlation[i] * norms[i]
        for i in range(m.size + m.paired, places):
            m.sums[i] = 0
        steps = take_steps(&m, wanted_gain, most, &coefficients[0], &atoms[0], &gains[0])
        free(memory)
    return steps
