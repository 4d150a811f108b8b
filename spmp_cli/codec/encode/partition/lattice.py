"""Candidate blocks as the edges of a graph, whose shortest path is the plan.

A node is a boundary together with the width of its seam.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from spmp_cli.arrays import Floats, Integers
from spmp_cli.bitstream.structure import Extent, Seam
from spmp_cli.codec.encode.inputs import CELL
from spmp_cli.codec.encode.partition._paths import relax

WIDTH_BITS = 16
# Node 0 is the start and node 1 the end. Their seams are plain cuts.
START, END = 0, 1


# Gives a block's true cost and the state after it, from the state before. The first has None.
Judge = Callable[[Extent, Any], tuple[float, Any]]


class Lattice:
    def __init__(
        self, starts: Integers, lengths: Integers, lefts: Integers, rights: Integers, bits: Floats
    ) -> None:
        first, last = starts.min(), (starts + lengths).max()
        lefts, rights = lefts * (starts > first), rights * (starts + lengths < last)
        order = np.argsort(((starts - first) // CELL).astype(np.int16), kind="stable")
        order = order[2 * np.maximum(lefts, rights)[order] <= lengths[order]]
        self._blocks = np.stack([starts, lengths, lefts, rights])[:, order]
        starts, lengths, lefts, rights = self._blocks

        def nodes(places: Integers, widths: Integers, outer: int) -> Integers:
            inner = (places - first) // CELL * WIDTH_BITS + np.frexp(widths)[1] - 1
            return np.where(widths > 0, inner, outer).astype(np.int32)

        self._sources = nodes(starts, lefts, START)
        self._targets = nodes(starts + lengths, rights, END)
        self._bits, self._first, self._order, self._given = bits[order], first, order, len(bits)
        self._nodes = int(last - first) // CELL * WIDTH_BITS + WIDTH_BITS
        self._distances, self._arrivals = relax(
            self._sources, self._targets, self._bits, self._nodes
        )

    def _extent(self, edge: int) -> Extent:
        start, length, left, right = self._blocks[:, edge].tolist()
        return Extent(start, length, Seam(left, left > 0), Seam(right, right > 0))

    def _edges(self, arrivals: Integers) -> list[int]:
        edges, node = [], END
        while node != START:
            edges.append(int(arrivals[node]))
            node = self._sources[arrivals[node]]
        return edges[::-1]

    def _path(self, arrivals: Integers) -> list[Extent]:
        return list(map(self._extent, self._edges(arrivals)))

    def estimated_path(self) -> list[Extent]:
        return self._path(self._arrivals)

    def near_best(self, margin: float) -> NDArray[np.bool_]:
        """Which of the given blocks lie on a path that is nearly as short as the best.

        It may be longer by `margin` times the bits of the block, or of the one that it replaces.
        """
        best, starts = self._edges(self._arrivals), self._blocks[0]
        replaced = self._bits[best][np.searchsorted(starts[best], starts, side="right") - 1]
        detours = self._through_each()[0] - self._distances[END]
        near = np.zeros(self._given, bool)
        near[self._order] = detours <= margin * np.maximum(self._bits, replaced)
        return near

    def judged_path(self, judge: Judge, rivals: int) -> list[Extent]:
        """The truly cheapest path through the edges of `_shortlist`."""
        reached: dict[int, tuple[float, Any]] = {START: (0.0, None)}
        arrivals, tried = np.zeros(self._nodes, np.int32), set()
        for edge in sorted(self._shortlist(rivals)):
            source, target, extent = self._sources[edge], self._targets[edge], self._extent(edge)
            if extent in tried:  # edges at the ends differ only in a seam that is not there
                continue
            tried.add(extent)
            cost, state = judge(extent, reached[source][1])
            cost += reached[source][0]
            if target not in reached or cost < reached[target][0]:
                reached[target], arrivals[target] = (cost, state), edge
        return self._path(arrivals)

    def _through_each(self) -> tuple[Floats, Integers]:
        """The shortest path through each edge, and each node's best edge on, counted backward."""

        def swapped(nodes: Integers) -> Integers:
            return np.where(nodes <= END, END - nodes, nodes)[::-1].astype(np.int32)

        remaining, departures = relax(
            swapped(self._targets), swapped(self._sources), self._bits[::-1].copy(), self._nodes
        )
        after = remaining[swapped(self._targets)][::-1]
        return self._distances[self._sources] + self._bits + after, departures

    def _shortlist(self, rivals: int) -> set[int]:
        """The edges of the best estimated paths, until `rivals` of them cover each moment."""
        totals, departures = self._through_each()
        firsts = (self._blocks[0] - self._first) // CELL
        spans = -(-self._blocks[1] // CELL)
        cover, middles = (
            np.zeros(self._nodes // WIDTH_BITS + 1, int),
            (firsts + spans // 2).tolist(),
        )
        chosen: set[int] = set()
        entered, left = {START}, {END}

        def choose(edge: int) -> None:
            if edge not in chosen:
                chosen.add(edge)
                cover[firsts[edge] : firsts[edge] + spans[edge]] += 1

        for edge in np.argsort(totals, kind="stable")[: np.isfinite(totals).sum()].tolist():
            if cover[middles[edge]] >= rivals:
                continue
            choose(edge)
            node = self._sources[edge]
            while node not in entered:
                entered.add(node)
                choose(self._arrivals[node])
                node = self._sources[self._arrivals[node]]
            node = self._targets[edge]
            while node not in left:
                left.add(node)
                onward = len(totals) - 1 - departures[node]
                choose(onward)
                node = self._targets[onward]
        return chosen
