# cython: boundscheck=False, initializedcheck=False
"""One block's Orthogonal Matching Pursuit. sweep.h explains the loops."""

import numpy as np

from libc.math cimport sqrt
from libc.stdlib cimport calloc, free, malloc
from libc.string cimport memcpy

cdef extern from "sweep.h" nogil:
    enum:
        TILE, FIT, PIVOT, ROWS, SCORE, LOWEST_X, HIGHEST_X, BOUNDS
    ctypedef struct Tile:
        double rows[2][ROWS][TILE]
    ctypedef struct Step:
        long long harmonic
    ctypedef struct Sweep:
        Tile *tiles
        int tile_count, paired, stride, step_count, most_steps, wasted, patience
        const double *cosecants
        const double *x
        double *bounds
        int *seen
        Step *steps
    int choose_atoms(Sweep *sweep, double wanted_gain, int most, int *slots, double *gains)
    int catch_up(Sweep *sweep, int tile)

FREQUENCIES_PER_TILE = TILE
# Measuring the residual afresh costs about as much as so many steps over all tiles.
cdef int PATIENCE = 4


cdef class Sweeps:
    """`tiles`, `cosecants` and `x` are the dictionary's tables, which are only read.

    `fits` and the coefficients are in the order sin 0, cos 0, sin 1, cos 1, ... At `most` so many
    atoms are chosen.
    """

    cdef Sweep sweep
    cdef void *memory
    cdef object tables

    def __init__(self, const double[:, ::1] tiles, const double[::1] cosecants, const double[::1] x,
                 const double[::1] fits, bint paired, int most):
        cdef Sweep *s = &self.sweep
        cdef int count = tiles.shape[0], frequencies = count * TILE, number, i
        if (
            self.memory != NULL or not count or most < 0
            or tiles.shape[1] * sizeof(double) != sizeof(Tile)
            or (len(cosecants), len(x), len(fits)) != (3 * frequencies, frequencies, 2 * frequencies)
        ):
            raise ValueError("the tables do not fit one another")
        self.tables, s.cosecants, s.x = (cosecants, x), &cosecants[frequencies], &x[0]
        s.tile_count, s.stride, s.paired, s.most_steps = count, count + 7 & ~7, paired, most + 2
        s.patience = PATIENCE * count
        self.memory = malloc(count * sizeof(Tile) + 64)
        s.steps = <Step *>malloc(s.most_steps * sizeof(Step))
        s.bounds = <double *>calloc(BOUNDS * s.stride, sizeof(double))
        s.seen = <int *>calloc(count, sizeof(int))
        if not (self.memory and s.steps and s.bounds and s.seen):
            raise MemoryError
        s.tiles = <Tile *>((<size_t>self.memory + 63) & ~<size_t>63)
        with nogil:
            for number in range(count):
                memcpy(s.tiles + number, &tiles[number, 0], sizeof(Tile))
                for i in range(TILE):
                    s.tiles[number].rows[0][<int>FIT][i] = fits[2 * (number * TILE + i)]
                    s.tiles[number].rows[1][<int>FIT][i] = fits[2 * (number * TILE + i) + 1]
                s.bounds[LOWEST_X * s.stride + number] = x[number * TILE]
                s.bounds[HIGHEST_X * s.stride + number] = x[number * TILE + TILE - 1]
                catch_up(s, number)

    def __dealloc__(self):
        free(self.memory)
        free(self.sweep.steps)
        free(self.sweep.bounds)
        free(self.sweep.seen)

    def choose(self, double wanted_gain, int[::1] slots, double[::1] gains):
        """Fill in as many choices as give this fall in the squared error, and return how many."""
        cdef int count = min(len(slots), len(gains))
        with nogil:
            count = choose_atoms(&self.sweep, wanted_gain, count, &slots[0], &gains[0])
        return count

    def tighten(self, const double[::1] fits):
        """Lower the bounds of the tiles that lag, given the residual's true inner products."""
        cdef Sweep *s = &self.sweep
        cdef int number, i
        cdef double most, sine, cosine
        if len(fits) != 2 * TILE * s.tile_count:
            raise ValueError("the fits do not suit the tiles")
        s.wasted = 0
        for number in range(s.tile_count):
            if s.seen[number] < s.step_count:
                most = 0
                for i in range(number * TILE, (number + 1) * TILE):
                    sine, cosine = fits[2 * i] ** 2, fits[2 * i + 1] ** 2
                    most = max(most, sine + cosine if s.paired else max(sine, cosine))
                s.bounds[SCORE * s.stride + number] = sqrt(most) * (1 + 1e-6)

    def coefficients(self):
        """The least-squares coefficients of the chosen atoms, and 0 for the others."""
        cdef Sweep *s = &self.sweep
        cdef double[::1] found = np.zeros(2 * TILE * s.tile_count)
        cdef int step, number, i, kind
        with nogil:
            for step in range(s.step_count):
                number, i = s.steps[step].harmonic // TILE, s.steps[step].harmonic % TILE
                if s.seen[number] < s.step_count:
                    catch_up(s, number)
                for kind in range(2):
                    if s.tiles[number].rows[kind][<int>PIVOT][i] < -0.25:
                        found[2 * (number * TILE + i) + kind] = s.tiles[number].rows[kind][<int>FIT][i]
        return found.base
