# cython: boundscheck=False
"""The search for the cheapest blocks and seams."""

import numpy as np

from libc.math cimport INFINITY


def relax(const int[::1] sources, const int[::1] targets, const double[::1] costs, int nodes):
    """Shortest paths from node 0, given edges in an order in which paths can take them.

    Returns each node's distance, and the edge by which it is reached.
    """
    distances, arrivals = np.full(nodes, INFINITY), np.full(nodes, -1, np.intc)
    cdef double[::1] distance = distances
    cdef int[::1] arrival = arrivals
    cdef int edge
    with nogil:
        distance[0] = 0
        for edge in range(costs.shape[0]):
            if distance[sources[edge]] + costs[edge] < distance[targets[edge]]:
                distance[targets[edge]] = distance[sources[edge]] + costs[edge]
                arrival[targets[edge]] = edge
    return distances, arrivals
