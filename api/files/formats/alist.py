"""MacKay's alist, the `ldpc` package's transposed form of it, and the quaternary form for stabilizers.

A file gives two sizes, the two greatest weights, all the weights, and then the places of the nonzero
entries twice: along one side and along the other. A quaternary file goes on to list their values.
"""

import re
from collections.abc import Iterator
from itertools import dropwhile, islice

import numpy as np

from stabcas.cas import InputError, Matrix
from stabcas.cas.rings.arrays import Array
from stabcas.files.formats.contents import (
    Contents,
    Entries,
    Reading,
    integers,
    numeral,
    require_shape,
    skipped_lines,
    whole,
)

_ORDER_MARK = "# columns first"
_SEPARATORS = str.maketrans(dict.fromkeys(',;"', " "))


def _lines(text: str) -> Iterator[tuple[int, list[str]]]:
    """The numbered lines of cells, without comments and titles."""
    split = (line.partition("#")[0].translate(_SEPARATORS).split() for line in text.split("\n"))
    lines = ((number, cells) for number, cells in enumerate(split, 1) if cells)
    return dropwhile(lambda line: None in map(numeral, line[1]), lines)


def _numbers(text: str, first: int) -> Array:
    """Every number from this line on. numpy reads a file of nothing but digits and spaces."""
    body = text.split("\n", first - 1)[-1].replace(_ORDER_MARK, "")
    if re.search(r"[^0-9 \t\n]|[0-9]{18}", body):
        return integers([whole(cell, number) for number, cells in _lines(text) for cell in cells])
    return np.fromstring(body, np.int64, sep=" ")


def is_alist(text: str) -> bool:
    """Whether the first lines have the lengths of an alist's, and no dense matrix's."""
    head = [cells for _, cells in islice(_lines("\n".join(text.split("\n", 40)[:40])), 4)]
    lengths = [len(cells) for cells in head]
    return len(head) == 4 and lengths == [2, 2, *map(numeral, head[0])] and lengths != [2] * 4


def read(text: str, reading: Reading) -> Contents:
    lines = list(islice(_lines(text), 2))
    if lines and len(lines[0][1]) == 3:
        raise InputError(
            f"line {lines[0][0]}: three sizes mark an alist over GF(q), which is not read; use MatrixMarket"
        )
    if len(lines) < 2 or len(lines[0][1]) != 2:
        raise InputError("an alist starts with a line of two sizes and a line of two greatest weights")
    numbers = _numbers(text, lines[0][0])
    n, m = numbers[:2].tolist()
    require_shape((m, n))
    if numbers.min() < 0 or numbers.max() > max(n, m, 3) + 1:
        wrong = numbers[(numbers < 0) | (numbers > max(n, m, 3) + 1)][0]
        number = next(number for number, cells in _lines(text) if wrong in map(numeral, cells))
        raise InputError(
            f"line {number}: {wrong} cannot stand in the alist of a matrix with sides {n} and {m}"
        )
    weights, rest = numbers[4 : 4 + n + m], numbers[4 + n + m :]
    count, listed = int(weights[:n].sum()), rest[rest != 0]
    if len(weights) < n + m or weights[n:].sum() != count:
        raise InputError(
            f"line {lines[0][0]} promises {n} and {m} weights with one sum, and they do not follow: "
            "the file is cut short, or that line is wrong"
        )
    if len(listed) not in (2 * count, 4 * count):
        raise InputError(
            f"the weights promise {2 * count} indices, or {4 * count} numbers with values, and the file has "
            f"{len(listed)}: it is cut short, or a weight is wrong"
        )
    parts = [listed[k * count : (k + 1) * count] for k in range(4)]
    columns, rows = np.repeat(np.arange(n), weights[:n]), np.repeat(np.arange(m), weights[n:])
    first, second = (parts[0] - 1) * n + columns, rows * n + parts[1] - 1
    if parts[0].max(initial=0) > m or parts[1].max(initial=0) > n:
        raise InputError(f"an index lies outside the matrix, whose sides are {n} and {m}")
    if not np.diff(ordered := np.sort(first)).all() or not np.array_equal(ordered, np.sort(second)):
        raise InputError("the lists by column and by row do not give the same entries, once each")
    skipped = skipped_lines("\n".join(text.split("\n", lines[0][0] - 1)[:-1]), ())
    if len(listed) > 2 * count:
        if not np.array_equal(parts[2][np.argsort(second)], parts[3][np.argsort(first)]):
            raise InputError("the values by row and by column disagree")
        return Contents((_paulis((m, n), rows, parts[1] - 1, parts[2]),), "xz", 2, skipped=skipped)
    entries = Entries.of((m, n), rows, parts[1] - 1, np.ones(count, np.int64))
    # Only MacKay's form pads with zeros.
    mackay = len(listed) < len(rest) or re.search(f"^{_ORDER_MARK}", text, re.MULTILINE)
    order = reading.alist_order or ("columns" if mackay else None)
    transposed = order == "rows" if order else n < m
    return Contents(
        (entries.transposed() if transposed else entries,), unoriented=order is None, skipped=skipped
    )


def _paulis(shape: tuple[int, int], rows: Array, columns: Array, values: Array) -> Entries:
    if values.max() > 3:
        raise InputError(f"the values are 1 for X, 2 for Z and 3 for Y, and {values.max()} is none of them")
    places = np.tile(rows, 2), np.concatenate([columns, columns + shape[1]])
    return Entries.of((shape[0], 2 * shape[1]), *places, np.concatenate([values & 1, values >> 1]))


def write(matrix: Matrix, layout: str | None) -> str:
    """MacKay's form, or the quaternary one for rows [X | Z]."""
    if matrix.ring.modulus != 2:
        raise InputError("an alist holds qubit codes alone; MatrixMarket (.mtx) holds any")
    if layout == "xz" and not matrix:
        raise InputError(
            "an alist cannot mark a code with no stabilizers as quantum; MatrixMarket (.mtx) can"
        )
    m, n = matrix.height, matrix.width // (2 if layout == "xz" else 1)
    by_row: list[dict[int, int]] = [{} for _ in range(m)]
    by_column: list[dict[int, int]] = [{} for _ in range(n)]
    for i, j in zip(matrix.terms.rows.tolist(), matrix.terms.columns.tolist(), strict=True):
        by_row[i][j % n + 1] = by_column[j % n][i + 1] = by_row[i].get(j % n + 1, 0) + (1 if j < n else 2)
    sides = [[sorted(entries.items()) for entries in side] for side in (by_column, by_row)]
    weights = [[len(entries) for entries in side] for side in sides]
    widths = [max(side, default=0) for side in weights]
    lines = [[n, m], widths, *weights]
    for side, item in [(0, 0), (1, 0), (1, 1), (0, 1)][: 4 if layout == "xz" else 2]:
        lines += [[pair[item] for pair in found] + [0] * (widths[side] - len(found)) for found in sides[side]]
    # The mark can upset other readers, so it is written only where the file would be misread without it.
    marked = layout != "xz" and m >= n and all(len(set(side)) < 2 for side in weights)
    return "".join(" ".join(map(str, line)) + "\n" for line in lines) + f"{_ORDER_MARK}\n" * marked
