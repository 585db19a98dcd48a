"""The kinds `stabilizer` and `css`."""

import re

from ..algebra.laurent import Ring, Vector, moved
from ..algebra.packed import Span
from ..audit import Audit
from ..codes import Finite
from ..reading import Part, require
from . import COMMON_KEYS
from .subsystem import finite_code, is_subsystem

MAX_SIDE = 4_000_000
_QUARTERS = {"": 0, "+": 0, "i": 1, "-": 2, "-i": 3}


def read_matrix(part: Part, ring: Ring) -> tuple[list[Vector], int]:
    """The rows and the width of a matrix of integers, from rows or from `shape` and `entries`."""
    if not isinstance(part.value, dict):
        listed = part.items()
        width = len(listed[0].items()) if listed else 0
        return [ring.scaled(dict(enumerate(row.integers(width)))) for row in listed], width
    part.only("shape", "entries")
    height, width = (side.integer(0, MAX_SIDE) for side in part["shape"].items(2))
    ring.spend(40 * (height + width))
    rows: list[Vector] = [{} for _ in range(height)]
    for entry in part["entries"].items():
        i, j, c = entry.integers(3)
        if not (0 <= i < height and 0 <= j < width):
            entry.fail("this lies outside the shape")
        rows[i][j] = rows[i].get(j, 0) + c
    return [ring.scaled(row) for row in rows], width


def read_css(audit: Audit, keys: Part, evidence: Part) -> Finite:
    keys.only("hx", "hz", "subsystem", *COMMON_KEYS)
    ring = Ring(audit.d, [], audit.spend)
    (hx, x_width), (hz, z_width) = (read_matrix(keys.get(key, []), ring) for key in ("hx", "hz"))
    n = max(x_width, z_width)
    if not n or (hx and x_width < n) or (hz and z_width < n):
        keys.fail("hx and hz need one column for every qudit")
    terms = hx + [moved(row, n) for row in hz]
    if "hx" not in keys:
        require(not is_subsystem(audit, keys), "a classical code is no subsystem code")
        return Finite(ring, n, terms, classical=True)
    return finite_code(audit, keys, ring, n, terms)


def read_stabilizer(audit: Audit, keys: Part, evidence: Part) -> Finite:
    keys.only("paulis", "matrix", "subsystem", *COMMON_KEYS)
    ring = Ring(audit.d, [], audit.spend)
    if ("paulis" in keys) == ("matrix" in keys):
        keys.fail("give exactly one of the keys paulis and matrix")
    if "matrix" in keys:
        rows, width = read_matrix(keys["matrix"], ring)
        if width % 2 or not width:
            keys["matrix"].fail("rows [X | Z] have an even, nonzero length")
        return finite_code(audit, keys, ring, width // 2, rows)
    require(not is_subsystem(audit, keys), "gauge generators are given as a matrix")
    n, terms, quarters = 0, [], []
    for string in keys["paulis"].items() or keys["paulis"].fail("there must be at least one"):
        match = re.fullmatch("([+]|-?i?)([IXYZ_]+)" if audit.d == 2 else "([+]|-?i?)([IXZ_]+)", string.text())
        if not match or n not in (0, len(match[2])):
            string.fail("this must be a sign and one letter for each qudit")
        sign, letters, n = match[1], match[2], len(match[2])
        halves = ((0, "[XY]"), (n, "[YZ]"))
        terms.append({start + m.start(): 1 for start, pair in halves for m in re.finditer(pair, letters)})
        require(_QUARTERS[sign] * audit.d % 4 == 0, f"{string.place} fixes no state")
        quarters.append(_QUARTERS[sign] + letters.count("Y"))  # Y = iXZ
    code = Finite(ring, n, terms)
    code.require_commuting()
    _require_code_space(audit, code, quarters)
    return code


def _require_code_space(audit: Audit, code: Finite, quarters: list[int]) -> None:
    """The phase of a relation among the generators is a homomorphism, which must vanish."""
    d, n, count = audit.d, code.size, len(code.terms)
    for _, q in audit.prime_powers:
        space = code.space(q, count + 2 * n, count)
        graph = Span(space, (space.pack(moved(g, count) | {j: 1}) for j, g in enumerate(code.terms)))
        for relation in (space.unpack(row) for i, row in graph.rows.items() if i < count):
            # Phases are in units of 1/4d of a turn. Z^b·X^a = exp(2πi·ab/d)·X^a·Z^b, and a generator has
            # X and Z on one qudit only if d = 2, where its power is 1.
            phase, product = 0, dict[int, int]()
            for j, c in relation.items():
                audit.spend(len(code.terms[j]))
                power, crossed = c * (d // q), sum(product.get(i + n, 0) for i in code.terms[j] if i < n)
                phase += power * (d * quarters[j] + 4 * crossed)
                product |= {i: product.get(i, 0) + power for i in code.terms[j]}
            used = ", ".join(str(j + 1) for j in sorted(relation))
            require(phase % (4 * d) == 0, f"the signs of generators {used} contradict each other")
