"""Cuts text into rows, whole matrices in brackets, and remarks. Every character ends up in one of them.

The brackets are those of numpy, Sage, Magma, GAP, Julia, MATLAB and Mathematica. What stands around them
must be known to leave the matrix as it is, as `H = matrix(GF(2), …);` does and `transpose(…)` does not.
"""

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple, NoReturn, TypeAlias

from stabcas.cas import InputError
from stabcas.cas.errors import brief
from stabcas.cas.rings.integers import prime_powers
from stabcas.files.formats.contents import field_dimension, numeral
from stabcas.files.formats.statements import PARAMETERS, Remark

# A spreadsheet's error cell, such as #N/A, starts no comment, nor does Mathematica's // Transpose.
_COMMENT = re.compile(
    r"(?:#(?!N/A|NAME\?|[A-Z/0]{3,5}!)|(?<![0-9])%|//(?!\s*Transpose))(.*)|\(\*(.{0,999}?)\*\)|/\*(.{0,999}?)\*/"
)
_ZEROS = (".", "⋅", "·")
_QUOTES = str.maketrans(dict.fromkeys("\"'&\\\u200b\ufeff⎡⎢⎣⎤⎥⎦", " "))
_INSIDE = r"[^\[\]{}()]*+"
_ROW = re.compile(rf"[\[{{(]({_INSIDE})[\]}})]")
_NEXT_ROW = rf"(?:[\[{{(]{_INSIDE}[\]}})][\s,;\\]*+)"
_BRACKETS = re.compile(
    rf"(?P<nested>[\[{{][\s\\]*+{_NEXT_ROW}++[\]}}]|(?<![\w)])\(\s*+{_NEXT_ROW}{{2,}}+\))"
    rf"|[\[{{]{_INSIDE}[\]}}]|^[ \t]*+\({_INSIDE}\)(?=[ \t,]*+$)",
    re.MULTILINE,
)
_WRAPPERS = re.compile(
    r"|(?:as)?array|(?:cs[rc]_|coo_|bit|immutable)?(?:matrix|array)|matrixform|mat|tensor|gf2?|sparse|logical"
    r"|bool|u?int[0-9]*|float[0-9]*|double|display|print",
    re.IGNORECASE,
)
_CLOSING = re.compile(
    r"(?:\s*+[)\]}]|\s*+,\s*+(?:dtype|order|shape|sparse) ?= ?(?:\([0-9, ]*+\)|[\w.'\"^]++)"
    r"|\s*+,\s*+(?:GF\([0-9^]++\)|(?:np\.)?u?int[0-9]*+)|[ \t]*+\*\s*+(?:1\b|One\( ?GF\([0-9^]++\) ?\))"
    r"|[ \t]*+(?:[,;]|\.(?!\S)))*+[ \t]*+"
)
_GAP_ELEMENT = re.compile(
    r"(?<=[\[,*])(\s*+)(0 ?\* ?)?Z\(([0-9]{1,9})(?:\^([0-9]{1,2}))?\)(?:\^([0-9]{1,9}))?"
)
# A single word before a row, with no colon, may be a cell with a slip in it.
_TITLED_ROW = re.compile(r"(.{0,200}[:=]|\D{0,200}\w \D{0,40}[^\W\d](?= ))[\s,;]++([-0-9.⋅|\s,;]++)")
_WRAPPER_LENGTH = 300
_WRAPPED_LINE = 60
"""Programs wrap a row only past this many characters."""
_FEW = 3
"""Up to this many numbers in a row may be part of a sentence."""


class Row(NamedTuple):
    """`bar` is the number of cells before a |, and `lead` the number of empty cells before the first."""

    line: int
    last_line: int
    cells: tuple[str, ...]
    bar: int | None = None
    lead: int = 0
    in_brackets: bool = False


Piece: TypeAlias = Remark | Row | list[Row]


def split_row(line: int, text: str) -> Row:
    """The cells of a line with no brackets, without a label such as r1, S_2: or check 3."""
    text = text.translate(_QUOTES)
    separator = next((mark for mark in ";\t," if mark in text.strip().rstrip(";")), None)
    gap = separator or " "
    cells = [cell.strip() for cell in text.replace("|", f"{gap}|{gap}").split(separator)]
    if "|" in cells:
        cells = [c for i, c in enumerate(cells) if c or "|" not in cells[max(0, i - 1) : i + 2]]
    spaced = [" " in cell and is_number(cell.split()[0]) for cell in cells if cell] if separator else []
    if any(spaced) and (separator == "\t" or not (spaced[1:] and all(spaced))):  # 1 0; 0 1 is no one row.
        cells = [word for cell in cells for word in cell.split() or [""]]
    if cells:
        cells[-1] = cells[-1].rstrip(",;")
    lead = next((i for i, cell in enumerate(cells) if cell.strip("|")), len(cells))
    while len(cells) > lead and not cells[-1].strip("|"):
        cells.pop()
    cells = cells[lead:]
    if len(cells) > 2 and _is_label(cells[0]) and all(is_number(c) or c == "|" for c in cells[1:]):
        cells.pop(0)
    return _row(line, line, cells)._replace(lead=lead)


def _row(line: int, last_line: int, cells: list[str]) -> Row:
    bar = cells.index("|") if cells.count("|") == 1 else None
    return Row(line, last_line, tuple("0" if cell in _ZEROS else cell for cell in cells if cell != "|"), bar)


def _bracketed_row(line: int, text: str) -> Row:
    line += text.count("\n", 0, len(text) - len(text.lstrip()))
    plain = re.sub(r"""(["'])(-?[0-9])\1|\\""", r" \2 ", text).replace("|", " | ").strip().removesuffix(",")
    cells = [cell for part in plain.split(",") for cell in part.split() or [""]]
    return _row(line, line + text.strip().count("\n"), cells)._replace(in_brackets=True)


def _is_label(cell: str) -> bool:
    return bool(re.fullmatch(r"[A-Za-z]{1,12}[ _]?[0-9]+:?|[0-9]+[:)]", cell))


def is_digits(cell: str) -> bool:
    return cell.isascii() and cell.isdigit()


def is_number(cell: str) -> bool:
    return is_digits(cell) or cell in _ZEROS or numeral(cell) is not None


def words(text: str) -> list[str]:
    """What is left between brackets, quotes and separators."""
    return re.findall(r"""[^\s\[\]{}()<>,;:=|&"'\\]+""", text)


def is_row(text: str) -> bool:
    """Whether most of the words are numbers."""
    found = words(text)
    return 2 * sum(map(is_number, found)) > len(found)


def pieces(text: str, d: int) -> list[Piece]:
    """In the order of the text. `d` is the likely qudit dimension, which tells [7,4,3] from a row."""
    found: list[Piece] = []
    lines = text.split("\n")
    for i, line in enumerate(lines):
        if re.search("[#%/*]", line):
            found += [Remark(i + 1, "".join(comment)) for comment in _COMMENT.findall(line)]
            lines[i] = _COMMENT.sub(" ", line)
    text = "\n".join(lines)
    if "Z(" in text:
        found += [Remark(1, f"GF({p})") for p in {element[3] for element in _GAP_ELEMENT.finditer(text)}]
        text = _GAP_ELEMENT.sub(_gap_integer, text)
    found += _scan(text, d)
    return sorted(found, key=lambda piece: piece[0].line if isinstance(piece, list) else piece.line)


def _gap_integer(element: re.Match[str]) -> str:
    space, zero, base, degree, power = element.groups()
    root = _primitive_root(int(base) ** int(degree or 1))
    return f"{space}{0 if zero else pow(root, int(power or 1), int(base))}"


@cache
def _primitive_root(size: int) -> int:
    """GAP's Z(p) is the least generator of the units modulo p."""
    p = field_dimension(size, f"GF({size})")
    return next(
        g for g in range(1, p) if all(pow(g, (p - 1) // q.prime, p) != 1 for q in prime_powers(p - 1))
    )


def _scan(text: str, d: int) -> Iterator[Piece]:
    done, line = 0, 1  # The text before `done` is accounted for, and `line` is the line of that place.
    seen, first = 0, 1  # Likewise for the last brackets that were looked at.
    for found in _BRACKETS.finditer(text):
        seen, first = found.start(), first + text.count("\n", seen, found.start())
        if found.start() < done or not is_row(found[0][:_WRAPPER_LENGTH]):
            continue
        rows, closing = _rows(found, first), _CLOSING.match(text, found.end())
        assert closing is not None  # It may be empty.
        near = text[max(done, found.start() - _WRAPPER_LENGTH) : found.start()]
        after = text[closing.end() : closing.end() + _WRAPPER_LENGTH].partition("\n")[0]
        if len(rows) == 1 and _is_prose(found[0], rows[0], near.rpartition("\n")[2], after, d):
            continue
        opening = _opening(near, closing[0], after, first, len(rows) == 1 and not found["nested"])
        *whole_lines, name = text[done : found.start() - len(opening)].split("\n")
        for number, whole_line in enumerate(whole_lines, line):
            yield from _plain_line(number, whole_line, d)
        if re.search(r"[-+*@^!|&]\s*$", name) or re.fullmatch(r"[\s0-9,]*[0-9][\s,]*", name):
            _refuse(first, name.strip(), "before")
        if re.search(r"\w", name) and not _is_label(name.strip()):
            yield Remark(line + len(whole_lines), name, is_title=True)
        if wrapper := (opening + closing[0]).strip(" \t\n,;"):
            yield Remark(first, wrapper)
        rows = _sized(rows, opening)
        yield rows if found["nested"] or wrapper.strip(".") or rows[1:] else rows[0]
        done, line = closing.end(), first + text.count("\n", found.start(), closing.end())
    for number, whole_line in enumerate(text[done:].split("\n"), line):
        yield from _plain_line(number, whole_line, d)


def _rows(found: re.Match[str], line: int) -> list[Row]:
    """In one pair of brackets a ; ends a row. So does a new line, unless a program has wrapped the row."""
    body = found[0].strip()[1:-1]
    if found["nested"]:
        parts = [(row.start(1), row[1]) for row in _ROW.finditer(body)]
    else:
        body = re.sub(r"(?<=\S)[ \t]*+\.\.\.[ \t]*+\n|^\.\.\.(?=\n)", " ", body)  # MATLAB's continuation.
        parts = [(part.start(), part[0]) for part in re.finditer(r"[^;\n]+", body) if part[0].strip()]
        if ";" not in body and parts[1:] and _has_neighbour(found):
            uneven = len({len(words(part)) for _, part in parts}) > 1
            parts = [(0, body)] if uneven or len(parts[0][1]) > _WRAPPED_LINE else parts
    rows, seen = [], 0
    for start, part in parts:
        seen, line = start, line + body.count("\n", seen, start)
        rows.append(_bracketed_row(line, part))
    return rows


def _has_neighbour(found: re.Match[str]) -> bool:
    """Whether another pair of brackets stands just above or below."""
    text, start, end = found.string, found.start(), found.end()
    above = re.search(r"\][ \t,]*\n[ \t]*\Z", text[max(0, start - _WRAPPER_LENGTH) : start])
    return bool(above or re.match(r"[ \t,]*\n[ \t]*\[", text[end : end + _WRAPPER_LENGTH]))


def _is_prose(text: str, row: Row, before: str, after: str, d: int) -> bool:
    """As in Out[3], "see [1]" and "the [7,4,3] code"."""
    if len(row.cells) > _FEW:
        return False
    if (given := PARAMETERS.fullmatch(text)) and int(given[2]) >= max(d, int(given[3])):
        return True
    word = re.search(r"(\w+)[\s^]*$", before)
    return bool(word and not _WRAPPERS.fullmatch(word[1])) or bool(
        re.match(r"[\w:=]", after) and "=" not in after[1:]
    )


def _opening(near: str, closing: str, after: str, line: int, is_one_row: bool) -> str:
    """The end of `near` that wraps the matrix, from the first function whose bracket is still open."""
    calls: list[re.Match[str]] = []
    for mark in re.finditer(r"(?<![\w.])([\w.]*+)(?:[(\[{]|(?<=\w)(?:<|\Z))|[)\]}>]", near):
        if mark[1] is not None:
            calls.append(mark)
        elif calls:
            calls.pop()
    for call in calls:
        if not _WRAPPERS.fullmatch(call[1].rpartition(".")[2]):
            _refuse(line, call[0], "before")
    is_indexed = after.startswith("[") and not re.search(r"[\s,;]\Z", closing)
    if is_indexed or (re.match(r"[-+*/^@.'’ᵀ(0-9]|T\b|[Tt]ransp", after) and not _ROW.match(after)):
        _refuse(line, after, "after")
    opened = [call for call in calls if call[0] != call[1] and (call[1] or is_one_row)]
    if opened and not re.search(r"[)\]}]", closing):
        raise InputError(
            f"line {line}: {brief(opened[-1][0])} is not closed after the matrix; is it cut short?"
        )
    if is_one_row and not calls and closing.lstrip()[:1] in ("]", "}"):
        raise InputError(f"line {line}: a bracket closes that was not opened; is the first row missing?")
    space = re.search(r"\w*Matrix(?:Space|Algebra|Ring)\(.*\)\s*[!(]\s*\Z", near)
    return near[min((mark.start() for mark in (*calls[:1], space) if mark), default=len(near)) :]


def _sized(rows: list[Row], opening: str) -> list[Row]:
    """Sage and Magma may give the size first, as in matrix(GF(2), 3, 7, [...]), and then one long row."""
    arguments = re.sub(r"\w\([^()]*\)|\b(?![nN](?:row|col))\w+ ?= ?\w+", "", opening)
    sizes = [int(size) for size in re.findall(r"\b[0-9]{1,18}\b", arguments)]
    line, cells = rows[0].line, [cell for row in rows for cell in row.cells]
    shape = [len(rows), len(rows[0].cells)]
    # A single size counts rows in Sage and columns in Magma.
    if not sizes or sizes == shape or (len(sizes) == 1 and rows[1:] and sizes[0] in shape):
        return rows
    if len(sizes) != 2 or sizes[0] * sizes[1] != len(cells) or (rows[1:] and rows[0].line == rows[1].line):
        raise InputError(
            f"line {line}: {brief(opening.strip())} must give the numbers of rows and of columns of the "
            f"{len(cells)} entries that follow"
        )
    whole, width = rows[0]._replace(last_line=rows[-1].last_line, bar=None), sizes[1]
    return [whole._replace(cells=tuple(cells[i : i + width])) for i in range(0, len(cells), width)]


def _refuse(line: int, text: str, side: str) -> NoReturn:
    raise InputError(
        f"line {line}: {brief(text)} {side} the matrix may change it, and nothing here is evaluated; "
        "print the result and save that"
    )


def _plain_line(line: int, text: str, d: int) -> Iterator[Piece]:
    """A row, a title, or a title and then a row. A line that only rules off the rows is nothing."""
    row = split_row(line, text)
    if not row.cells or not text.strip(" \t-+=|:_*[](){}`,;"):
        return
    if all(not cell or is_number(cell) for cell in set(row.cells)):
        yield row
        return
    if re.match(r"\s*\( ?[0-9]+, ?[0-9]+ ?\)\s+[-0-9]", text):
        raise InputError(
            f"line {line}: this lists places and values, and does not say where they are numbered from; "
            "print the full matrix, or save it as MatrixMarket"
        )
    if (dots := re.search(r"\.\.\.|[…⋮⋱⋯]|<<[0-9]+>>", text)) and not re.search(r"[^\W\d]", text):
        raise InputError(f"line {line}: {dots[0]!r} is not an integer; the matrix was printed in part")
    if re.match(r"[^\[]*+\[[^\]]*+$", text) and is_row(text.partition("[")[2]):
        raise InputError(f"line {line}: the bracket is not closed; the file is cut short")
    titled = _TITLED_ROW.fullmatch(text.replace("=", "= ").replace(":", ": ").replace(": =", ":="))
    if titled and _follows_title(row := split_row(line, titled[2]), titled[1], d):
        yield from (Remark(line, titled[1], is_title=True), row)
    else:
        yield Remark(line, text, is_title=True)


def _follows_title(row: Row, title: str, d: int) -> bool:
    """Whether the numbers after a title are a row, and not its date or a size."""
    digits = "".join(row.cells)
    if not digits or not all(map(is_number, row.cells)):
        return False
    is_packed = is_digits(digits) and len(digits) > _FEW and int(max(digits)) < d
    return len(row.cells) > _FEW or is_packed or bool(re.fullmatch(r"\s*H\w{0,2}\s*[:=]", title))
