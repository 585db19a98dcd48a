"""A code as LaTeX for a paper. It needs no package."""

import re
from collections.abc import Mapping

from stabcas.cas.rings.parser import GREEK_NAMES, latin_name
from stabcas.codes import FiniteCode
from stabcas.codes.interval import Distances
from stabcas.codes.lattice import AnyCode
from stabcas.codes.paulis import weights
from stabcas.files.formats.pauli_list import signed_strings

# What fits on a page: the rows of an array, its columns of digits, and the characters of a formula.
_ROWS, _DIGITS, _CHARACTERS = 40, 24, 80
_FORMULA_KEYS = ("f", "g", "a", "b", "x", "z", "polynomials", "maps", "variables", "relators", "group")
_COMMANDS = {
    "\\": "textbackslash",
    "^": "textasciicircum",
    "~": "textasciitilde",
    "<": "textless",
    ">": "textgreater",
    "|": "textbar",
}
_ESCAPES = {c: "\\" + c for c in "#$%&_{}"} | {c: f"\\{name}{{}}" for c, name in _COMMANDS.items()}


def escaped(text: str) -> str:
    """A user's text, which LaTeX prints and does not obey."""
    plain = "".join(_ESCAPES.get(c, c) if c.isprintable() else " " for c in text)
    return re.sub(
        "[Α-ω]", lambda c: f"$\\{name}$" if (name := latin_name(c[0])) in GREEK_NAMES else c[0], plain
    )


def is_large(code: AnyCode) -> bool:
    """Whether the arrays of its terms would run off the page."""
    columns = _DIGITS // 2 if code.ring.dimension else _DIGITS
    return code.terms.height // 2 > columns or code.terms.width > _ROWS


def _qudits(d: int) -> str:
    return "qubits" if d == 2 else f"qudits of dimension ${d}$"


def arrays(code: AnyCode) -> str:
    """The terms in full."""
    d, qudits = code.qudit_dimension, _qudits(code.qudit_dimension)
    if code.ring.dimension:
        ring = ", ".join(f"{variable.latex()}^{{\\pm 1}}" for variable in code.ring.gens)
        words = rf"Its terms on {qudits}, as rows over $\mathbf{{Z}}_{{{d}}}[{ring}]$"
        if code.torus:
            periods = ", ".join(f"({', '.join(map(str, period))})" for period in code.torus.periods)
            words += f", on the torus with periods ${periods}$"
    else:
        words = f"Its checks on ${code.qudit_count}$ {qudits}"
    lettered = not code.ring.dimension and _wants_letters(code.on_torus())
    formula = _letters(code.on_torus()) if lettered else code.latex()
    return f"\\textbf{{{escaped(code.name)}}}. {words}:\n\\[\n{formula}\n\\]\n"


def _wants_letters(code: FiniteCode) -> bool:
    return code.qudit_dimension == 2 and bool(code.phases or not code.is_css)


def _letters(code: FiniteCode) -> str:
    rows = (" & ".join(string.replace("_", "I")).lstrip("+") for string in signed_strings(code))
    return f"\\begin{{array}}{{r*{{{code.n}}}{{@{{\\,}}c}}}}\n" + " \\\\\n".join(rows) + "\n\\end{array}"


def summary(code: AnyCode, distances: Distances | None, definition: Mapping[str, object]) -> str:
    """The parameters, and the keys of the code file with each long list given by its size."""
    words = f"A lattice code with ${code.terms.height // 2}$ {_qudits(code.qudit_dimension)} in a cell"
    if code.qudit_count:
        words = _parameters(code.on_torus(), distances)
    keys = {
        key: value for key, value in definition.items() if key not in ("name", "claims", "qudit_dimension")
    }
    items = "".join(f"\\item {_key(key, value)}\n" for key, value in keys.items())
    title = f"\\textbf{{{escaped(code.name)}}}. {words}. Its definition:"
    return f"{title}\n\\begin{{itemize}}\n{items}\\end{{itemize}}\n"


def _parameters(code: FiniteCode, distances: Distances | None) -> str:
    known = distances.overall if distances else None
    numbers = [code.n, code.k, *([known.exact or "d"] if known else [])]
    opening, closing = ("[", "]") if code.classical else ("[[", "]]")
    if code.k is None:
        # The code space is no whole number of qudits, so its dimension stands in the place of k.
        dimensions = code.logical_dimensions
        numbers[1] = r" \cdot ".join(f"{q}^{{{dimensions.count(q)}}}" for q in sorted(set(dimensions)))
        opening, closing = "((", "))"
    sort = "classical code" if code.classical else f"code on {_qudits(code.qudit_dimension)}"
    bounds = rf", where ${known.lower} \le d \le {known.upper}$" if known and not known.exact else ""
    checks = (
        f"${code.stabilizers.width}$ checks of weight at most ${weights(code.stabilizers).max(initial=0)}$"
    )
    return f"A ${opening}{', '.join(map(str, numbers))}{closing}$ {sort}{bounds}, with {checks}"


def _key(key: str, value: object) -> str:
    return f"\\texttt{{{escaped(key)}}}: {_value(value, key in _FORMULA_KEYS)}"


def _value(value: object, is_formula: bool) -> str:
    if isinstance(value, Mapping):
        if "shape" in value:
            return r"a ${} \times {}$ matrix".format(*value["shape"])
        if len(value) > _DIGITS:
            return f"a table of ${len(value)}$ entries"
        return "(" + "; ".join(_key(str(key), entry) for key, entry in value.items() if key != "claims") + ")"
    if not isinstance(value, list):
        is_math = type(value) is int or (
            is_formula and re.fullmatch(r"[-+*^()<>|,\w ]*", str(value), re.ASCII)
        )
        return f"${_math(value)}$" if is_math else f"\\texttt{{{escaped(str(value))}}}"
    rows = [row for row in value if isinstance(row, list) and {*map(type, row)} <= {int, str}]
    if (
        len(rows) == len(value) > 0
        and len({*map(len, rows)}) == 1
        and (is_formula or str(rows).count("'") == 0)
    ):
        width = max(len("".join(map(str, row))) + 2 * len(row) for row in rows)
        if len(rows) > _ROWS or width > _CHARACTERS:
            return rf"a ${len(rows)} \times {len(rows[0])}$ matrix"
        body = " \\\\\n".join(" & ".join(map(_math, row)) for row in rows)
        return f"$\\left(\\begin{{array}}{{*{{{len(rows[0])}}}{{c}}}}\n{body}\n\\end{{array}}\\right)$"
    if len(value) > _DIGITS or (not is_formula and len(str(value)) > _ROWS * _DIGITS):
        return f"a list of ${len(value)}$ entries"
    return "{[}" + ", ".join(_value(entry, is_formula) for entry in value) + "]"


def _math(formula: object) -> str:
    """A polynomial or a word in plain syntax, which has no character that LaTeX obeys but ^ and _."""
    text = re.sub(r"(?:\^|\*\*) *(-?[0-9]+)", r"^{\1}", str(formula)).replace("_", r"\_")
    text = re.sub("[A-Za-z]+", lambda name: f"\\{name[0]} " if name[0] in GREEK_NAMES else name[0], text)
    text = re.sub(r"\* *(?=[0-9])", r" \\cdot ", text).replace("*", " ")
    return text.replace("<", r"\langle ").replace(">", r"\rangle").replace("|", r"\mid ")
