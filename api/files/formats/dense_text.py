"""Reads rows of integers: plain text, CSV, a printed array, and the blocks of codetables.de."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import chain, compress
from typing import NamedTuple

import numpy as np

from stabcas.cas import InputError
from stabcas.cas.errors import brief
from stabcas.cas.rings.arrays import Array
from stabcas.files.formats.contents import (
    Contents,
    Entries,
    Reading,
    numeral,
    stated_dimension,
    stated_layout,
    whole,
)

_TITLE_LENGTH = 200
# A spreadsheet's error cell, such as #N/A, starts no comment.
_COMMENT = re.compile(r"#(?!N/A|NAME\?|[A-Z/0]{3,5}!)|(?<![0-9])%|//")
_DECORATION = str.maketrans(dict.fromkeys("[](){}\"'&\\\u200b\ufeff", " "))
_WRAPPER = re.compile(r"^\s*+(?:\w++\s*+=\s*+)?(?:\w++\.)?(?:array|[mM]atrix)?\(?(?=\[)|,\s*+dtype=[\w.]+")
_BETWEEN_ROWS = re.compile(r"\][\s,]*+\[")
_PARAMETERS = re.compile(r"\[\[ ?([0-9]{1,9}), ?([0-9]{1,9})(?:, ?([0-9]{1,9}))? ?\]\]")


class _Row(NamedTuple):
    """`bar` is the number of cells before a |, and `lead` the number of empty cells before the first."""

    line: int
    cells: tuple[str, ...]
    bar: int | None
    lead: int


@dataclass
class _Block:
    titles: list[tuple[int, str]] = field(default_factory=list)
    rows: list[_Row] = field(default_factory=list)
    parameters: tuple[int, ...] | None = None
    """The n, k and perhaps d that a heading gives."""

    @property
    def remarks(self) -> str:
        return "\n".join(text for _, text in self.titles)


def _split(line: int, text: str) -> _Row:
    text = text.translate(_DECORATION)
    separator = next((mark for mark in ";\t," if mark in text.strip().rstrip(";")), None)
    cells = [
        cell.strip() for cell in text.replace("|", f"{separator or ' '}|{separator or ' '}").split(separator)
    ]
    if "|" in cells:
        cells = [c for i, c in enumerate(cells) if c or "|" not in cells[max(0, i - 1) : i + 2]]
    if separator and any(" " in cell and numeral(cell.split()[0]) is not None for cell in cells):
        cells = [word for cell in cells for word in cell.split() or [""]]
    if cells:
        cells[-1] = cells[-1].rstrip(",;")
    lead = next((i for i, cell in enumerate(cells) if cell.strip("|")), len(cells))
    while len(cells) > lead and not cells[-1].strip("|"):
        cells.pop()
    cells = cells[lead:]
    if len(cells) > 2 and _is_label(cells[0]) and all(numeral(c) is not None or c == "|" for c in cells[1:]):
        cells.pop(0)
    bar = cells.index("|") if cells.count("|") == 1 else None
    return _Row(line, tuple(cell for cell in cells if cell != "|"), bar, lead)


def _is_label(cell: str) -> bool:
    """As in r1, S_2: or check 3."""
    return bool(re.fullmatch(r"[A-Za-z]{1,12}[ _]?[0-9]+:?", cell))


def _unpacked(row: _Row) -> _Row:
    """A row such as 0110|1001 with one cell for each digit."""
    if len(row.cells) != (1 if row.bar is None else 2) or not all(map(_is_digits, row.cells)):
        return row
    return row._replace(cells=tuple("".join(row.cells)), bar=row.bar and len(row.cells[0]))


def _is_digits(cell: str) -> bool:
    return cell.isascii() and cell.isdigit()


def _is_numeric(row: _Row) -> bool:
    return bool(row.cells) and all(not c or _is_digits(c) or numeral(c) is not None for c in set(row.cells))


def is_row(text: str) -> bool:
    """Whether most of a line's cells are numbers."""
    cells = [cell for cell in _split(0, text).cells if cell]
    return 2 * sum(_is_digits(cell) or numeral(cell) is not None for cell in cells) > len(cells)


def _lines(text: str) -> Iterator[tuple[int, str, bool]]:
    """Each line's number and text, and whether it is a comment. A row in brackets counts as a line."""
    # numpy and Magma put each row in brackets and wrap long ones. MATLAB has one pair for all the rows.
    wraps, waiting, start = bool(_BETWEEN_ROWS.search(text)), "", 0
    for number, line in enumerate(text.split("\n"), 1):
        if found := _COMMENT.search(line):
            yield number, line[found.end() :], True
            line = line[: found.start()]
        if "[" in line or "]" in line:
            if named := re.match(r"\s*(\w+)\s*=", line):
                yield number, named[1], True
            line = _WRAPPER.sub("", line)
        if wraps and "]" not in line and (waiting or ("[" in line and _is_numeric(_split(0, line)))):
            waiting, start = f"{waiting} {line}", start or number
            continue
        line = f"{waiting} {line}" if waiting else line
        is_matlab = not wraps and ("[" in line or "]" in line)
        for piece in line.split(";") if is_matlab else _BETWEEN_ROWS.split(line):
            yield start or number, piece, False
        waiting, start = "", 0
    if waiting:
        raise InputError(f"line {start}: the bracket is not closed; the file is cut short")


def _blocks(text: str, d: int) -> list[_Block]:
    """Words or a heading n,k,d after some rows begin a new block. Empty lines and comments do not."""
    blocks, comments, words = [_Block()], list[tuple[int, str]](), []
    for number, line, is_comment in _lines(text):
        if is_comment:
            comments.append((number, line))
            continue
        row, block = _split(number, line), blocks[-1]
        if not row.cells or not line.strip(" \t-+=|:"):
            continue
        numeric = _is_numeric(row)
        heading = numeric and len(row.cells) == 3 and block.parameters and all(map(_is_digits, row.cells))
        if block.rows and (not numeric or (heading and "," in line) or _side(comments)):
            blocks.append(block := _Block())
        block.titles += comments
        comments = []
        if not numeric:
            block.titles.append((number, line))
            words.append(row)
            continue
        block.rows.append(row)
        if len(block.rows) == 2 and not block.parameters:
            _take_heading(block)
    blocks[-1].titles += comments
    found = [block for block in blocks if block.rows]
    for block in found:
        if not block.parameters and (given := _PARAMETERS.findall(block.remarks)):
            block.parameters = tuple(int(number) for number in given[-1] if number)
        if d <= 10:
            block.rows = [_unpacked(row) for row in block.rows]
    widths = {len(block.rows[-1].cells) for block in found} or {len(row.cells) for row in words}
    _refuse_damaged_rows(words, widths)
    return found


def _take_heading(block: _Block) -> None:
    """A first line n,k,d above rows of n or 2n entries is no row."""
    first, width = block.rows[0].cells, len(_unpacked(block.rows[1]).cells)
    if (
        len(first) == 3 != width
        and all(map(_is_digits, first))
        and 1 != numeral(first[0]) in (width, width / 2)
    ):
        block.parameters = tuple(whole(cell, block.rows[0].line) for cell in first)
        del block.rows[0]


def _refuse_damaged_rows(words: list[_Row], widths: set[int]) -> None:
    """A row with a slip in it must not pass for a title."""
    for row in words:
        for cells in (row.cells, tuple("".join(row.cells)) if len(row.cells) <= 2 else ()):
            wrong = [cell for cell in cells if cell and numeral(cell) is None]
            fits = any(abs(len(cells) - width) <= (width > 3) for width in widths) or "..." in cells
            if wrong and fits and 2 * len(wrong) <= len(cells):
                whole(wrong[0], row.line)


def _side(titles: list[tuple[int, str]]) -> str | None:
    """x or z, if the last title is as in Hx, H_Z = or X checks."""
    name = re.sub(r"[\W_]", "", titles[-1][1]).lower() if titles else ""
    found = re.fullmatch("h([xz])|([xz])(?:checks|stabili[sz]ers)", name)
    return found and (found[1] or found[2])


def read(text: str, reading: Reading) -> Contents:
    blocks = _blocks(text, reading.qudit_dimension or stated_dimension(text[:_TITLE_LENGTH]) or 2)
    if not blocks:
        raise InputError(
            'this is neither a code file, which has a line such as kind = "css", nor rows of integers '
            "or of Pauli letters"
        )
    chosen = blocks[0] if len(blocks) == 1 and reading.select is None else None
    sides = {_side(block.titles): block for block in blocks}
    if len(blocks) == 2 and sides.keys() == {"x", "z"} and reading.select is None:
        dimension = stated_dimension(blocks[0].remarks)
        d = reading.qudit_dimension or dimension or 2
        return Contents(tuple(_entries(sides[side], d) for side in "xz"), None, dimension)
    chosen = chosen or _selected(blocks, reading.select)
    dimension = stated_dimension(chosen.remarks) or stated_dimension(blocks[0].remarks)
    entries = _entries(chosen, reading.qudit_dimension or dimension or 2)
    if (places := _titled_places(chosen, entries.shape[1])) is not None:
        return Contents((entries._replace(columns=places[entries.columns]),), "xz", dimension)
    return Contents((entries,), _layout(chosen, entries), dimension)


def _selected(blocks: list[_Block], select: int | str | None) -> _Block:
    wanted = tuple(int(number) for number in re.findall("-?[0-9]{1,18}", str(select)))
    if len(wanted) == 1 and 0 < wanted[0] <= len(blocks):
        return blocks[wanted[0] - 1]
    found = [block for block in blocks if wanted[1:] and (block.parameters or ())[: len(wanted)] == wanted]
    if len(found) == 1:
        return found[0]
    named = blocks[len(blocks) // 2].parameters
    by_name = f", or by its n,k as in --select {named[0]},{named[1]}" if named else ""
    miss = "" if select is None else f"{brief(select)} fits {len(found) or 'none'} of them; "
    starts = ", ".join(str(block.rows[0].line) for block in blocks[:3]) + ", …" * (len(blocks) > 3)
    raise InputError(
        f"the file holds {len(blocks)} {'matrices, at lines' if blocks[1:] else 'matrix, at line'} {starts}; "
        f"{miss}choose one by its number as in --select 1{by_name}"
    )


def _counts(cells: tuple[str, ...] | list[str]) -> bool:
    """Whether the cells count up from 0 or from 1."""
    return any(all(numeral(cell) == i for i, cell in enumerate(cells, start)) for start in (0, 1))


def _without_frame(block: _Block, d: int) -> list[_Row]:
    """The rows without a line of sizes, and without the numbering that a table may have."""
    head, *rest = rows = block.rows
    if not rest:
        return rows
    sizes = [numeral(cell) for cell in head.cells[:3]]
    if len(rest[0].cells) != 2 == len(sizes) and sizes[1] == len(rest[0].cells):
        if sizes[0] != len(rest):
            raise InputError(f"line {head.line} promises {head.cells[0]} rows, and {len(rest)} follow")
        return rest
    cornered = head.lead == rest[0].lead + 1 and len(head.cells) == len(rest[0].cells) - 1
    if _counts(head.cells) and (cornered or len(head.cells) > d):
        rows = rest
    numbers = [row.cells[0] for row in rows]
    if _counts(numbers) and (cornered or (len(numbers) > d and block.titles)):
        return [row._replace(cells=row.cells[1:], bar=row.bar and row.bar - 1) for row in rows]
    return rows


def _entries(block: _Block, d: int) -> Entries:
    rows = _without_frame(block, d)
    first, columns, values = rows[0], [], list[int]()
    for row in rows:
        if "" in row.cells:
            place = row.lead + row.cells.index("") + 1
            raise InputError(f"line {row.line}: cell {place} is empty; write 0 if that is meant")
        if len(row.cells) != len(first.cells):
            raise InputError(
                f"line {row.line}: the rows are ragged, or the file is cut short: this row has "
                f"{len(row.cells)} entries, and line {first.line} has {len(first.cells)}"
            )
        if row.bar is not None and 2 * row.bar != len(row.cells):
            raise InputError(f"line {row.line}: the | must stand in the middle of a row [X | Z]")
        known = {cell: whole(cell, row.line) for cell in set(row.cells)}
        numbers = [known[cell] for cell in row.cells]
        columns.append(list(compress(range(len(numbers)), numbers)))
        values += filter(None, numbers)
    places = np.repeat(np.arange(len(rows)), [len(found) for found in columns]), [*chain(*columns)]
    return Entries.of((len(rows), len(first.cells)), *places, values)


def _titled_places(block: _Block, width: int) -> Array | None:
    """Where each column belongs in [X | Z], if a line of titles names them X0, Z0, X1 and so on."""
    for line, text in block.titles:
        cells = (re.fullmatch(r"([xz])_?([0-9]{0,9})", cell.lower()) for cell in _split(line, text).cells)
        titles = [(found[1], int(found[2] or 0)) for found in cells if found]
        x, z = (sorted(qudit for letter, qudit in titles if letter == side) for side in "xz")
        if x and z and 2 * len(titles) > len(_split(line, text).cells):
            if x != z or len(titles) != width:
                raise InputError(f"line {line}: the titles must give each of the {width} columns as X or Z")
            return np.argsort(sorted(range(width), key=titles.__getitem__))
    return None


def _layout(block: _Block, entries: Entries) -> str | None:
    height, width = entries.shape
    n, k = (block.parameters or (0, 0))[:2]
    if 2 * n == width and height < n - k:
        raise InputError(
            f"line {block.rows[-1].line}: an [[{n},{k}]] code has {n - k} rows, and {height} are here: "
            "the file is cut short, or its heading is wrong"
        )
    if any(row.bar for row in block.rows):
        return "xz"
    return stated_layout(block.remarks) or ("xz" if 2 * n == width else None)
