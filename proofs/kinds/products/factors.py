"""Codes as complexes, and the kinds `complex` and `koszul`."""

from __future__ import annotations

import itertools
from typing import NamedTuple

from ...algebra.laurent import Ring, Vector, bar, moved, stacked, transpose
from ...audit import Audit
from ...codes import Finite, Lattice, Torus
from ...reading import Invalid, Part, require
from .. import COMMON_KEYS
from ..finite import read_matrix
from ..lattice import read_ring, read_torus
from .chains import Chain, all_pairs, chain, checks, dual, shifted, tensor

MAX_DEGREE = 1_000_000
MAX_POLYNOMIALS = 16


class Factor(NamedTuple):
    ring: Ring
    chain: Chain
    torus: Torus | None = None

    def code(self, audit: Audit) -> Finite | Lattice:
        """The code at degree 0. The audit keeps its complex, for a product that it is a factor of."""
        size, terms = checks(self.chain)
        code: Finite | Lattice
        if self.ring.variables:
            code = Lattice(self.ring, size, terms, 0, self.torus)
        else:
            code = Finite(self.ring, size, terms, classical=not self.chain.get(-1))
        audit.facts[Factor, code] = self
        return code

    def shift(self, by: int) -> Factor:
        return self._replace(chain=shifted(self.chain, by))

    def hadamard(self) -> Factor:
        return self._replace(chain=dual(self.chain))

    def wrap(self) -> Factor:
        if not self.ring.variables:
            return self
        if self.torus is None:
            raise Invalid("a lattice factor has no torus")
        wrapped = {n: self.torus.wrap(self.ring, columns) for n, columns in self.chain.items()}
        return Factor(Ring(self.ring.modulus, [], self.ring.spend), wrapped)


def read_factor(audit: Audit, keys: Part, evidence: Part) -> Factor:
    require(keys.get("route", "").value != "layers", f"{keys.place} must list its generators")
    code = audit.build(keys, evidence)
    if (known := audit.facts.get((Factor, code))) is not None:
        return Factor(*known)
    require(code.is_css, f"{keys.place} is not CSS")
    x_rows = len(read_matrix(keys.get("hx", []), code.ring)[0])
    is_x = [j < x_rows or code.types(operator) == {"x"} for j, operator in enumerate(code.terms)]
    x = list(itertools.compress(code.terms, is_x))
    z = [moved(operator, -code.size) for operator, flag in zip(code.terms, is_x, strict=True) if not flag]
    whole = chain([x, [*map(bar, transpose(z, code.size))]], len(z), -1)
    return Factor(code.ring, whole, code.torus if isinstance(code, Lattice) else None)


def read_rows(part: Part, ring: Ring) -> tuple[list[Vector], int]:
    """The rows and the width of a matrix whose entries may be polynomials."""
    if isinstance(part.value, dict) or not (ring.variables and part.items()):
        return read_matrix(part, ring)
    width = len(part.items()[0].items())
    return [stacked(map(ring.polynomial, row.items(width))) for row in part.items()], width


def read_maps(part: Part, ring: Ring, start: int) -> Chain:
    maps, height = list[list[Vector]](), 0
    for entry in part.items() or part.fail("there must be at least one"):
        rows, width = read_rows(entry, ring)
        require(not maps or width == height, f"{entry.place} does not fit the map before it")
        maps.append(transpose(rows, width))
        height = len(rows)
    for first, second in itertools.pairwise(maps):
        require(
            not any(ring.apply(second, column) for column in first), f"{part.place} do not compose to zero"
        )
    return chain(maps, height, start)


def read_degree(keys: Part, default: int) -> int:
    return keys.get("degree", default).integer(-MAX_DEGREE, MAX_DEGREE)


def read_complex(audit: Audit, keys: Part, evidence: Part) -> Finite | Lattice:
    if "code" in keys:
        keys.only("code", "torus", "degree", "operations", *COMMON_KEYS)
        factor = read_factor(audit, keys["code"], evidence.get("code", {}))
    else:
        keys.only("maps", "variables", "torus", "degree", "operations", *COMMON_KEYS)
        ring = read_ring(audit, keys) if "variables" in keys else Ring(audit.d, [], audit.spend)
        factor = Factor(ring, read_maps(keys["maps"], ring, 0))
    require(factor.ring.variables or "torus" not in keys, "a finite complex has no torus")
    factor = factor._replace(torus=read_torus(keys, factor.ring) or factor.torus).shift(read_degree(keys, 0))
    operations = {
        "hadamard": Factor.hadamard,
        "transpose": lambda f: f.shift(1).hadamard(),
        "gauge": lambda f: f.shift(1),
        "ungauge": lambda f: f.shift(-1),
        "wrap": Factor.wrap,
    }
    for name in keys.get("operations", []).items():
        audit.spend(5 * sum(1 + len(column) for columns in factor.chain.values() for column in columns))
        factor = (operations.get(name.text()) or name.fail("this is no operation"))(factor)
    return factor.code(audit)


def over_one_ring(ring: Ring, left: Chain, right: Chain) -> Chain:
    return tensor(ring, left, right, lambda i, j: all_pairs(ring, len(left[i]), len(right[j])))[0]


def read_koszul(audit: Audit, keys: Part, evidence: Part) -> Finite | Lattice:
    keys.only("polynomials", "degree", "variables", "torus", *COMMON_KEYS)
    ring = read_ring(audit, Part({"variables": keys.get("variables", ["x", "y", "z"]).value}, keys.place))
    whole: Chain = {0: [{}]}
    if not 2 <= len(polynomials := keys["polynomials"].items()) <= MAX_POLYNOMIALS:
        keys["polynomials"].fail(f"there must be 2 to {MAX_POLYNOMIALS}")
    for polynomial in polynomials:
        whole = over_one_ring(ring, whole, chain([[ring.polynomial(polynomial)]], 1, 0))
    return Factor(ring, whole, read_torus(keys, ring)).shift(read_degree(keys, 1)).code(audit)
