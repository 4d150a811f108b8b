/* Steps of SPMP's projection over many chosen atoms, in float32. spmp_steps.c has them.
 *
 * A Gram row read from tables at scattered atoms is slow. But a sum of two sinusoids' products
 * depends only on their ends (Christoffel and Darboux). For an atom scale * cos A(t) of angular
 * frequency w, let p = scale * sin(w / 2) * sin A and q = scale * cos(w / 2) * cos A. Then
 *
 *     <u, v> = [p_u q_v - q_u p_v] / (x_u - x_v),  x = 2 sin^2(w / 2)
 *
 * between the block's start and its end. At the start, p is 0 for a cosine and q for a sine.
 */
#include "simd.h"

/* Rows of the ends' table. x is the sum of two floats, since its differences are small. */
enum { P_START, Q_START, P_END, Q_END, X_HIGH, X_LOW, END_ROWS };

/* Subtracts `amount` times the Gram row of chosen atom `own`, except from those of its frequency.
 * `ends` has rows `stride` apart, which like `correlation` are zero from `count` to a multiple of
 * 16. Returns the first position of the largest correlation left. */
TARGET_KERNEL(int, step_by_ends,
              (float *correlation, const float *ends, int stride, int count, int own, float amount),
              (correlation, ends, stride, count, own, amount))
