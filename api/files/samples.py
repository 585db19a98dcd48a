"""A short code file for each sort of code, under the name that papers give it.

`stabcas list --sample` prints them, and messages point to them. The first line of each is its summary.
"""

from difflib import get_close_matches

from stabcas.cas.errors import suggestion

SAMPLES = {
    "bivariate-bicycle": """# Two polynomials in x and y. A paper's A, B, l and m are f, g and the torus.
kind = "bicycle"
f = "x^3 + y + y^2"
g = "y^3 + x + x^2"
torus = [6, 6]
claims = { parameters = "[[72,12,6]]" }""",
    "generalized-bicycle": """# Two polynomials in x, modulo x^l - 1. The torus is [l].
kind = "bicycle"
f = "1 + x^5 + x^8 + x^12"
g = "1 + x + x^5 + x^7"
torus = [23]
claims = { parameters = "[[46,2,9]]" }""",
    "coprime-bicycle": """# Two polynomials in π = xy, on a torus with coprime sides.
kind = "bicycle"
where = { "π" = "xy" }
f = "1 + π + π^2"
g = "1 + π^2 + π^7"
torus = [3, 5]
claims = { parameters = "[[30,4,6]]" }""",
    "twisted-torus": """# A bicycle code on a torus that is given by two period vectors.
kind = "bicycle"
f = "1 + x"
g = "1 + y"
torus = [[2, 1], [-1, 2]]
claims = { parameters = "[[10,2,3]]" }""",
    "qudit-bicycle": """# A bicycle code over Z_d. Every kind takes qudit_dimension.
kind = "bicycle"
qudit_dimension = 3
f = "1 - x"
g = "1 - y"
torus = [3, 3]
claims = { parameters = "[[18,2,3]]" }""",
    "planar": """# A tile code: a bicycle code cut off at the edges of a rectangle of cells.
kind = "planar"
f = "1 + x*y^2 + x^2*y^2"
g = "x + y + y^2"
size = [6, 8]
claims = { parameters = "[[88,6,6]]" }""",
    "patch": """# A rectangle of any 2D topological code, with the anyons that each side condenses.
kind = "patch"
bulk = "toric"  # a built-in name, a path, or a table of keys
size = [3, 3]
left = "m"
right = "m"
bottom = "e"
top = "e"
claims = { parameters = "[[13,1,3]]" }""",
    "tricycle": """# Three polynomials in x, y and z.
kind = "koszul"
polynomials = ["1 + x", "1 + y", "1 + z"]
torus = [3, 3, 3]
claims = { parameters = "[[81,3,3]]" }""",
    "two-block": """# A two-block group algebra (2BGA) code: a group, and two sums of its elements.
kind = "two-block"
group = "<r, s | r^6, s^2, (r*s)^2>"
a = "1 + r^4"
b = "1 + s*r^4 + r^3 + r^4 + s*r^2 + r"
claims = { parameters = "[[24,8,3]]" }""",
    "hypergraph-product": """# Two classical check matrices, as rows or as paths of matrix files.
kind = "product"
product = "hypergraph"
left = { hz = [[1, 1, 0], [0, 1, 1]] }
right = { hz = [[1, 1, 0], [0, 1, 1]] }
claims = { parameters = "[[13,1,3]]" }""",
    "la-cross": """# A hypergraph product whose rows are the shifts of 1 + x + x^k that fit in n bits.
kind = "product"
product = "hypergraph"
left = { hz = [[1, 1, 1, 0, 0], [0, 1, 1, 1, 0], [0, 0, 1, 1, 1]] }
right = { hz = [[1, 1, 1, 0, 0], [0, 1, 1, 1, 0], [0, 0, 1, 1, 1]] }
claims = { parameters = "[[34,4,3]]" }""",
    "lifted-product": """# A table of shifts, with -1 for an empty block. The torus is [the size of a block].
kind = "lifted"
shifts = [[0, 0, 0], [0, 1, 2]]  # or two matrices of polynomials, a and b
torus = [3]
claims = { n = 39 }""",
    "balanced-product": """# Two lattice codes, balanced over their translations.
kind = "product"
product = "balanced"
left = { kind = "lattice", stabilizers = [{ z = ["1 + x + y"] }] }
right = { kind = "lattice", stabilizers = [{ x = ["1 + x + y"] }] }
claims = { toric_copies = 2 }""",
    "colour": """# The terms in one cell of a lattice, with a polynomial for each qudit of the cell.
kind = "lattice"
stabilizers = [{ x = ["1 + x^-1 + y", "1 + y^-1 + x"] }, { z = ["1 + x^-1 + y", "1 + y^-1 + x"] }]
claims = { toric_copies = 2 }""",
    "fracton": """# The terms in one cell of a 3D lattice. These are the X-cube model's.
kind = "lattice"
variables = ["x", "y", "z"]
stabilizers = [
    { x = ["(1 + y)(1 + z)", "(1 + x)(1 + z)", "(1 + x)(1 + y)"] },
    { z = ["1 + x^-1", "1 + y^-1", "0"] },
    { z = ["0", "1 + y^-1", "1 + z^-1"] },
]
torus = [3, 3, 3]
claims = { k = 15 }""",
    "hyperbolic": """# A regular tiling modulo words in the reflections l, r, t, or in the rotations a, b.
kind = "surface"
face_degree = 5
vertex_degree = 4
relators = ["(r*l*t)^5"]
qubits = "vertices"  # or "edges", for the homological code
claims = { parameters = "[[20,5,4]]" }""",
    "cyclic": """# The shifts of Z X I^s X Z I^t. Write those of any other string as `paulis`.
kind = "cyclic"
s = 0
t = 1
claims = { parameters = "[[5,1,3]]" }""",
    "paulis": """# Pauli strings, for qubits or qudits.
kind = "stabilizer"
qudit_dimension = 3
paulis = ["X Z Z^-1 X^-1 I", "I X Z Z^-1 X^-1", "X^-1 I X Z Z^-1", "Z^-1 X^-1 I X Z"]
claims = { parameters = "[[5,1,3]]" }""",
    "css": """# The X and the Z checks, as rows or as paths of matrix files.
kind = "css"
hx = [[1, 1, 1, 1]]
hz = [[1, 1, 1, 1]]
claims = { parameters = "[[4,2,2]]" }""",
    "subsystem": """# Gauge generators, in a file of the kind stabilizer, css or lattice.
kind = "stabilizer"
subsystem = true
paulis = ["XXII", "IIXX", "ZIZI", "IZIZ"]
claims = { parameters = "[[4,1,1,2]]" }""",
    "family": """# Parameters, which stand in braces, and claims for all their values.
kind = "bicycle"
f = "1 + x"
g = "1 + y"
torus = ["{L}", "{L}"]
parameters = { L = "2.." }
claims = { n = "2*L^2", k = 2 }""",
}

ALL_SAMPLES = "`stabcas list --sample` names sample files"
_OTHER_NAMES = {"2bga": "two-block", "tile": "planar", "x-cube": "fracton"}
_LEAST_LIKENESS = 0.8


def summary(name: str) -> str:
    return SAMPLES[name].partition("\n")[0].removeprefix("# ")


def kind_hint(word: str, kinds: list[str]) -> str:
    """The end of a message about an unknown kind, which is often the name that a paper gives its codes."""
    nearest = get_close_matches(word[:100].lower(), [*kinds, *SAMPLES, *_OTHER_NAMES], 1, _LEAST_LIKENESS)
    if nearest and nearest[0] not in kinds:
        name = _OTHER_NAMES.get(nearest[0], nearest[0])
        return f"`stabcas list --sample {name}` shows how to write such a code"
    return f"{suggestion(word, kinds)} ({ALL_SAMPLES})"
