"""A `.spmp` file to groups and to samples, a few seconds at a time."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from typing import IO, NamedTuple, TypeVar

import numpy as np

from spmp_cli.arrays import Floats
from spmp_cli.audio.samples import rounded
from spmp_cli.bitstream.container import DAMAGED_INDEX, ContainerReader, Damage, StoredGroup
from spmp_cli.bitstream.payload import read_group
from spmp_cli.bitstream.structure import MAX_FADE, Group
from spmp_cli.codec.decode.pieces import MARGIN, PIECE_SAMPLES, Pieces
from spmp_cli.codec.records import Records, from_records
from spmp_cli.codec.transform.lapped import cross_faded
from spmp_cli.codec.transform.synthesis import Sound, group_sound, stitched
from spmp_cli.errors import FormatError
from spmp_cli.parallel.workers import Workers

Result = TypeVar("Result")

SILENCE_SAMPLES = 1 << 18
LISTED_DAMAGES = 5
# The groups of a range with no more than this are read once, and kept from check to use.
KEPT_GROUPS = 8


class DecodedGroup(NamedTuple):
    """A decoded group, which begins at frame `start`."""

    start: int
    stored: StoredGroup
    group: Group
    sound: Sound


class Decoder:
    """With `salvage`, faults are listed in `problems` and not raised, and lost audio is silence.

    A damaged index loses nothing, and is always only listed.
    """

    def __init__(self, stream: IO[bytes], salvage: bool = False) -> None:
        self.container = ContainerReader(stream)
        self.header, self.salvage = self.container.header, salvage
        self.problems: list[str] = []
        self.records, self._checked = Records(), (-1, -1)
        self._kept: list[StoredGroup | Damage] | None = None
        try:
            self.records = from_records(self.container.records())
        except FormatError as error:
            # Damage that starts here may run on into the audio.
            lost = [item for item in self.container.groups() if isinstance(item, Damage)]
            self._fault(self._describe(lost, str(error)) if lost and not salvage else str(error))

    def _fault(self, message: str) -> None:
        if not self.salvage:
            raise FormatError(f"{message}; decode --salvage keeps what is intact")
        self.problems.append(f"salvaged: {message}")

    def _describe(self, damages: list[Damage], *others: str) -> str:
        texts = list(others)
        for first_group, stop_group, cause in damages[:LISTED_DAMAGES]:
            start = min(first_group * self.header.group_frames, self.header.frames)
            if first_group == stop_group:
                at = self.header.frames if first_group == self.header.groups else start
                texts.append(f"{cause}: stray bytes at {self._clock(at)}")
            else:
                stop = self.header.group_span(stop_group - 1)[1]
                texts.append(f"{cause} from {self._clock(start)} to {self._clock(stop)}")
        if len(damages) > LISTED_DAMAGES:
            texts.append(f"and in {len(damages) - LISTED_DAMAGES} more places")
        return ", ".join(texts)

    def _clock(self, frame: int) -> str:
        minutes, milliseconds = divmod(round(1000 * frame / self.header.sample_rate), 60_000)
        return f"{minutes}:{milliseconds / 1000:06.3f}"

    def _stored(self, first: int, last: int) -> Iterator[StoredGroup | Damage]:
        """The stored groups and the faults that concern groups `first` to `last`."""
        for item in self.container.groups(first):
            low, high = (
                (item.number, item.number)
                if isinstance(item, StoredGroup)
                else (item[0], item[1] - 1)
            )
            if low > last and last < self.header.groups - 1:
                return
            if high >= first or low > first:
                yield item
            if isinstance(item, StoredGroup) and item.number == last < self.header.groups - 1:
                return

    def _groups_for(self, start: int, stop: int) -> tuple[int, int]:
        """A cross-fade can bring in the group beside the range."""
        return self.header.group_at(max(start - MAX_FADE, 0)), self.header.group_at(stop + MAX_FADE)

    def check(self, start: int = 0, stop: int | None = None) -> None:
        """Test the checksums of all that a range needs, which is much quicker than decoding."""
        groups = self._groups_for(start, self.header.frames if stop is None else stop)
        if groups != self._checked:
            self._checked, few = groups, groups[1] - groups[0] < KEPT_GROUPS
            self._kept = list(self._stored(*groups)) if few else None
            damages = [item for item in self._items() if isinstance(item, Damage)]
            if harmful := [damage for damage in damages if damage.cause != DAMAGED_INDEX]:
                self._fault(self._describe(harmful))
            elif damages:
                self.problems.append(f"{DAMAGED_INDEX}, but the audio is whole")

    def _items(self) -> Iterable[StoredGroup | Damage]:
        return self._stored(*self._checked) if self._kept is None else self._kept

    def map_groups(
        self,
        function: Callable[[StoredGroup, Group], Result],
        workers: Workers,
        start: int = 0,
        stop: int | None = None,
    ) -> Iterator[Result]:
        """`function` of each intact group that a range of frames needs, in order.

        Blocks after the range may be missing.
        """
        self.check(start, stop)

        def parse(stored: StoredGroup) -> tuple[Result] | Damage:
            workers.gauge()
            first, end = self.header.group_span(stored.number)
            wanted = stop + MARGIN - first if stop is not None and stop + MARGIN < end else None
            try:
                group = read_group(self.header, stored.number, stored.payload, wanted)
            except FormatError as error:
                return Damage(stored.number, stored.number + 1, f"damaged ({error})")
            return (function(stored, group),)

        intact = (item for item in self._items() if isinstance(item, StoredGroup))
        # Each long group may take much memory, so they take turns.
        alone = (
            self._checked[0] == self._checked[1]
            or self.header.group_frames * self.header.channels > PIECE_SAMPLES
        )
        for outcome in (map if alone else workers.map)(parse, intact):
            if isinstance(outcome, Damage):
                self._fault(self._describe([outcome]))
            else:
                yield outcome[0]

    def samples(
        self, workers: Workers, start: int = 0, stop: int | None = None
    ) -> Iterator[Floats]:
        """Frames `start` to `stop`, rounded to the sample format, shaped (channels, frames)."""
        stop = self.header.frames if stop is None else stop
        self.check(start, stop)  # now, before the caller writes or allocates anything
        runs = self._runs(workers, start, stop)
        return (rounded(run, self.header.sample_format) for run in runs)

    def _runs(self, workers: Workers, start: int, stop: int) -> Iterator[Floats]:
        held, done = None, start
        prepare = partial(Pieces, self.header, first=start, stop=stop)
        for pieces in self.map_groups(prepare, workers, start, stop):
            fade = self._fade(held.stored, held.tail, pieces.stored, pieces.lead) if held else 0
            if fade is None:
                continue
            low, high = pieces.start - fade, pieces.start + fade
            if held:
                yield from held.several(done, min(held.stop - fade, stop))
                done = max(done, held.stop - fade)
            yield from self._silence(done, min(low, stop))
            if held and fade and max(done, low) < min(high, stop):
                seam = cross_faded(held.one(low, high), pieces.one(low, high))
                yield seam[:, max(done - low, 0) : stop - low]
            held, done = pieces, max(done, high)
        if held:
            yield from held.several(done, min(held.stop, stop))
            done = max(done, held.stop)
        yield from self._silence(done, stop)

    def _fade(self, earlier: StoredGroup, tail: int, later: StoredGroup, lead: int) -> int | None:
        """The width over which two groups are cross-faded, or None if the later is damaged."""
        fade = later.fade if earlier.number == later.number - 1 else 0
        if fade > min(tail, lead):
            self._fault(self._describe([Damage(later.number, later.number + 1, "damaged")]))
            return None
        return fade

    def _silence(self, start: int, stop: int) -> Iterator[Floats]:
        most = SILENCE_SAMPLES // self.header.channels
        for first in range(start, stop, most):
            yield np.zeros((self.header.channels, min(most, stop - first)))

    def decoded_groups(self, workers: Workers) -> Iterator[DecodedGroup]:
        """Each intact group whole, cross-faded with its intact neighbours."""

        def synthesise(stored: StoredGroup, group: Group) -> DecodedGroup:
            first = self.header.group_span(stored.number)[0]
            return DecodedGroup(first, stored, group, group_sound(self.header, group))

        held: DecodedGroup | None = None
        for decoded in self.map_groups(synthesise, workers):
            fade = (
                self._fade(held.stored, held.sound.tail, decoded.stored, decoded.sound.lead)
                if held
                else 0
            )
            if fade is None:
                continue
            if held and fade:
                seam = stitched(held.sound, decoded.sound, fade)
                held.sound.around_end(fade)[:] = decoded.sound.around_start(fade)[:] = seam
            if held:
                yield held
            held = decoded
        if held:
            yield held
