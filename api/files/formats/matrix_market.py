"""MatrixMarket, and QDistRnd's extension of it, in which the complex entry a + ib is X^a·Z^b."""

import io
import re
import warnings
from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

import numpy as np

from stabcas.cas import InputError, Matrix
from stabcas.cas.errors import brief, suggestion
from stabcas.cas.rings.arrays import Array
from stabcas.cas.rings.integers import is_prime
from stabcas.files.formats.contents import (
    Contents,
    Entries,
    integers,
    require_shape,
    skipped_lines,
    whole,
)
from stabcas.files.formats.statements import stated_dimension, stated_layout, stated_parameters

BANNER = re.compile(r"%[ \t]*MatrixMarket\b(.*)", re.IGNORECASE)
_VALUE_COUNTS = {"pattern": 0, "integer": 1, "unsigned-integer": 1, "real": 1, "double": 1, "complex": 2}
# The factors by which the real and the imaginary part of an entry are mirrored.
_MIRRORS = {"general": None, "symmetric": (1, 1), "skew-symmetric": (-1, -1), "hermitian": (1, -1)}
_SEPARATORS = str.maketrans(dict.fromkeys(',;"\u00a0', " "))


def read(text: str) -> Contents:
    banner = BANNER.search(text)
    if banner is None:
        raise InputError("a MatrixMarket file starts with %%MatrixMarket matrix coordinate integer general")
    storage, field, symmetry = _header(banner[1])
    body = _Body(text, banner.end())
    sizes = body.sizes(3 if storage == "coordinate" else 2)
    height, width = sizes[:2]
    require_shape((height, width * max(1, _VALUE_COUNTS[field])))
    if symmetry != "general" and height != width:
        raise InputError(f"a {symmetry} matrix is square, and this is {height}×{width}")
    if storage == "coordinate":
        table = body.table(sizes[2], 2 + _VALUE_COUNTS[field])
        rows, columns = body.places(table, height, width, mirrored=symmetry != "general")
        values = table[:, 2:] if field != "pattern" else np.ones((len(table), 1), np.int64)
    else:
        skipped = int(symmetry == "skew-symmetric")
        count = height * width if symmetry == "general" else height * (height + 1 - 2 * skipped) // 2
        values = body.table(count, _VALUE_COUNTS[field])
        general = symmetry == "general"
        columns, rows = (
            np.divmod(np.arange(count), height or 1) if general else np.triu_indices(height, skipped)
        )
    if mirror := _MIRRORS[symmetry]:
        off = rows != columns
        rows, columns = np.concatenate([rows, columns[off]]), np.concatenate([columns, rows[off]])
        values = np.concatenate([values, values[off] * np.array(mirror[: values.shape[1]])])
    if field == "complex":
        places = np.tile(rows, 2), np.concatenate([columns, columns + width])
        entries = Entries.of((height, 2 * width), *places, values.T.ravel())
    else:
        entries = Entries.of((height, width), rows, columns, values[:, 0])
    return Contents(
        (entries,),
        "xz" if field == "complex" else stated_layout(body.remarks),
        stated_dimension(body.remarks),
        often_quantum=True,
        parameters=stated_parameters(body.remarks),
        skipped=skipped_lines(text[: banner.end()] + body.remarks, [text.count("\n", 0, banner.end()) + 1]),
    )


def _header(words: str) -> tuple[str, str, str]:
    found = words.translate(_SEPARATORS).lower().split()
    if len(found) != 4:
        raise InputError(
            f"the header {brief(words.strip())} must read as in: matrix coordinate integer general"
        )
    choices = ["matrix"], ["coordinate", "array"], list(_VALUE_COUNTS), list(_MIRRORS)
    for word, known in zip(found, choices, strict=True):
        if word not in known:
            raise InputError(f"unknown word {brief(word)} in the header; {suggestion(word, known)}")
    if found[1:3] == ["array", "pattern"]:
        raise InputError("the header says array and pattern, which do not go together")
    return found[1], found[2], found[3]


class _Body:
    """The comments, the size line and the entries that follow the banner."""

    def __init__(self, text: str, start: int) -> None:
        found = re.compile(r"^[ \t\u00a0,;\"]*+[^\s%#].*", re.MULTILINE).search(text, start)
        if found is None:
            raise InputError("the file ends before the line that gives the matrix's size")
        self.remarks, self.size_line = text[start : found.start()], found[0]
        self.first, self.text = text.count("\n", 0, found.start()) + 1, text[found.end() :]

    def sizes(self, count: int) -> list[int]:
        sizes = [whole(cell, self.first) for cell in _cells(self.size_line)]
        if len(sizes) != count or min(sizes) < 0:
            wanted = "rows, columns and entries" if count == 3 else "rows and columns"
            raise InputError(f"line {self.first}: {brief(self.size_line)} must give the numbers of {wanted}")
        return sizes

    def lines(self) -> Iterator[tuple[int, list[str]]]:
        numbered = enumerate(map(_cells, io.StringIO(self.text)), self.first)
        return ((number, cells) for number, cells in numbered if cells)

    def line_of(self, entry: int) -> int:
        return next(islice(self.lines(), entry, None))[0]

    def table(self, count: int, width: int) -> Array:
        table = self._plain_table(width)
        if table is None:
            values = []
            for number, cells in self.lines():
                if len(cells) != width:
                    raise InputError(
                        f"line {number}: an entry has {width} numbers here, and this has {len(cells)}; "
                        "the file is cut short or its header is wrong"
                    )
                values += [whole(cell, number) for cell in cells]
            table = integers(values).reshape(-1, width)
        if len(table) != count:
            cause = "it is cut short, or that line is wrong" if len(table) < count else "that line is wrong"
            raise InputError(
                f"line {self.first} promises {brief(count)} entries, and the file has {len(table)}: {cause}"
            )
        return table

    def _plain_table(self, width: int) -> Array | None:
        """numpy's fast reader, for a file that needs no tolerance and no message."""
        with suppress(ValueError), warnings.catch_warnings(action="ignore"):
            table = np.loadtxt(io.StringIO(self.text), comments="%", ndmin=2)
            if table.shape[1] == width and np.abs(table).max() < 1 << 53:
                return integers(table)
        return None

    def places(self, table: Array, height: int, width: int, mirrored: bool) -> tuple[Array, Array]:
        i, j = table[:, 0], table[:, 1]
        for k in np.flatnonzero((i < 1) | (i > height) | (j < 1) | (j > width))[:1]:
            raise InputError(
                f"line {self.line_of(k)}: the entry ({brief(int(i[k]))}, {brief(int(j[k]))}) lies outside "
                f"the {height}×{width} matrix; indices start at 1"
            )
        rows, columns = i.astype(np.int64) - 1, j.astype(np.int64) - 1
        low, high = (np.minimum(rows, columns), np.maximum(rows, columns)) if mirrored else (rows, columns)
        order = np.argsort(key := low * width + high, kind="stable")
        for k in np.flatnonzero(np.diff(key[order]) == 0)[:1]:
            raise InputError(
                f"lines {self.line_of(order[k])} and {self.line_of(order[k + 1])} both give the entry "
                f"({i[order[k]]}, {j[order[k]]}); some tools add them and some keep the last, so keep one"
            )
        return rows, columns


def _cells(line: str) -> list[str]:
    return line.partition("%")[0].partition("#")[0].translate(_SEPARATORS).split()


def write(matrix: Matrix, layout: str | None) -> str:
    """Rows [X | Z] are written as complex entries. QDistRnd needs a comment after the field."""
    d, (rows, columns, _, values) = matrix.ring.modulus, matrix.terms
    field, width, remark = "integer", matrix.width, f"Layout: {layout}" if layout else "Checks of one type"
    table = np.column_stack([rows + 1, columns + 1, values])
    if layout == "xz":
        field, width, remark = (
            "complex",
            width // 2,
            "The entry i j a b is X^a Z^b on qudit j of stabilizer i",
        )
        places, entry = np.unique(rows * width + columns % width, return_inverse=True)
        table = np.zeros((len(places), 4), values.dtype)
        table[:, 0], table[:, 1] = places // width + 1, places % width + 1
        table[entry, 2 + columns // width] = values
    lines = [
        f"%%MatrixMarket matrix coordinate {field} general",
        f"% Field: GF({d})" if is_prime(d) else f"% Qudit dimension: {d}",
        f"% {remark}",
        f"{matrix.height} {width} {len(table)}",
        *(" ".join(map(str, entry)) for entry in table.tolist()),
    ]
    return "\n".join(lines) + "\n"
