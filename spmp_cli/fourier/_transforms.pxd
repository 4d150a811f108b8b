cdef extern from "fourier/fft.h" nogil:
    ctypedef struct Fft:
        int points
        const double *row_roots
        const double *last_roots
        double *re
        double *im
        double *spare_re
        double *spare_im


cdef class Transform:
    cdef const double[::1] row_roots, last_roots
    cdef const double[:, ::1] factors
    cdef int points

    cdef void *start(self, Fft *fft) except NULL
    cdef void one_dct(self, const Fft *fft, int kind, const double *source,
                      double *target) noexcept nogil
