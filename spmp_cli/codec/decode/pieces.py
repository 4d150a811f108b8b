"""A group's samples on demand, so that a crop is quick and a long group needs little memory."""

from collections.abc import Iterator

from spmp_cli.arrays import Floats
from spmp_cli.bitstream.container import StoredGroup
from spmp_cli.bitstream.structure import MAX_FADE, Group, Header
from spmp_cli.codec.transform.synthesis import stretch_of

# No more samples than this are made at once. The encoder's usual groups have fewer.
PIECE_SAMPLES = 1 << 21
# A range that touches a cross-fade between groups needs all of it.
MARGIN = 2 * MAX_FADE


class Pieces:
    """What frames `first` to `stop` of the file need of one group. Frames count from the file's."""

    def __init__(
        self, header: Header, stored: StoredGroup, group: Group, first: int, stop: int
    ) -> None:
        self._header, self._group, self.stored = header, group, stored
        self.start, self.stop = header.group_span(stored.number)
        self._first = max(first - MARGIN, self.start - group.lead)
        stop = min(stop + MARGIN, self.stop + group.tail)
        self.lead, self.tail, self._made = group.lead, group.tail, None
        if group.extents and 0 < (stop - self._first) * header.channels <= PIECE_SAMPLES:
            self._made = stretch_of(header, group, self._first - self.start, stop - self.start)

    def one(self, first: int, stop: int) -> Floats:
        if self._made is not None:
            return self._made[:, first - self._first : stop - self._first]
        return stretch_of(self._header, self._group, first - self.start, stop - self.start)

    def several(self, first: int, stop: int) -> Iterator[Floats]:
        most = PIECE_SAMPLES // self._header.channels
        return (self.one(start, min(start + most, stop)) for start in range(first, stop, most))
