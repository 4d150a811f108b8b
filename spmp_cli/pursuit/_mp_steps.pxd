cdef extern from "mp_steps.h" nogil:
    int strongest(const double *correlation, const double *weight, int count)


cdef inline double plane_step(const double *pair, double overlap, double *amounts) noexcept nogil:
    """Project onto two atoms with these correlations and this inner product. Returns the gain."""
    amounts[0], amounts[1] = pair[0], 0
    if 1 - overlap * overlap > 1e-12:  # or the plane is as good as a line
        amounts[1] = (pair[1] - overlap * pair[0]) / (1 - overlap * overlap)
        amounts[0] -= overlap * amounts[1]
    return amounts[0] * pair[0] + amounts[1] * pair[1]
