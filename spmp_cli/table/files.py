"""The atom table as NPZ or CSV, also as a spreadsheet saves it again."""

import codecs
import contextlib
import csv
import gzip
import io
import os
import shutil
import zipfile
import zlib
from array import array
from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import IO

import numpy as np

from spmp_cli.audio.files import FilePath, scratch_file
from spmp_cli.errors import FormatError
from spmp_cli.table.columns import COLUMNS, NAMES, RANGES, Columns, Namer, columns_of

# The names of the columns must stand within so many lines, under any title.
FIRST_LINES = 20


def write_tables(tables: Iterable[np.ndarray], path: FilePath, output: IO[bytes]) -> None:
    """An array per column if `path` ends in .npz, else CSV with digits that read back exactly."""
    if os.fspath(path).lower().endswith(".npz"):
        return _write_npz(tables, output)
    output.write(",".join(NAMES).encode() + b"\n")
    for table in tables:
        output.write("".join(",".join(map(str, row)) + "\n" for row in table.tolist()).encode())


def _write_npz(tables: Iterable[np.ndarray], output: IO[bytes]) -> None:
    """The archive holds one column after another, so each waits in a scratch file, compressed."""
    with contextlib.ExitStack() as stack:
        spools = {name: stack.enter_context(scratch_file()) for name in NAMES}
        rows = 0
        with contextlib.ExitStack() as packing:
            columns = {
                name: packing.enter_context(gzip.open(spools[name], "wb", 1)) for name in NAMES
            }
            for table in tables:
                rows += len(table)
                for name, column in columns.items():
                    column.write(table[name].tobytes())
        archive = stack.enter_context(zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED))
        for name, spool in spools.items():
            spool.seek(0)
            with (
                archive.open(f"{name}.npy", "w", force_zip64=True) as entry,
                gzip.open(spool) as column,
            ):
                header = {"descr": COLUMNS[name].str, "fortran_order": False, "shape": (rows,)}
                np.lib.format.write_array_header_1_0(entry, header)
                shutil.copyfileobj(column, entry)


def read_table(stream: io.BufferedReader) -> tuple[Columns, Namer]:
    columns, row_name = _read_npz(stream) if stream.peek(2)[:2] == b"PK" else _read_csv(stream)
    if not len(columns["start"]):
        raise FormatError("the table has no rows, and so no length")
    return columns, row_name


def _read_npz(stream: IO[bytes]) -> tuple[Columns, Namer]:
    try:
        with np.load(stream) as archive:
            arrays = {name: np.asarray(archive[name]) for name in archive.files}
    except (zipfile.BadZipFile, zlib.error, ValueError, EOFError, RuntimeError) as error:
        raise FormatError(f"it is not a readable NPZ file ({error})") from None
    whole = [own for own in arrays.values() if own.dtype.names]  # as np.savez(path, table) writes
    return columns_of(whole[0] if len(whole) == 1 else {"": [], **arrays}), "row {}".format


def _read_csv(stream: io.BufferedReader) -> tuple[Columns, Namer]:
    start = stream.peek(2)[:2]
    encoding = "utf-16" if start in (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE) else "utf-8-sig"
    if b"\0" in start:
        encoding = "utf-16-le" if start[0] else "utf-16-be"
    # Every cell that counts is ASCII, so the code page of a note beside them does not matter.
    text = io.TextIOWrapper(stream, encoding, "replace", newline="")
    first = list(islice(text, FIRST_LINES))
    for skipped, line in enumerate(first):
        for delimiter in ",;\t|":
            names = [name.strip(' "\r\n\xa0').lower() for name in line.split(delimiter)]
            if {"frequency_hz", "coefficient"} <= set(names):
                return _read_rows(chain(first[skipped:], text), delimiter, skipped)
    raise FormatError(
        "not a .spmp file, and not an atom table: no line names frequency_hz and coefficient"
    )


def _read_rows(lines: Iterator[str], delimiter: str, skipped: int) -> tuple[Columns, Namer]:
    reader = csv.reader(lines, delimiter=delimiter, skipinitialspace=True)
    numbers, kinds, places = array("d"), list[str](), array("q")
    try:
        names = [name.strip().lower() for name in next(reader)]
        if twice := [name for name in NAMES if names.count(name) > 1]:
            raise FormatError(f"the column {twice[0]} stands twice")
        wanted = {name: names.index(name) for name in RANGES if name in names}
        kind = names.index("kind") if "kind" in names else None
        for cells in reader:
            if not "".join(cells).strip(" \t\x1a\xa0"):
                continue
            places.append(skipped + reader.line_num)
            if any(map(str.strip, cells[len(names) :])) or len(cells) <= max(
                *wanted.values(), kind or 0
            ):
                raise FormatError(f"row {places[-1]}: it has {len(cells)} cells, not {len(names)}")
            numbers.extend(_number(cells[at], name, places[-1]) for name, at in wanted.items())
            kinds.append(cells[kind or 0].strip().lower()[:20])
    except csv.Error as error:
        raise FormatError(f"row {skipped + reader.line_num}: {error}") from None
    columns: Columns = dict(zip(wanted, np.reshape(numbers, (-1, len(wanted))).T, strict=True))
    if kind is not None:
        columns["kind"] = np.array(kinds, str)
    return columns_of(columns), lambda row: f"row {places[row]}"


def _number(cell: str, name: str, row: int) -> float:
    """A comma is a decimal mark. Marks between thousands are refused where they can be told."""
    text = cell.strip().replace("\u2212", "-").replace(",", ".")
    grouped = COLUMNS[name].kind == "i" and text[-4:-3] == "." and text[-3:].isdigit()
    try:
        if not grouped:
            return float(text)
    except ValueError:
        pass
    wish = "a number with no thousands mark" if text[:1].isdigit() else "a number"
    raise FormatError(f"row {row}: {name} must be {wish}, not {cell[:40]!r}")
