# cython: boundscheck=False
"""Matching pursuit steps in the coefficient domain, with Gram rows in place of FFTs."""

from libc.stdint cimport int32_t

cdef extern from "mp_steps.h" nogil:
    int simd_level
    void subtract_row(double *correlation, const double *toeplitz, const double *hankel,
                      const double *scale, const int32_t *atoms, double amount, int count)


def instruction_set():
    """The vector instructions in use."""
    return ("portable", "avx2", "avx512")[simd_level]


def matching_steps(
    const double[:, ::1] toeplitz,
    const double[:, ::1] hankel,
    int size,
    const int32_t[::1] atoms,
    const double[::1] scale,
    const double[::1] pair_weights,
    double[::1] correlation,
    double[::1] coefficients,
    double wanted_gain,
    int32_t[::1] chosen,
    double[::1] gains,
):
    """Run MP over `atoms` (None: all), updating `correlation` and `coefficients` in place.

    With `pair_weights`, the atoms come in pairs and a step projects onto a pair's plane. Stops
    once the error has fallen by `wanted_gain`, or when `chosen` and `gains`, which get each step's
    atom and fall in error, are full. Returns the number of steps.
    """
    cdef int count = correlation.shape[0], first, member, atom, partner
    cdef bint paired = pair_weights is not None
    cdef const int32_t *listed = NULL
    cdef const double *weights = NULL
    cdef long steps = 0
    cdef double gain, overlap
    cdef double amounts[2]
    if atoms is not None:
        listed = &atoms[0]
    if paired:
        weights = &pair_weights[0]
    with nogil:
        while steps < min(chosen.shape[0], gains.shape[0]):
            first = strongest(&correlation[0], weights, count)
            amounts[0], amounts[1] = correlation[first], 0
            gain = amounts[0] * amounts[0]
            if paired:
                atom, partner = listed[first], listed[first + 1]
                overlap = scale[first] * scale[first + 1] * (
                    toeplitz[atom & 1, size + partner - atom] + hankel[atom & 1, partner + atom]
                )
                gain = plane_step(&correlation[first], overlap, amounts)
            for member in range(1 + paired):
                atom = listed[first + member] if listed else first + member
                coefficients[first + member] += amounts[member]
                subtract_row(
                    &correlation[0], &toeplitz[atom & 1, size - atom], &hankel[atom & 1, atom],
                    &scale[0], listed, amounts[member] * scale[first + member], count,
                )
            chosen[steps], gains[steps] = atom, gain
            steps += 1
            wanted_gain -= gain
            if wanted_gain <= 0 or not gain > 0:
                break
    return steps
