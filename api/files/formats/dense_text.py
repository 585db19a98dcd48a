"""Reads rows of integers: plain text, CSV, a printed array, and the blocks of codetables.de."""

import re
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, compress, groupby, pairwise

import numpy as np

from stabcas.cas import InputError, InputWarning, Ring
from stabcas.cas.errors import brief
from stabcas.cas.rings.arrays import Array
from stabcas.files.formats import printed, statements
from stabcas.files.formats.contents import (
    Contents,
    Entries,
    Parameters,
    Reading,
    numeral,
    skipped_lines,
    whole,
)
from stabcas.files.formats.printed import Piece, Row, is_digits, is_number
from stabcas.files.formats.statements import Remark, stated_dimension, stated_side

_TITLE_LENGTH = 200
_SLICE = r"Columns? ([0-9]{1,9})(?: (?:through|and) [0-9]+)?"
_NO_DATA = re.compile(rf"{statements.PARAMETERS.pattern}|{_SLICE}|\b(?:In|Out|GF|Z) ?[\[(][0-9^]+[\])]")
_LONG_RUN = 5
"""So many numbers in a row are data, whatever the width of the matrix."""


@dataclass
class _Block:
    """One matrix, and the remarks above it. Brackets around all its rows make it `closed`."""

    titles: list[Remark] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    heading: Parameters | None = None
    closed: bool = False

    @property
    def remarks(self) -> str:
        return "\n".join(title.text for title in self.titles)

    @property
    def side(self) -> str | None:
        return next(filter(None, (stated_side(title.text) for title in reversed(self.titles))), None)

    @property
    def parameters(self) -> tuple[Parameters, ...]:
        return (self.heading,) if self.heading else statements.stated_parameters(self.remarks)


def read(text: str, reading: Reading) -> Contents:
    pieces = printed.pieces(text, reading.qudit_dimension or stated_dimension(text[:_TITLE_LENGTH]) or 2)
    blocks = _joined_columns(_blocks(pieces))
    titles = [piece for piece in pieces if isinstance(piece, Remark) and piece.is_title]
    _refuse_rows_among(titles, {len(_unpacked(block.rows[-1]).cells) for block in blocks})
    if not blocks:
        raise InputError(
            'this is neither a code file, which has a line such as kind = "css", nor rows of integers '
            "or of Pauli letters"
        )
    if reading.select is None:
        chosen = blocks
    else:
        chosen = [_selected(blocks if blocks[1:] else _parts(blocks[0]), reading.select)]
    dimension = stated_dimension("\n".join(block.remarks for block in chosen[:2]))
    dimension = dimension or stated_dimension(blocks[0].remarks)
    d = reading.qudit_dimension or dimension or 2
    if len(chosen) > 2:
        _selected(blocks, None)
    chosen = [_without_frame(block, d) for block in chosen]
    layout = _layout(chosen[0], reading) if len(chosen) == 1 else None
    if len(chosen) == 2:
        chosen = _pair(chosen, reading, d)
    elif (reading.layout or layout) in (None, "css"):
        chosen = _parted(chosen[0], reading.layout or layout, d)
    matrices = [_entries(block) for block in chosen]
    if len(chosen) == 1 and (places := _titled_places(chosen[0], matrices[0].shape[1])) is not None:
        matrices, layout = [matrices[0]._replace(columns=places[matrices[0].columns])], "xz"
    used = {line for block in chosen for row in block.rows for line in range(row.line, row.last_line + 1)}
    return Contents(
        tuple(matrices),
        layout,
        dimension,
        parameters=tuple(chain(*(block.parameters for block in chosen))),
        may_generate=bool(re.search(r"generator matrix|^\s*G\s*:?=", chosen[0].remarks, re.I | re.MULTILINE)),
        skipped=skipped_lines(text, used),
    )


def _blocks(pieces: list[Piece]) -> list[_Block]:
    """A title, a heading n,k,d or an outer bracket begins a new block. An empty line does not."""
    blocks, remarks = list[_Block](), list[Remark]()
    for piece in pieces:
        if isinstance(piece, Remark):
            remarks.append(piece)
            continue
        if isinstance(piece, list):
            blocks.append(_Block(remarks, piece, closed=True))
        elif not blocks or _ends(blocks[-1], remarks, piece):
            blocks.append(_Block(remarks, [piece]))
        else:
            block = blocks[-1]
            block.titles += remarks
            block.rows.append(piece)
            if len(block.rows) == 2 and not block.heading and _is_heading(*block.rows):
                n, k, d = (whole(cell, piece.line) for cell in block.rows.pop(0).cells)
                block.heading = Parameters(f"{n},{k},{d}", n, k, None)
        remarks = []
    if blocks:
        blocks[-1].titles[:0] = remarks
    return blocks


def _ends(block: _Block, remarks: list[Remark], row: Row) -> bool:
    if block.closed or any(remark.is_title for remark in remarks):
        return True
    if any(len(remark.text.split()) <= 2 and stated_side(remark.text) for remark in remarks):
        return True
    return bool(block.heading) and _is_heading(row, block.rows[-1])


def _is_heading(row: Row, other: Row) -> bool:
    """Whether a row is n,k,d, and no neighbour of the other row."""
    cells = row.cells
    return len(cells) == 3 != len(other.cells) and all(map(is_digits, cells)) and cells[0] not in ("0", "1")


def _joined_columns(blocks: list[_Block]) -> list[_Block]:
    """MATLAB prints a wide matrix in slices, under titles such as "Columns 14 through 26"."""
    joined: list[_Block] = []
    for block in blocks:
        found = re.search(rf"{_SLICE}:?\s*\Z", block.remarks)
        if not found or found[1] == "1":
            joined.append(block)
            continue
        left = joined[-1].rows if joined else []
        if len(left) != len(block.rows) or len(left[0].cells) + 1 != int(found[1]):
            raise InputError(f"line {block.rows[0].line}: these columns do not continue the rows above")
        for i, row in enumerate(block.rows):
            left[i] = left[i]._replace(cells=left[i].cells + row.cells, last_line=row.last_line)
    return joined


def _refuse_rows_among(titles: list[Remark], widths: set[int]) -> None:
    """A title is skipped only if it holds no row, and is no row with a slip in it."""
    for line, text, _ in titles:
        plain = statements.SIZE.sub("size", _NO_DATA.sub(" words ", text))
        row = printed.split_row(line, plain).cells
        for cells in (row, tuple("".join(row)) if len(row) <= 2 else ()):
            wrong = [cell for cell in cells if cell and not is_number(cell)]
            fits = not widths or any(abs(len(cells) - width) <= (width > 3) for width in widths)
            if wrong and fits and 2 * len(wrong) <= len(cells) and (widths or cells is row):
                whole(wrong[0], line)
        for numeric, group in groupby(printed.words(plain), is_number):
            run = list(group)
            is_packed = bool(re.fullmatch("[01]+", "".join(run))) and len("".join(run)) in widths
            if numeric and (is_packed or len(run) >= min([*widths, _LONG_RUN])):
                raise InputError(
                    f"line {line}: {brief(text.strip())} may hold a row; put the row on a line of its own, "
                    "or start the line with # to skip it"
                )


def _selected(blocks: list[_Block], select: int | str | None) -> _Block:
    wanted = [int(number) for number in re.findall("-?[0-9]{1,18}", str(select))]
    if len(wanted) == 1 and 0 < wanted[0] <= len(blocks):
        return blocks[wanted[0] - 1]
    named = [
        (block, [*map(int, re.findall("[0-9]+", p.text))]) for block in blocks for p in block.parameters[-1:]
    ]
    found = [block for block, numbers in named if wanted[1:] and numbers[: len(wanted)] == wanted]
    if len(found) == 1:
        return found[0]
    by_name = ", or by its n,k as in --select {},{}".format(*named[len(named) // 2][1]) if named else ""
    as_pair = "; if they are X checks and Z checks, give --layout css" if len(blocks) == 2 else ""
    miss = "" if select is None else f"{brief(select)} fits {len(found) or 'none'} of them; "
    starts = ", ".join([str(block.rows[0].line) for block in blocks[:3]] + (["…"] if blocks[3:] else []))
    raise InputError(
        f"the file holds {len(blocks)} {'matrices, at lines' if blocks[1:] else 'matrix, at line'} {starts}; "
        f"{miss}choose one by its number as in --select 1{by_name}{as_pair}"
    )


def _pair(blocks: list[_Block], reading: Reading, d: int) -> list[_Block]:
    """Two matrices as X checks and Z checks, if their names or the flag say so, or they have no names."""
    sides = [block.side for block in blocks]
    if sides == ["z", "x"]:
        return blocks[::-1]
    unnamed = all(block.closed for block in blocks) and not any(t.is_title for t in blocks[1].titles)
    if sides == ["x", "z"] or reading.layout == "css" or (unnamed and not any(sides) and _commute(blocks, d)):
        return blocks
    return [_selected(blocks, None)]


def _parts(block: _Block) -> list[_Block]:
    """The block cut where empty lines, comments or rules stand between its rows."""
    rows = block.rows
    gaps = [i for i, (above, row) in enumerate(pairwise(rows), 1) if row.line > above.last_line + 1]
    if block.closed or not gaps or len(gaps) == len(rows) - 1 > 1:
        return [block]
    titles = [title for title in block.titles if not statements.SIZE.search(title.text)]
    return [replace(block, titles=titles, rows=rows[a:b]) for a, b in pairwise([0, *gaps, len(rows)])]


def _parted(block: _Block, layout: str | None, d: int) -> list[_Block]:
    """Rows with a gap may be one matrix or two."""
    parts = _parts(block)
    if len(parts) == 1 or _titled_places(block, len(block.rows[0].cells)) is not None:
        return [block]
    if layout == "css" and len(parts) == 2:
        return parts
    gap = f"line {parts[1].rows[0].line}: a gap parts these rows from those above"
    choice = (
        "--layout css reads two blocks as X checks and Z checks, and --layout classical or xz as one matrix"
    )
    # One row on some of the qudits is no side of a code, but a row above or below a stray empty line.
    is_stray = any(len(part.rows) == 1 and "0" in part.rows[0].cells for part in parts)
    if block.rows[0].in_brackets or (len(parts) == 2 and not is_stray and _commute(parts, d)):
        raise InputError(f"{gap}, so they may be a second matrix; {choice}")
    warnings.warn(f"{gap}, and they were read as one matrix; {choice}", InputWarning, stacklevel=2)
    return [block]


def _commute(blocks: list[_Block], d: int) -> bool:
    x, z = (_entries(block).over(Ring(d)) for block in blocks)
    return x.width == z.width and not x @ z.T and not any(row.bar for row in blocks[0].rows)


def _unpacked(row: Row) -> Row:
    """A row such as 0110|1001 with one cell for each digit."""
    if len(row.cells) != (1 if row.bar is None else 2) or not all(map(is_digits, row.cells)):
        return row
    return row._replace(cells=tuple("".join(row.cells)), bar=row.bar and len(row.cells[0]))


def _counts(cells: Sequence[str]) -> bool:
    """Whether the cells count up from 0 or from 1."""
    return any(all(numeral(cell) == i for i, cell in enumerate(cells, start)) for start in (0, 1))


def _without_frame(block: _Block, d: int) -> _Block:
    """The block without a line of sizes, and without the numbering that a table may have."""
    head, *rest = rows = [_unpacked(row) for row in block.rows] if d <= 10 else block.rows
    if not rest or head.in_brackets:
        return replace(block, rows=rows)
    sizes = [numeral(cell) for cell in head.cells[:3]]
    if len(rest[0].cells) != 2 == len(sizes) and sizes[1] == len(rest[0].cells):
        if sizes[0] != len(rest):
            raise InputError(f"line {head.line} promises {head.cells[0]} rows, and {len(rest)} follow")
        return replace(block, rows=rest)
    # The numbers of the columns are one fewer than the cells below, if the rows are numbered too.
    cornered = len(head.cells) == len(rest[0].cells) - 1 and _counts([row.cells[0] for row in rest])
    cornered = cornered and _counts(head.cells) and (head.lead > rest[0].lead or len(head.cells) > d)
    if cornered or (_counts(head.cells) and len(rest[0].cells) == len(head.cells) > d):
        rows = rest
    if cornered or (_counts([row.cells[0] for row in rows]) and len(rows) > d and block.titles):
        rows = [row._replace(cells=row.cells[1:], bar=row.bar and row.bar - 1) for row in rows]
    return replace(block, rows=rows)


def _entries(block: _Block) -> Entries:
    rows = block.rows
    first, columns, values = rows[0], [], list[int]()
    for row in rows:
        if "" in row.cells:
            place = row.lead + row.cells.index("") + 1
            raise InputError(f"line {row.line}: cell {place} is empty; write 0 if that is meant")
        known = {cell: whole(cell, row.line) for cell in dict.fromkeys(row.cells)}
        if len(row.cells) != len(first.cells):
            raise InputError(
                f"line {row.line}: the rows are ragged, or the file is cut short: this row has "
                f"{len(row.cells)} entries, and line {first.line} has {len(first.cells)}"
            )
        if row.bar is not None and 2 * row.bar != len(row.cells):
            raise InputError(f"line {row.line}: the | must stand in the middle of a row [X | Z]")
        numbers = [known[cell] for cell in row.cells]
        columns.append(list(compress(range(len(numbers)), numbers)))
        values += filter(None, numbers)
    statements.require_stated_size(block.remarks, (len(rows), len(first.cells)))
    places = np.repeat(np.arange(len(rows)), [len(found) for found in columns]), [*chain(*columns)]
    return Entries.of((len(rows), len(first.cells)), *places, values)


def _titled_places(block: _Block, width: int) -> Array | None:
    """Where each column belongs in [X | Z], if a line of titles names them X0, Z0, X1 and so on."""
    for line, text, _ in block.titles:
        cells = printed.split_row(line, text).cells
        named = (re.fullmatch(r"([xz])_?([0-9]{0,9})", cell.lower()) for cell in cells)
        titles = [(found[1], int(found[2] or 0)) for found in named if found]
        x, z = (sorted(qudit for letter, qudit in titles if letter == side) for side in "xz")
        if x and z and 2 * len(titles) > len(cells):
            if x != z or len(titles) != width:
                raise InputError(f"line {line}: the titles must give each of the {width} columns as X or Z")
            return np.argsort(sorted(range(width), key=titles.__getitem__))
    return None


def _layout(block: _Block, reading: Reading) -> str | None:
    """The layout that the file marks or states. The flag may overrule one that is only implied."""
    height, width = len(block.rows), len(block.rows[0].cells)
    given = next((p for p in block.parameters[-1:] if 2 * p.n == width and p.sort != "classical"), None)
    if given and height < given.n - given.k:
        raise InputError(
            f"line {block.rows[-1].line}: an [[{given.n},{given.k}]] code has {given.n - given.k} rows, and "
            f"{height} are here: the file is cut short, or its heading is wrong"
        )
    if stated := statements.stated_layout(block.remarks):
        return stated
    if reading.layout in ("classical", "generator"):
        return None
    if any(row.bar for row in block.rows) or (given and not reading.layout):
        return "xz"
    is_magmas = re.search(r"linear code.*\n\s*generator matrix:?\s*\Z", block.remarks, re.IGNORECASE)
    return "generator" if is_magmas else None
