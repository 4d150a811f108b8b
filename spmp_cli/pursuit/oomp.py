"""Optimised Orthogonal Matching Pursuit (OOMP): each step lowers the error as far as one atom can.

That atom has the largest squared correlation over its pivot, which is its squared norm outside the
span of the chosen ones. OMP's kernel keeps every pivot already, so it runs both methods.
"""

from functools import partial

from spmp_cli.pursuit import omp

# OOMP is drawn to atoms with small pivots, whose coefficients are large and cancel one another, so
# it takes none under the first floor. A sharp decay at a block's edge can draw so many in a row
# that float64 still loses track. The block then starts again under the next floor, and last as OMP.
# The first floor costs music about 0.1% more atoms at 70 dB, and next to none at 35.
PIVOT_FLOORS = (0.001, 0.03)

choose = partial(omp.choose, pivot_floors=PIVOT_FLOORS)
