/* A step of a pursuit in the Fourier dictionary, which takes a sine and a cosine together. */
#include "simd.h"

/* Projects onto two atoms with these correlations and this inner product. Returns the gain. */
LOOP double plane_step(const double *pair, double overlap, double *amounts) {
    amounts[0] = pair[0], amounts[1] = 0;
    if (1 - overlap * overlap > 1e-12) { /* or the plane is as good as a line */
        amounts[1] = (pair[1] - overlap * pair[0]) / (1 - overlap * overlap);
        amounts[0] -= overlap * amounts[1];
    }
    return amounts[0] * pair[0] + amounts[1] * pair[1];
}
