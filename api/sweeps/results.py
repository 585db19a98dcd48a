"""The results file: one line for each candidate, as JSON or CSV, appended as it arrives."""

import csv
import fcntl
import io
import json
import os
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, BinaryIO

from stabcas.cas import InputError
from stabcas.cas.errors import brief
from stabcas.sweeps.row import KEYS, Row, row_from

FORMAT = 1
MAX_LINE_BYTES = 16 << 20
_BOUNDS = ("distance_lower", "distance_upper")
_COLUMNS = (
    *("format", "family"),
    *(name for key in KEYS[:-1] for name in (_BOUNDS if key == "distance_bounds" else [key])),
)
_PARAMETER = "parameters."
_CLASSICAL = "classical"
"""The first CSV files had no column of this name. In those, it is a row's reason."""


def read_rows(path: str | os.PathLike[str]) -> Iterator[Row]:
    """The rows of a results file, one at a time, in the order they were written. A torn last line is left."""
    return read_rows_of(path, ())


def read_rows_of(path: str | os.PathLike[str], families: Sequence[str]) -> Iterator[Row]:
    """The rows, which must have one of these fingerprints, if any are given."""
    try:
        with open(path, "rb") as stream:
            yield from (row for row, _ in _records(stream, path, families) if row)
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {str(error.strerror).lower()}") from None


def _records(stream: BinaryIO, path: object, families: Sequence[str]) -> Iterator[tuple[Row | None, int]]:
    """For each whole line, its row if it holds one, and where it ends. All must be of one family."""
    columns: list[str] | None = None
    rows = 0
    for number, line in enumerate(iter(lambda: stream.readline(MAX_LINE_BYTES), b""), 1):
        line = line.removeprefix(b"\xef\xbb\xbf")
        torn = not line.endswith(b"\n") and len(line) < MAX_LINE_BYTES - 3
        if torn and (rows or columns or _starts_results(line)):
            return
        keys: Any = None
        try:
            if number == 1 and line.startswith(b"format,family,"):
                columns = next(csv.reader([line.decode()]))
            elif line.strip():
                keys = _from_cells(columns, line.decode()) if columns else json.loads(line)
                version, owner = keys["format"], keys["family"]
            row = row_from(keys) if keys is not None and version == FORMAT else None
        except (ValueError, TypeError, KeyError, RecursionError, csv.Error):
            cause = (
                f"line {number} is damaged; delete it" if rows or columns else "this is no sweep's results"
            )
            raise InputError(f"{path}: {cause}") from None
        if keys is not None:
            if row is None:
                raise InputError(f"{path}: the format is {brief(version)}, and this stabcas reads {FORMAT}")
            if owner not in (families := families or [owner]):
                raise InputError(
                    f"{path}, line {number}: these are the results of another family, or of other "
                    "parameters, filters or files; name another results file, or delete this one"
                )
            rows += 1
        yield row, stream.tell()


def _starts_results(line: bytes) -> bool:
    return any(
        line[: len(start)] == start[: len(line)] for start in (b'{"format": 1, "family": ', b"format,family,")
    )


def _cell(value: object) -> str:
    """Text that a spreadsheet would take for a formula, or the reader for JSON, gets an apostrophe."""
    if value is None:
        return ""
    if not (isinstance(value, str) and value.isprintable()):
        return json.dumps(value)
    safe = value[:1].isalpha() and _value(value) == value
    return value if safe else f"'{value}"


def _value(cell: str) -> object:
    if cell.startswith("'"):
        return cell[1:]
    try:
        return json.loads(cell) if cell else None
    except ValueError:
        return cell


def _from_cells(columns: list[str], line: str) -> dict[str, Any]:
    csv.field_size_limit(max(MAX_LINE_BYTES, csv.field_size_limit()))
    keys = dict(zip(columns, map(_value, next(csv.reader([line]))), strict=True))
    keys["parameters"] = {key[len(_PARAMETER) :]: keys[key] for key in columns if key.startswith(_PARAMETER)}
    keys["distance_bounds"] = keys[_BOUNDS[0]] and [keys[key] for key in _BOUNDS]
    if _CLASSICAL not in columns and keys.get("reason") == _CLASSICAL:
        keys |= {"reason": None, _CLASSICAL: True}
    return keys


class ResultsFile:
    """Holds the file for one sweep alone. `resume` must be read to its end before `append`."""

    def __init__(self, path: str | os.PathLike[str], family: str, parameters: Sequence[str]) -> None:
        self.path, self.family = Path(path), family
        is_csv = self.path.suffix.lower() == ".csv"
        self.columns = [*_COLUMNS, *(_PARAMETER + name for name in parameters)] if is_csv else None
        if self.path.exists() and not self.path.is_file():
            raise InputError(f"{path}: results go to an ordinary file, and this is not one")
        try:
            self.stream = self.path.open("a+b")
        except (OSError, ValueError) as error:
            raise self._unwritable(error) from None
        try:
            fcntl.flock(self.stream, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            self.close()
            raise InputError(f"{path}: another sweep is writing to this file") from None
        except OSError:
            pass  # Some network file systems have no locks.

    def resume(self) -> Iterator[Row]:
        """The rows that are there. A torn last line is cut off."""
        self.stream.seek(0)
        end = 0
        for row, end in _records(self.stream, self.path, [self.family]):  # noqa: B007
            if row:
                yield row
        self.stream.seek(0)
        first = self.stream.readline(MAX_LINE_BYTES).removeprefix(b"\xef\xbb\xbf").strip() if end else b""
        if self.columns and first and _CLASSICAL.encode() not in first.split(b","):
            self.columns.remove(_CLASSICAL)
        header = ",".join(self.columns or []).encode()
        if end and not (first == header if self.columns else first.startswith(b"{")):
            layout = "CSV with this family's columns" if self.columns else "JSON lines"
            raise InputError(f"{self.path}: this does not begin as {layout}; name another results file")
        self.stream.truncate(end)
        if self.columns and not end:
            self._write(header + b"\n")

    def append(self, rows: Iterable[Row]) -> None:
        text = io.StringIO()
        writer = csv.writer(text, lineterminator="\n")
        for row in rows:
            keys = {"format": FORMAT, "family": self.family, **row.to_dict()}
            if self.columns:
                keys |= zip(_BOUNDS, row.distance_bounds or [], strict=False)
                keys |= {_PARAMETER + name: value for name, value in keys["parameters"].items()}
                if row.classical and _CLASSICAL not in self.columns:
                    keys.setdefault("reason", _CLASSICAL)
                writer.writerow([_cell(keys.get(column)) for column in self.columns])
            else:
                text.write(json.dumps(keys) + "\n")
        self._write(text.getvalue().encode())

    def _write(self, data: bytes) -> None:
        try:
            while data:
                data = data[os.write(self.stream.fileno(), data) :]
        except OSError as error:
            raise self._unwritable(error) from None

    def _unwritable(self, error: Exception) -> InputError:
        return InputError(f"{self.path}: cannot be written: {str(getattr(error, 'strerror', error)).lower()}")

    def close(self) -> None:
        self.stream.close()
