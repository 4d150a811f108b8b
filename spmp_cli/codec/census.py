"""What a file's atoms are, counted and in words. The encoder and the reports share it."""

import math
from typing import NamedTuple

import numpy as np

from spmp_cli.bitstream.structure import Extent, Group, Header, Part, Quantised
from spmp_cli.codec.transform.synthesis import block_dictionary
from spmp_cli.methods import METHODS
from spmp_cli.text import percent

# The file does not say which cells were held to orthogonal atoms. A free choice would hardly give
# so many of them in a row.
ORTHOGONAL_RUN = 16


class Census(NamedTuple):
    """`orthogonal_atoms` are those that a pursuit took from an orthogonal basis alone."""

    atoms: int = 0
    basis_atoms: int = 0
    orthogonal_atoms: int = 0
    residual_bytes: int = 0

    @classmethod
    def of(cls, header: Header, group: Group) -> "Census":
        total = cls(residual_bytes=math.ceil(group.bits.get("residual", 0) / 8))
        for _, extent, part in group.pieces():
            if atoms := part.atoms:
                in_basis = isinstance(part, Quantised) and part.basis
                held = 0 if in_basis else _orthogonal(header, extent, part)
                total = total.plus(cls(atoms, atoms if in_basis else 0, held))
        return total

    def plus(self, other: "Census") -> "Census":
        return Census(*map(sum, zip(self, other, strict=True)))

    def holds(self, header: Header) -> str:
        """In full. Version 1 could mix both kinds under the name banded."""
        source = f"{header.dictionary} dictionary at redundancy {header.redundancy}"
        if header.redundancy == 1:
            source = f"{header.dictionary} basis"
        held = self._held(header)
        kinds = {
            f"{header.method} pursuit, {source}": self.atoms - self.basis_atoms - held,
            "held to its orthogonal atoms": held,
            "lapped cosine basis": self.basis_atoms,
        }
        shares = [
            f"{kind}, {percent(own, self.atoms)} of atoms" for kind, own in kinds.items() if own
        ]
        if held and held == self.atoms:
            shares = [f"{header.method} pursuit, {source}, {shares[0]}"]
        atoms = "; ".join(shares) or "no atoms"
        return f"{atoms}; a residual carries the rest" if self.residual_bytes else atoms

    def _held(self, header: Header) -> int:
        """A basis is orthogonal by its name."""
        return self.orthogonal_atoms if header.redundancy > 1 else 0

    def in_brief(self, header: Header) -> str:
        """For the encoder's summary."""
        if not self.atoms:
            return "no atoms: a residual carries it all" if self.residual_bytes else "no atoms"
        own = METHODS[header.method]
        method = own.label if own.lapped else f"{own.name} pursuit"
        sparsity = header.frames * header.channels / self.atoms
        if self.residual_bytes:
            return f"{method}: {self.atoms} atoms, and {self.residual_bytes} bytes of residual"
        held = self._held(header)
        share = f" ({percent(held, self.atoms)} orthogonal)" if held else ""
        return f"{method}: {self.atoms} atoms{share}, SR {sparsity:.1f}"


def _orthogonal(header: Header, extent: Extent, part: Part) -> int:
    if header.redundancy == 1:
        return part.atoms
    if not (isinstance(part, Quantised) and part.snug):
        return 0
    dictionary, total = block_dictionary(header, extent, snug=True), 0
    for positions in part.without_zeros().positions or ():
        others = np.flatnonzero(~dictionary.in_basis(positions, header.redundancy))
        runs = np.diff(others, prepend=-1, append=len(positions)) - 1
        total += int(runs[runs >= min(ORTHOGONAL_RUN, len(positions))].sum())
    return total
