"""Distances. A witness proves the upper bound, and a theorem or a search the lower."""

import re
from typing import NamedTuple

from ..algebra.laurent import Vector
from ..audit import Audit, Bound, fact, look_up
from ..codes import Finite, excitation_map
from ..reading import Part, brief, require
from .claims import undecided
from .size import finite, logical_dimensions, n


class Bounds(NamedTuple):
    lower: int
    upper: int
    witness: Vector | None = None


def is_stabilizer(audit: Audit, code: Finite, operator: Vector) -> bool:
    spans = (code.span(q) for _, q in audit.prime_powers)
    return not any(span.remainder(span.space.pack(operator)) for span in spans)


def sector_bounds(audit: Audit, code: Finite, sector: str, evidence: Part) -> Bounds:
    """Proves bounds on the least weight in a sector of a code. With no witness, `upper` needs k > 0."""
    require(sector == "all" or code.is_css, "this is no CSS code")
    lower, upper, witness = evidence["lower"].integer(1), code.size, None
    if "witness" in evidence:
        witness = code.ring.vector(evidence["witness"], 2 * code.size)
        upper = len({i % code.size for i in witness})
        require(not code.syndrome(witness), "the distance's witness violates a stabilizer")
        require(
            sector == "all" or code.types(witness) <= {sector}, "the distance's witness has the wrong type"
        )
        if "partner" in evidence:
            partner = code.ring.vector(evidence["partner"], 2 * code.size)
            require(not code.syndrome(partner), "the witness's partner violates a stabilizer")
            is_logical = bool(code.ring.apply(excitation_map(code.ring, [partner], code.size), witness))
        else:
            is_logical = not is_stabilizer(audit, code, witness)
        require(is_logical, "the distance's witness is not shown to differ from a stabilizer")
    require(lower <= upper, f"the lower bound {brief(lower)} is above the upper bound {upper}")
    method = look_up(audit.registry.distance_methods, evidence["method"].text(), "distance method")
    hints = evidence.get("evidence", {})
    if not ("duality" in hints and _dual_bound(audit, code, sector, hints) >= lower):
        method(audit, code, sector, lower, hints)
    else:
        # A proof may still hold a tree for this side.
        audit.bounds.append(Bound(code, sector, lower, [], [q for _, q in audit.prime_powers], []))
    audit.facts[code, sector] = lower
    return Bounds(lower, upper, witness)


def _require_kept(audit: Audit, code: Finite, images: list[int], name: str) -> None:
    """Moving each position to its image must keep the stabilizer group."""
    audit.spend(5 * sum(map(len, code.terms)))
    known = {frozenset(operator.items()) for operator in code.terms}
    for operator in code.terms:
        image = {images[i]: c for i, c in operator.items()}
        inside = frozenset(image.items()) in known or is_stabilizer(audit, code, image)
        require(inside, f"{name} does not keep the stabilizer group")


def _symmetries(audit: Audit, code: Finite, evidence: Part) -> list[list[int]]:
    found = []
    for part in evidence.get("symmetries", []).items():
        found.append(part.permutation(code.size))
        _require_kept(audit, code, found[-1] + [code.size + i for i in found[-1]], part.place)
    return found


def _dual_bound(audit: Audit, code: Finite, sector: str, evidence: Part) -> int:
    """A permutation that swaps the X checks with the Z checks carries over the other sector's bound."""
    duality = evidence["duality"].permutation(code.size)
    _require_kept(audit, code, [code.size + i for i in duality] + duality, evidence["duality"].place)
    _symmetries(audit, code, evidence)
    return int(audit.facts.get((code, {"x": "z", "z": "x"}.get(sector)), 1))


def trivially(audit: Audit, code: Finite, sector: str, lower: int, evidence: Part) -> None:
    require(lower == 1, f"the lower bound {lower} has no evidence")


def by_search(audit: Audit, code: Finite, sector: str, lower: int, evidence: Part) -> None:
    """Notes the bound, which is settled once all results have been read."""
    moduli = [q for _, q in audit.prime_powers]
    symmetries = _symmetries(audit, code, evidence)
    audit.bounds.append(Bound(code, sector, lower, symmetries, moduli, list(moduli) if lower > 1 else []))


@fact
def distances(audit: Audit) -> dict[str, Bounds]:
    """The bounds of each distance key. There are none if nothing is encoded."""
    if not logical_dimensions(audit):
        return {}
    evidence = audit.proof("distance")
    if not evidence.names():
        return dict.fromkeys(["distance", "distance_x", "distance_z"], Bounds(1, n(audit)))
    code = finite(audit)
    if "all" in evidence and not code.classical:
        return {"distance": sector_bounds(audit, code, "all", evidence["all"])}
    # The X part or the Z part of a logical operator of a CSS code is one.
    x, z = (sector_bounds(audit, code, sector, evidence[sector]) for sector in "xz")
    overall = x if code.classical else Bounds(min(x.lower, z.lower), min(x.upper, z.upper))
    return {"distance": overall, "distance_x": x, "distance_z": z}


def bounds_of(audit: Audit, key: str) -> Bounds | None:
    found, key = distances(audit), key.removesuffix("_bounds")
    require(key == "distance" or audit.code.is_css, "this is no CSS code")
    require(not found or key in found, f"the evidence for {key} is missing")
    return found.get(key)


def distance(audit: Audit, key: str = "distance") -> int | None:
    """Null says that nothing is encoded, unless the key is listed as undecided."""
    bounds = bounds_of(audit, key)
    if bounds and bounds.lower < bounds.upper:
        is_open = key in undecided(audit) and "distance_bounds" in audit.results
        require(is_open, f"the evidence gives only the bounds {bounds.lower} and {brief(bounds.upper)}")
        return None
    return bounds.upper if bounds else None


def judge(audit: Audit, key: str, claimed: int | str | list[int] | None) -> str | None:
    """A claim of bounds holds if the distance lies between them."""
    if "distance" not in audit.results or not (known := bounds_of(audit, key)):
        return None
    if claimed is None:
        return "refuted"
    low, high = claimed if isinstance(claimed, list) else [Part(claimed, key).integer()] * 2
    if high < known.lower or low > known.upper:
        return "refuted"
    return "proved" if low <= known.lower and known.upper <= high else "undecided"


def distance_x(audit: Audit) -> int | None:
    return distance(audit, "distance_x")


def distance_z(audit: Audit) -> int | None:
    return distance(audit, "distance_z")


def distance_bounds(audit: Audit, key: str = "distance") -> list[int] | None:
    bounds = bounds_of(audit, key)
    return [bounds.lower, bounds.upper] if bounds else None


def distance_witness(audit: Audit) -> str:
    """It is a verified witness of the least weight, written as in X0*Y3 or X0^2*X3*Z3."""
    found, code, stated = distances(audit), finite(audit), audit.results["distance_witness"]
    sides = [found["distance"]] if found and code.classical else found.values()
    lightest = [side.witness for side in sides if side.witness and side.upper == found["distance"].upper]
    require(lightest, "the evidence has no witness")
    texts = [_spelled(code, witness) for witness in lightest]
    return str(stated) if stated in texts else texts[0]


def judge_witnesses(audit: Audit, key: str, texts: list[str]) -> str:
    """Each must be a logical operator. To leave the claim undecided states nothing."""
    if Part(audit.results["claims"], "results.claims").get(key, None).value == "undecided":
        return "undecided"
    code = finite(audit)
    operators = [_read_pauli(code, Part(text, f"code.claims.{key}")) for text in texts]
    are_logical = all(not code.syndrome(v) and not is_stabilizer(audit, code, v) for v in operators)
    return "proved" if are_logical else "refuted"


def _read_pauli(code: Finite, part: Part) -> Vector:
    operator: Vector = {}
    for letter, qudit, power in re.findall(r"([XYZ])([0-9]{1,9})(?:\^([0-9]{1,400}))?", part.text()):
        for start in {"X": [0], "Y": [0, code.size], "Z": [code.size]}[letter]:
            operator[start + int(qudit)] = int(power or 1)
    operator = code.ring.scaled({i: c for i, c in operator.items() if i < 2 * code.size})
    if (_spelled(code, operator) or "I") != part.text():
        part.fail("this is no Pauli string on the code's qudits, written as in X0*Y3 or X0^2*X3*Z3")
    return operator


def _spelled(code: Finite, operator: Vector) -> str:
    factors = []
    for i in sorted({i % code.size for i in operator}):
        a, b = operator.get(i, 0), operator.get(i + code.size, 0)
        letters = [("Y", 1)] if code.ring.modulus == 2 and a and b else [("X", a), ("Z", b)]
        factors += [f"{letter}{i}" + f"^{power}" * (power > 1) for letter, power in letters if power]
    return "*".join(factors)
