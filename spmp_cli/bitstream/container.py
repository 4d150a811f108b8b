"""The file's framing: the header, the records, groups with their checksums, and the index."""

import io
import math
import re
import zlib
from collections import Counter
from collections.abc import Iterator
from typing import IO, NamedTuple

from spmp_cli.bitstream.header_fields import pack_header, read_varint, unpack_header, varint
from spmp_cli.bitstream.structure import MAX_FADE, VERSION, Header
from spmp_cli.errors import FormatError

MAGIC = b"SPMP"
SYNC = b"\xf5\x9d"
MAX_HEADER_BYTES = 64
MAX_GROUP_HEAD_BYTES = 24
# The head of every group but the first: the sync word and two varints, of which the last is kept.
GROUP_SIZE = re.compile(re.escape(SYNC) + rb"[\x80-\xff]*.([\x80-\xff]*.)", re.DOTALL)
# Above any payload that the encoder writes: 16 float64 coefficients and their places.
MAX_BYTES_PER_SAMPLE = 256
# The whole file's SNR is a signed 16-bit count of 0.01 dB; this value stands for an exact copy.
EXACT = 0x7FFF
SCAN_BYTES = 1 << 16
# A false head costs a checksum over the size that it claims. Those of each octave of sizes may
# cost this many times the file in all, so a search for groups takes linear time.
FALSE_HEAD_PASSES = 4
# A file of so many groups ends with the place of each group whose number is a multiple of the step.
INDEXED_GROUPS, INDEX_STEP, ENTRY_BYTES = 17, 8, 6
DAMAGED_INDEX = "the index is damaged"

# A record is a kind and its bytes. Readers skip kinds that they do not know.
Record = tuple[int, bytes]


class StoredGroup(NamedTuple):
    """One intact group as stored."""

    number: int
    fade: int  # the width of the cross-fade with the group before
    payload: bytes
    snr_db: float | None  # of the whole file; the last group carries it


class Damage(NamedTuple):
    """A run of groups that cannot be read. An empty run is a fault that costs no audio."""

    first_group: int
    stop_group: int
    cause: str


def _sealed(data: bytes, seed: int = 0) -> bytes:
    return data + zlib.crc32(data, seed).to_bytes(4, "little")


def _is_sealed(data: bytes, seed: int = 0) -> bool:
    return len(data) >= 4 and zlib.crc32(data[:-4], seed) == int.from_bytes(data[-4:], "little")


def index_entries(header: Header) -> int:
    indexed = header.version > 1 and header.groups >= INDEXED_GROUPS
    return (header.groups - 1) // INDEX_STEP if indexed else 0


def _entry(header: Header, group: int, offset: int) -> bytes:
    listed = group and group % INDEX_STEP == 0 and index_entries(header)
    return offset.to_bytes(ENTRY_BYTES, "little") if listed else b""


def pack_records(records: list[Record]) -> bytes:
    return b"".join(varint(kind) + varint(len(body)) + body for kind, body in records)


class ContainerWriter:
    """Turns a header, records and payloads into the file's bytes, in order."""

    def __init__(self, header: Header, records: list[Record]) -> None:
        self._header = header
        packed = pack_records(records)
        head = _sealed(MAGIC + bytes([header.version]) + pack_header(header, len(packed)))
        self._seed = int.from_bytes(head[-4:], "little")
        self.opening = head + (_sealed(packed, self._seed) if packed else b"")
        self._offset, self._index = len(self.opening), bytearray()

    def group(self, group: int, fade: int, payload: bytes, snr_db: float) -> bytes:
        """`snr_db` is the SNR so far; only the last group stores it, and the index follows that."""
        if group == self._header.groups - 1:
            hundredths = EXACT if snr_db == math.inf else math.floor(snr_db * 100 + 1e-6)
            payload += min(hundredths, EXACT).to_bytes(2, "little", signed=True)
        head = SYNC + varint(group << 3 | fade.bit_length()) if group else b""
        data = _sealed(head + varint(len(payload)) + payload, self._seed)
        self._index += _entry(self._header, group, self._offset)
        self._offset += len(data)
        if self._index and group == self._header.groups - 1:
            data += _sealed(bytes(self._index), self._seed)
        return data


class ContainerReader:
    """Reads a seekable stream. The header is checked at once, all else when it is asked for."""

    def __init__(self, stream: IO[bytes]) -> None:
        self._stream = stream
        stream.seek(0, io.SEEK_END)
        self.size = stream.tell()
        opening = self.read(0, MAX_HEADER_BYTES)
        if not opening:
            raise FormatError("empty file")
        if opening[:4] != MAGIC[: len(opening)]:
            raise FormatError("not a .spmp file, or its header is damaged")
        if opening[4:5] > bytes([VERSION]):
            raise FormatError(
                f"format version {opening[4]} is newer than the version {VERSION} that this spmp "
                "reads; install a newer spmp"
            )
        cursor = io.BytesIO(opening[5:])
        try:
            fields = [read_varint(cursor) for _ in range(8)]
        except EOFError:
            fields = []
        self.header_bytes = 5 + cursor.tell() + 4
        if not fields or not opening[4] or not _is_sealed(opening[: self.header_bytes]):
            raise FormatError("the header is damaged or cut short, so all the audio is lost")
        self.header = unpack_header(opening[4], fields)
        self._seed = int.from_bytes(opening[self.header_bytes - 4 : self.header_bytes], "little")
        self.record_bytes = fields[-1] + 4 if fields[-1] else 0
        entries = index_entries(self.header)
        self.index_bytes = ENTRY_BYTES * entries + 4 if entries else 0

    def read(self, offset: int, size: int) -> bytes:
        self._stream.seek(offset)
        size = max(0, min(size, self.size - offset))
        data = self._stream.read(size)
        while len(data) < size and (more := self._stream.read(size - len(data))):
            data += more  # an unbuffered stream may give less than is asked
        return data

    def records(self) -> list[Record]:
        if not self.record_bytes:
            return []
        data = self.read(self.header_bytes, self.record_bytes)
        if len(data) < self.record_bytes or not _is_sealed(data, self._seed):
            raise FormatError("the metadata is damaged")
        cursor, end, records = io.BytesIO(data[:-4]), len(data) - 4, []
        try:
            while cursor.tell() < end:
                kind, size = read_varint(cursor), read_varint(cursor)
                if cursor.tell() + size > end:
                    raise EOFError
                records.append((kind, cursor.read(size)))
        except EOFError:
            raise FormatError("the metadata is damaged") from None
        return records

    def groups(self, first: int = 0) -> Iterator[StoredGroup | Damage]:
        """The groups in order, from `first` or before. A run of unreadable ones is one `Damage`."""
        expected, offset = self._place_of(first)
        index, wasted = bytearray(), Counter[int]()
        while expected < self.header.groups:
            found = self._group_at(offset, expected, wasted)
            if found is None:
                cut = self._ends_early(offset, expected)
                found = self._next_group(offset, max(expected, 1), wasted)
                if found is None:
                    yield Damage(expected, self.header.groups, "cut short" if cut else "damaged")
                    return
                yield Damage(expected, found[0].number, "damaged")
            elif found[0].number > expected:
                yield Damage(expected, found[0].number, "damaged")
            index += _entry(self.header, found[0].number, offset)
            stored, offset = found
            expected = stored.number + 1
            yield stored
        if offset + self.index_bytes < self.size:
            yield Damage(expected, expected, "damaged")
        elif (
            self.index_bytes
            and not first
            and self.read(offset, self.index_bytes) != _sealed(bytes(index), self._seed)
        ):
            yield Damage(expected, expected, DAMAGED_INDEX)

    def _place_of(self, wanted: int) -> tuple[int, int]:
        """The number and offset of a group, or of an earlier one if damage lies between.

        It is reached by hopping from size to size, after a leap by the index if that is sound.
        """
        number, offset = 0, self.header_bytes + self.record_bytes
        if not wanted:
            return number, offset
        head, entry = None, wanted // INDEX_STEP
        if entry and offset < self.size - self.index_bytes < self.size:
            listed = self.read(
                self.size - self.index_bytes + ENTRY_BYTES * (entry - 1), ENTRY_BYTES
            )
            leap = min(int.from_bytes(listed, "little"), self.size)
            if head := self._head_of(entry * INDEX_STEP, leap):
                number, offset = entry * INDEX_STEP, leap
        if head := head or self._head_of(number, offset):
            offsets = self._hops(offset + head[2] + head[3] + 4, wanted - number)
            for hops in range(len(offsets), 0, -1):
                if self._head_of(number + hops, offsets[hops - 1]):
                    return number + hops, offsets[hops - 1]
        return number, offset

    def _hops(self, offset: int, count: int) -> list[int]:
        """Up to `count` offsets from this one on, by the groups' sizes. They are not checked."""
        offsets, seek, read = list[int](), self._stream.seek, self._stream.read
        while len(offsets) < count and offset < self.size:
            offsets.append(offset)
            seek(offset)
            found = GROUP_SIZE.match(read(MAX_GROUP_HEAD_BYTES)) or GROUP_SIZE.match(
                self.read(offset, MAX_GROUP_HEAD_BYTES)  # slower, but never short
            )
            if not found:
                break
            size = 0
            for byte in found[1][::-1]:
                size = size << 7 | byte & 0x7F
            offset += found.end() + size + 4
        return offsets

    def _head_of(self, number: int, offset: int) -> tuple[int, int, int, int] | None:
        head = self._group_head(offset, number)
        return head if head and head[0] == number else None

    def _group_head(self, offset: int, earliest: int) -> tuple[int, int, int, int] | None:
        """A plausible group's index, fade, payload offset and payload size."""
        cursor = io.BytesIO(self.read(offset, MAX_GROUP_HEAD_BYTES))
        try:
            if earliest and cursor.read(2) != SYNC:
                return None
            label = read_varint(cursor) if earliest else 0
            size = read_varint(cursor)
        except EOFError:
            return None
        group, fade = label >> 3, 1 << (label & 7) >> 1
        if not earliest <= group < self.header.groups or fade > MAX_FADE:
            return None
        start, stop = self.header.group_span(group)
        if size > MAX_BYTES_PER_SAMPLE * ((stop - start) * self.header.channels + 64):
            return None
        return group, fade, cursor.tell(), size

    def _ends_early(self, offset: int, earliest: int) -> bool:
        head = self._group_head(offset, earliest)
        return offset + (head[2] + head[3] + 4 if head else 8) > self.size

    def _group_at(
        self, offset: int, earliest: int, wasted: Counter[int]
    ) -> tuple[StoredGroup, int] | None:
        """The intact group at `offset` and its end, if its index is `earliest` or later.

        `wasted` counts the bytes that were checked in vain, by the width of their size.
        """
        head = self._group_head(offset, earliest)
        if head is None:
            return None
        group, fade, skip, size = head
        end = offset + skip + size + 4
        if end > self.size or wasted[size.bit_length()] > FALSE_HEAD_PASSES * self.size:
            return None
        if not _is_sealed(data := self.read(offset, end - offset), self._seed):
            wasted[size.bit_length()] += size
            return None
        payload, snr_db = data[skip:-4], None
        if group == self.header.groups - 1:
            if size < 2:
                return None
            hundredths = int.from_bytes(payload[-2:], "little", signed=True)
            payload, snr_db = payload[:-2], math.inf if hundredths == EXACT else hundredths / 100
        return StoredGroup(group, fade, payload, snr_db), end

    def _next_group(
        self, offset: int, earliest: int, wasted: Counter[int]
    ) -> tuple[StoredGroup, int] | None:
        # Lost bytes may have moved the next group back, as far as the header.
        offset = self.header_bytes if earliest == 1 else offset
        while offset < self.size:
            window, place = self.read(offset, SCAN_BYTES + 1), -1
            while (place := window.find(SYNC, place + 1)) >= 0:
                if found := self._group_at(offset + place, earliest, wasted):
                    return found
            offset += SCAN_BYTES
        return None
