"""The kind `product`."""

import itertools

from ...algebra.laurent import POSITION, Ring, Vector, moved, term, transpose
from ...audit import Audit
from ...codes import Finite, Lattice, Torus
from ...reading import Part, require
from .. import COMMON_KEYS
from ..lattice import MAX_VARIABLES, read_ring, read_torus
from .chains import Basis, Chain, adjoint, all_pairs, concatenate, local_kernel, tensor
from .concatenation import read_concatenation
from .factors import Factor, read_degree, read_factor

Moves = dict[int, list[int]]
_RULES = ("tensor", "hypergraph", "homological", "concatenated", "balanced")
_DEGREES = {"x_checks": -1, "qudits": 0, "z_checks": 1}


def read_product(audit: Audit, keys: Part, evidence: Part) -> Finite | Lattice:
    if "logical_x" in keys:
        return read_concatenation(audit, keys, evidence)
    keys.only(
        "product",
        "left",
        "right",
        "degree",
        "torus",
        "variables",
        "route",
        "generators",
        "group",
        *COMMON_KEYS,
    )
    rule, route = keys["product"].text(), keys.get("route", "algebraic").text()
    require(
        rule in _RULES and route in ("algebraic", "layers"), f"{keys.place} has an unknown product or route"
    )
    require("generators" not in keys or rule == "balanced", "only a balanced product has generators")
    require("generators" not in keys or keys["generators"].items(), "the group has no generator")
    left, right = (read_factor(audit, keys[side], evidence.get(side, {})) for side in ("left", "right"))
    left = left.hadamard() if rule == "hypergraph" else left.wrap() if rule == "concatenated" else left
    left, right = (left.wrap(), right.wrap()) if "generators" in keys else (left, right)
    ring, places = joint_ring(audit, keys, left.ring.variables, right.ring.variables, rule == "balanced")
    first, second = (embedded(factor, axes, ring) for factor, axes in zip((left, right), places, strict=True))
    torus = read_torus(keys, ring) or _joint_torus((left, right), places, ring)
    degree = read_degree(keys, int(rule == "homological"))
    require(ring.variables or "torus" not in keys, "a finite product has no torus")
    if rule == "concatenated":
        # Switching in the outer checks keeps every inner check and adds nothing, so the routes agree.
        require(route == "algebraic" or not degree, "a gauged concatenated code has no layers")
        return Factor(ring, concatenate(audit, ring, first, second), torus).shift(degree).code(audit)
    action = [
        (_symmetry(audit, first, g["left"]), _symmetry(audit, second, g["right"]))
        for g in keys.get("generators", []).items()
    ]

    def basis(i: int, j: int) -> Basis:
        sizes = len(first[i]), len(second[j])
        return (
            _classes(audit, *sizes, [(v[i], w[j]) for v, w in action]) if action else all_pairs(ring, *sizes)
        )

    whole, sides = tensor(ring, first, second, basis)
    code = Factor(ring, whole, torus).shift(degree).code(audit)
    if route == "layers":
        require(not ring.variables, "a switched lattice code must list its generators")
        extra = _relations(audit, ring, whole[degree], [q for q, i in enumerate(sides[degree]) if i < 0])
        on_z = _relations(
            audit, ring, adjoint(whole, degree), [q for q, i in enumerate(sides[degree]) if i > 0]
        )
        terms = code.terms + extra + [moved(z, code.size) for z in on_z]
        return Finite(ring, code.size, terms, classical=not whole.get(degree - 1))
    return code


def _relations(audit: Audit, ring: Ring, syndromes: list[Vector], ancillas: list[int]) -> list[Vector]:
    """The operators on these ancillas that have no syndrome: what the switch adds to the product."""
    return [
        ring.scaled({ancillas[j]: c for j, c in relation.items()}, audit.d // q)
        for _, q in audit.prime_powers
        for relation in local_kernel(audit, q, [syndromes[a] for a in ancillas])
    ]


def joint_ring(
    audit: Audit, keys: Part, left: list[str], right: list[str], shared: bool
) -> tuple[Ring, list[list[int]]]:
    """The product's ring, and where each factor's variables stand in it."""
    names = list(dict.fromkeys(left + right)) if shared else left + right
    require(len(names) <= MAX_VARIABLES, f"the product has over {MAX_VARIABLES} variables")
    places = [
        list(range(len(left))),
        [*map(names.index, right)] if shared else list(range(len(left), len(names))),
    ]
    if shared:
        require("variables" not in keys, "a balanced product keeps the names of its variables")
        require(len(names) < len(left + right) or "generators" in keys, "the factors share no variable")
    elif "variables" in keys:
        keys["variables"].items(len(names))
        return read_ring(audit, keys), places
    spare = (
        name for name in itertools.chain("xyzwuv", (f"x{i}" for i in itertools.count(1))) if name not in names
    )
    for i in range(len(left), len(names)):
        names[i] = next(spare) if names[i] in left else names[i]
    return Ring(audit.d, names, audit.spend), places


def _spread(values: list[int], axes: list[int], ring: Ring) -> list[int]:
    given = dict(zip(axes, values, strict=True))
    return [given.get(axis, 0) for axis in range(len(ring.variables))]


def embedded(factor: Factor, axes: list[int], ring: Ring) -> Chain:
    if axes == list(range(len(axes))):
        return factor.chain
    return {
        n: [
            {term(t & POSITION, _spread(factor.ring.exponents(t), axes, ring)): c for t, c in v.items()}
            for v in columns
        ]
        for n, columns in factor.chain.items()
    }


def _joint_torus(factors: tuple[Factor, Factor], places: list[list[int]], ring: Ring) -> Torus | None:
    """The torus that the factors' periods span together, if they span one."""
    rest, rows = [], []
    for factor, axes in zip(factors, places, strict=True):
        rest += [_spread(period, axes, ring) for period in (factor.torus.periods if factor.torus else [])]
    for axis in range(len(ring.variables)):
        pivot = [0] * len(ring.variables)
        for i, row in enumerate(rest):
            while row[axis]:
                pivot, row = row, [a - pivot[axis] // row[axis] * b for a, b in zip(pivot, row, strict=True)]
            rest[i] = row
        if not pivot[axis]:
            return None
        rows.append(pivot)
    return Torus(Part(rows, "the factors' periods"), len(rows)) if rows else None


def _symmetry(audit: Audit, complex_: Chain, part: Part) -> Moves:
    """The permutation of each degree. One not given follows from the maps, with equal rows in order."""
    given = part if isinstance(part.value, dict) else Part({"qudits": part.value}, part.place)
    given.only(*_DEGREES)
    moves = {
        n: given[key].permutation(len(complex_.get(n, [])))
        for key, n in _DEGREES.items()
        if key in given or not n
    }
    for n in sorted(complex_.keys() - {0}, key=abs):
        rows = transpose(complex_.get(n - 1, []), len(complex_[n])) if n > 0 else complex_[n]
        audit.spend(10 * sum(1 + len(row) for row in rows))
        inner, places = (
            moves.get(n - 1 if n > 0 else n + 1, []),
            dict[frozenset[tuple[int, int]], list[int]](),
        )
        for i in reversed(range(len(rows))):
            places.setdefault(frozenset(rows[i].items()), []).append(i)
        images = []
        for row in rows:
            images.append(image := places.get(frozenset((inner[i], c) for i, c in row.items()), []))
            require(image, f"{part.place} is no symmetry of the checks")
        if n in moves:
            fits = all(rows[a] == rows[image[0]] for a, image in zip(moves[n], images, strict=True))
        else:
            moves[n] = [image.pop() for image in images if image]
            fits = len(moves[n]) == len(rows)
        require(fits, f"{part.place} is no symmetry of the checks")
    return moves


def _classes(audit: Audit, left: int, right: int, generators: list[tuple[list[int], list[int]]]) -> Basis:
    """The orbits of (v·g, w) ↦ (v, g·w). Each is named by its least w, and then its least v."""
    audit.spend(3 * left * right * len(generators))
    steps = [(sorted(range(left), key=on_v.__getitem__), on_w) for on_v, on_w in generators]
    names: dict[tuple[int, int], tuple[int, int]] = {}
    for w, v in itertools.product(range(right), range(left)):
        if (name := (v, w)) not in names:
            names[name], queue = name, [name]
            for a, b in queue:
                for pair in {(back[a], on_w[b]) for back, on_w in steps}:
                    if pair not in names:
                        names[pair] = name
                        queue.append(pair)
    pairs = sorted(set(names.values()))
    numbers = {pair: i for i, pair in enumerate(pairs)}
    return Basis(pairs, lambda v, w: numbers[names[v, w]])
