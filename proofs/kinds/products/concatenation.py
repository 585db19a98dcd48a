"""A concatenated product that lists its inner logical operators, and the bound on its distance."""

import math

from ...algebra.laurent import POSITION, Ring, Vector
from ...audit import Audit
from ...codes import MAX_QUDITS, Finite, Lattice, excitation_map
from ...reading import Part, Unchecked, require
from .. import COMMON_KEYS
from ..finite import read_matrix
from ..lattice import read_torus


class Blocks(Finite):
    """`factors` are the inner and the outer code. Every inner logical qudit has dimension d."""

    factors: tuple[Finite, Finite]


def read_concatenation(audit: Audit, keys: Part, evidence: Part) -> Finite | Lattice:
    """The inner checks on each block, and then the outer checks on each inner logical qudit."""
    keys.only("product", "left", "right", "logical_x", "logical_z", "torus", *COMMON_KEYS)
    require(keys["product"].text() == "concatenated", "only a concatenated code has logical_x and logical_z")
    left, outer = (audit.build(keys[side], evidence.get(side, {})) for side in ("left", "right"))
    inner = left.on_torus if isinstance(left, Lattice) else left
    (xs, x_width), (zs, z_width) = (read_matrix(keys[key], inner.ring) for key in ("logical_x", "logical_z"))
    require(x_width == z_width == 2 * inner.size and len(xs) == len(zs), "the logical operators do not fit")
    dimensions = _logical_dimensions(audit, inner, xs, zs)
    ring, blocks, size = outer.ring, outer.size, inner.size * outer.size
    if size > MAX_QUDITS:
        raise Unchecked(f"{size:,} qudits are past the limit of {MAX_QUDITS:,}")
    audit.spend(5 * blocks * sum(1 + len(check) for check in inner.terms))
    terms = [{v * blocks + w: c for v, c in check.items()} for check in inner.terms for w in range(blocks)]
    terms += [
        _encoded(ring, check, blocks, pair) for pair in zip(xs, zs, strict=True) for check in outer.terms
    ]
    if isinstance(outer, Lattice):
        return Lattice(ring, size, terms, 0, read_torus(keys, ring) or outer.torus)
    require("torus" not in keys, "a finite product has no torus")
    if set(dimensions) != {audit.d}:
        return Finite(ring, size, terms)
    code = Blocks(ring, size, terms)
    code.factors = inner, outer
    return code


def _logical_dimensions(audit: Audit, code: Finite, xs: list[Vector], zs: list[Vector]) -> list[int]:
    """Conjugate pairs give a quotient of S^⊥/S, which is all of it if the sizes agree."""
    commutators, count = excitation_map(code.ring, xs + zs, code.size), len(xs)
    dimensions = []
    for i, operator in enumerate(xs + zs):
        require(not code.syndrome(operator), "an inner logical operator violates a stabilizer")
        found, partner = code.ring.apply(commutators, operator), (i + count) % (2 * count)
        require(found.keys() == {partner}, "the inner logical operators are not in pairs")
        dimensions.append(audit.d // math.gcd(found[partner], audit.d))
    order = math.prod(code.span(q).size for _, q in audit.prime_powers)
    require(
        math.prod(dimensions[:count]) * order == audit.d**code.size, "an inner logical operator is missing"
    )
    return dimensions[:count]


def _encoded(ring: Ring, check: Vector, blocks: int, pair: tuple[Vector, Vector]) -> Vector:
    """The outer check, with each X and Z replaced by that logical operator on its block."""
    total: Vector = {}
    for t, a in check.items():
        half, block = divmod(t & POSITION, blocks)
        ring.spend(5 * len(pair[half]))
        for v, b in pair[half].items():
            s = t - (t & POSITION) + v * blocks + block
            total[s] = total.get(s, 0) + a * b
    return ring.scaled(total)
