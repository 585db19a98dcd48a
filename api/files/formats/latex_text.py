"""Takes the typesetting out of a LaTeX display, so that the readers of plain text can have its rows."""

import re

from stabcas.files.formats.printed import is_number

_BRACED = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*+\})*+\})*+\}"
_TABLE = re.compile(
    rf"\\begin\{{(?:(?:array|tabular)\}}(?:\[[tbc]\])?\s*+(?P<columns>{_BRACED})|[pbBvV]?(?:small)?matrix\*?\}}"
    r"(?:\[[lcr]\])?)(?P<body>(?:(?!\\begin|\\end).)*+)\\end\{[\w*]++\}(?:(?P<gap>\s*+)\.)?",
    re.DOTALL,
)
_ROW_END = r"\\\\(?:\[[-0-9.]++[a-z]{2}\])?|\\cr\b"
_SPACING = re.compile(
    r"\\(?:left|right|[bB]igg?[lr]?)\b(?:[.()\[\]]|\\[{}])?|\\(?:q?quad|hline|(?:top|mid|bottom)rule|nonumber)\b"
    rf"|\\(?:phantom|cline|label){_BRACED}|(?<!\\)\\[,;:!\[\]()]|\$"
)
_FONT = re.compile(r"\\(?:math(?:bf|rm|it|sf|tt|bb|cal)|text(?:bf|tt|rm)?|boldsymbol|bm)\{([^{}]*+)\}")
_SYMBOLS = {r"\\(?:[cvdl]?dots)\b": "…", r"\\cdot\b": "⋅", r"\\otimes\b": "⊗", r"\\times\b": "×"}


def without_latex(text: str) -> str:
    """A table of numbers becomes rows in brackets, and any other table becomes lines of cells."""
    if not re.search(r"\\[a-z]{3}|\\\\", text):
        return text
    # Comments stay, but the rows that they hide must not come to light.
    text = re.sub(r"(?<!\\)%.*", lambda comment: " " + comment[0].replace("\\", " "), text)
    text = _SPACING.sub(" ", _FONT.sub(r"\1", text))
    for command, symbol in _SYMBOLS.items():
        text = re.sub(command, symbol, text)
    text = re.sub(r"\\(?:begin|end)\{[\w*]++\}", " ", _TABLE.sub(_plain_table, text))
    return _as_lines(re.sub(r"&[ \t]*+=|=[ \t]*+&", "=", text))


def _plain_table(table: re.Match[str]) -> str:
    body, gap = re.sub("%.*", "", table["body"]), table["gap"] or ""
    rows = [row.split("&") for row in re.split(_ROW_END, body)]
    end = "" if "".join(rows[-1]).strip() else rows.pop()[0]
    if not all(is_number(cell.strip()) or not cell.strip() for row in rows for cell in row):
        return _as_lines(re.sub(r"&[ \t]*+=[ \t]*+&?", "=", body).replace("&", ",")) + gap
    sides = re.sub(r"[^|lcr]", "", table["columns"] or "").strip("|").split("|")
    for row in rows:
        if len(sides) == 2 and 2 * len(sides[0]) == len(row):
            row[len(sides[0]) - 1] += " |"
    return "[" + ",".join(f"[{','.join(row)}]" for row in rows) + end + "]" + gap


def _as_lines(text: str) -> str:
    return re.sub(rf"(?:{_ROW_END})(?:[ \t]*+(%.*)?\n)?", r" \1\n", text)
