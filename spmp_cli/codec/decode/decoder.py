"""A `.spmp` file to groups and to samples, a few seconds at a time."""

from collections.abc import Callable, Iterator
from typing import IO, NamedTuple, TypeVar

import numpy as np

from spmp_cli.arrays import Floats
from spmp_cli.audio.samples import rounded
from spmp_cli.bitstream.container import ContainerReader, Damage, StoredGroup
from spmp_cli.bitstream.payload import read_group
from spmp_cli.bitstream.structure import MAX_FADE, Group
from spmp_cli.codec.records import Records, from_records
from spmp_cli.codec.transform.synthesis import Sound, group_sound, stitched
from spmp_cli.errors import FormatError
from spmp_cli.parallel.workers import Workers

Result = TypeVar("Result")

SILENCE_SAMPLES = 1 << 18
LISTED_DAMAGES = 5


class DecodedGroup(NamedTuple):
    """A decoded group, which begins at frame `start`."""

    start: int
    stored: StoredGroup
    group: Group
    sound: Sound


class Decoder:
    """With `salvage`, faults are listed in `problems` and not raised, and lost audio is silence."""

    def __init__(self, stream: IO[bytes], salvage: bool = False) -> None:
        self.container = ContainerReader(stream)
        self.header, self.salvage = self.container.header, salvage
        self.problems: list[str] = []
        self.records, self._checked = Records(), (-1, -1)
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
        for item in self.container.groups():
            low, high = (
                (item.number, item.number)
                if isinstance(item, StoredGroup)
                else (item[0], item[1] - 1)
            )
            if low > last and last < self.header.groups - 1:
                return
            if high >= first or low > first:
                yield item

    def _groups_for(self, start: int, stop: int) -> tuple[int, int]:
        """A cross-fade can bring in the group beside the range."""
        return self.header.group_at(max(start - MAX_FADE, 0)), self.header.group_at(stop + MAX_FADE)

    def check(self, start: int = 0, stop: int | None = None) -> None:
        """Test the checksums of all that a range needs, which is much quicker than decoding."""
        groups = self._groups_for(start, self.header.frames if stop is None else stop)
        if groups != self._checked:
            self._checked = groups
            if damages := [item for item in self._stored(*groups) if isinstance(item, Damage)]:
                self._fault(self._describe(damages))

    def map_groups(
        self,
        function: Callable[[StoredGroup, Group], Result],
        workers: Workers,
        start: int = 0,
        stop: int | None = None,
    ) -> Iterator[Result]:
        """`function` of each intact group that a range of frames needs, in order."""
        self.check(start, stop)

        def parse(stored: StoredGroup) -> tuple[Result] | Damage:
            workers.gauge()
            try:
                group = read_group(self.header, stored.number, stored.payload)
            except FormatError as error:
                return Damage(stored.number, stored.number + 1, f"damaged ({error})")
            return (function(stored, group),)

        groups = self._groups_for(start, self.header.frames if stop is None else stop)
        intact = (item for item in self._stored(*groups) if isinstance(item, StoredGroup))
        for outcome in (workers.map if groups[0] < groups[1] else map)(parse, intact):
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
        return self._samples(workers, start, stop)

    def _samples(self, workers: Workers, start: int, stop: int) -> Iterator[Floats]:
        for decoded in self.decoded_groups(workers, start, stop):
            first, samples = decoded.start, decoded.sound.inside
            yield from self._silence(start, min(first, stop))
            wanted = samples[:, max(start - first, 0) : max(stop - first, 0)]
            if wanted.size:
                yield rounded(wanted, self.header.sample_format)
            start = max(start, first + samples.shape[1])
        yield from self._silence(start, stop)

    def _silence(self, start: int, stop: int) -> Iterator[Floats]:
        most = SILENCE_SAMPLES // self.header.channels
        for first in range(start, stop, most):
            yield np.zeros((self.header.channels, min(most, stop - first)))

    def decoded_groups(
        self, workers: Workers, start: int = 0, stop: int | None = None
    ) -> Iterator[DecodedGroup]:
        """Each intact group, cross-faded with its intact neighbours."""

        def synthesise(stored: StoredGroup, group: Group) -> DecodedGroup:
            first = self.header.group_span(stored.number)[0]
            return DecodedGroup(first, stored, group, group_sound(self.header, group))

        held: DecodedGroup | None = None
        for decoded in self.map_groups(synthesise, workers, start, stop):
            index, fade = decoded.stored.number, decoded.stored.fade
            if held and held.stored.number == index - 1 and fade:
                if fade > min(held.sound.tail, decoded.sound.lead):
                    self._fault(self._describe([Damage(index, index + 1, "damaged")]))
                    continue
                seam = stitched(held.sound, decoded.sound, fade)
                held.sound.around_end(fade)[:] = decoded.sound.around_start(fade)[:] = seam
            if held:
                yield held
            held = decoded
        if held:
            yield held
