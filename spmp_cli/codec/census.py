"""What a file's atoms are, counted and in words. The encoder and the reports share it."""

from typing import NamedTuple

from spmp_cli.bitstream.structure import Group, Header, Quantised
from spmp_cli.text import percent


class Census(NamedTuple):
    atoms: int = 0
    basis_atoms: int = 0

    @classmethod
    def of(cls, header: Header, group: Group) -> "Census":
        total = cls()
        for _, _, part in group.pieces():
            if atoms := part.atoms:
                in_basis = isinstance(part, Quantised) and part.basis
                total = total.plus(cls(atoms, atoms if in_basis else 0))
        return total

    def plus(self, other: "Census") -> "Census":
        return Census(*map(sum, zip(self, other, strict=True)))

    def holds(self, header: Header) -> str:
        """In full. Version 1 could mix both kinds under the name banded."""
        source = f"{header.dictionary} dictionary at redundancy {header.redundancy}"
        if header.redundancy == 1:
            source = f"{header.dictionary} basis"
        kinds = {
            f"{header.method} pursuit, {source}": self.atoms - self.basis_atoms,
            "lapped cosine basis": self.basis_atoms,
        }
        shares = [
            f"{kind}, {percent(own, self.atoms)} of atoms" for kind, own in kinds.items() if own
        ]
        return "; ".join(shares) or "no atoms"

    def in_brief(self, header: Header) -> str:
        """For the encoder's summary."""
        if not self.atoms:
            return "no atoms"
        method = "lapped cosine basis" if header.method == "mdct" else f"{header.method} pursuit"
        sparsity = header.frames * header.channels / self.atoms
        return f"{method}: {self.atoms} atoms, SR {sparsity:.1f}"
