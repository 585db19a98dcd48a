"""A code as LaTeX for a paper. It needs no package."""

from stabcas.cas import LimitError
from stabcas.codes import FiniteCode
from stabcas.codes.lattice import AnyCode
from stabcas.files.formats.pauli_list import signed_strings

MAX_ENTRIES = 1_000_000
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
    return "".join(_ESCAPES.get(c, c) if c.isprintable() else " " for c in text)


def to_latex(code: AnyCode) -> str:
    if code.terms.height * code.terms.width > MAX_ENTRIES:
        raise LimitError(f"a matrix of more than {MAX_ENTRIES:,} entries is past the limit for LaTeX")
    d = code.qudit_dimension
    qudits = "qubits" if d == 2 else rf"qudits of dimension ${d}$"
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
