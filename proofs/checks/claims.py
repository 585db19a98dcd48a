"""The verdicts on the claims, and that every result that applies is stated or is listed as undecided."""

import math
import re
from collections import Counter
from typing import Any

from ..audit import Audit, look_up
from ..codes import Lattice
from ..reading import Part, brief, canonical, portable, require
from .distance import bounds_of
from .generators import claimed_generators_exist, has_claimed_generators, read_turn
from .order import topological
from .periods import period_multiples
from .spins import is_toric_stack

_ANYON_KEYS = ["fusion_group", "spins", "braiding", "periods"]
_FURTHER_ANYON_KEYS = ["spin_counts", "toric_copies", "boundaries", "defects"]
_UNCLAIMABLE = ["claims", "undecided", "local_logical", "period_multiples", "distance_witness"]
_SIZE_KEYS = ["n", "degeneracy", "logical_dimensions", "k"]


def undecided(audit: Audit) -> list[str]:
    """To leave a result undecided states nothing of it."""
    listed = [key.text() for key in Part(audit.results.get("undecided", []), "results.undecided").items()]
    require(len(set(listed)) == len(listed), "a result is listed twice")
    for key in listed:
        require(key in audit.registry.results, f"{brief(key)} is no result")
        require(audit.results.get(key) is None, f"{key} is both stated and undecided")
    return listed


def require_complete(audit: Audit) -> None:
    code, results, needed = audit.code, audit.results, ["claims"]
    open_keys = undecided(audit)
    if isinstance(code, Lattice):
        needed += ["topological"] + ["local_logical"] * (results.get("topological") is False)
        if results.get("topological") and len(code.ring.variables) == 2:
            needed += _ANYON_KEYS
    if (not isinstance(code, Lattice) or code.torus) and "k" not in open_keys:
        needed += _SIZE_KEYS
    if any(key.startswith("distance") for key in results):
        needed += ["distance", "distance_bounds"] + ["distance_x", "distance_z"] * code.is_css
    for key in ("distance", "distance_x", "distance_z") if results.get("distance_bounds") else ():
        require(results.get(key, 1) or key in open_keys, f"{key} is neither settled nor undecided")
    require("claims" in results, "claims is missing")
    for key in needed:
        require(key in results or key in open_keys, f"{key} is neither stated nor undecided")


def verdicts(audit: Audit) -> dict[str, str]:
    claims = audit.keys.get("claims", {})
    return {key: _verdict(audit, key, claims.get(key, None)) for key in claims.names()}


def _verdict(audit: Audit, key: str, claim: Part) -> str:
    results = audit.results
    if key in _UNCLAIMABLE or (claim.value is None and key in ("spins", "braiding")):
        claim.fail("this cannot be claimed")
    if key.startswith("distance") and "distance" in results and (known := bounds_of(audit, key)):
        if claim.value is None:
            return "refuted"
        low, high = claim.integers(2) if key == "distance_bounds" else [claim.integer()] * 2
        if high < known.lower or low > known.upper:
            return "refuted"
        return "proved" if low <= known.lower and known.upper <= high else "undecided"
    if key == "periods" and "period_multiples" in results:
        multiples, claimed = period_multiples(audit), claim.integers()
        fits = len(claimed) == 2 and all(a and m % a == 0 for a, m in zip(claimed, multiples, strict=True))
        return "undecided" if fits else "refuted"
    if key in undecided(audit):
        return "undecided"
    if key not in results:
        lacking = key in _ANYON_KEYS + _FURTHER_ANYON_KEYS and not topological(audit)
        require(
            lacking or (key == "toric_copies" and not is_toric_stack(audit)), f"{brief(key)} is not stated"
        )
        return "refuted"
    true = look_up(audit.registry.results, key, "result").prove(audit)
    if canonical(portable(true)) == canonical(claim.value):
        return "proved"
    if key in ("spins", "braiding"):
        if "claimed_generators" in audit.evidence:
            require(has_claimed_generators(audit), "the given generators do not fit the claims")
            return "proved"
        if Part(results["claims"], "results.claims").get(key, None).value == "undecided":
            return "undecided"
        return "proved" if claimed_generators_exist(audit) else "refuted"
    if key in ("fusion_group", "logical_dimensions"):
        return "proved" if _isomorphic(audit, claim.integers(), true) else "refuted"
    spelled = claim.typed(bool, "true or false") if isinstance(true, bool) else _spelled_as_results(claim)
    return "proved" if spelled == portable(true) else "refuted"


def _isomorphic(audit: Audit, first: list[int], second: list[int]) -> bool:
    """Whether two products of cyclic groups are isomorphic. The second's orders divide d."""
    return all(order > 0 and audit.d % order == 0 for order in first) and all(
        Counter(math.gcd(a, q) for a in first if a % p == 0)
        == Counter(math.gcd(a, q) for a in second if a % p == 0)
        for p, q in audit.prime_powers
    )


def _spelled_as_results(claim: Part) -> Any:
    """A claim with its integers and spins in the one spelling that results have."""
    if isinstance(claim.value, dict):
        return {
            str(read_turn(Part(key, claim.place))): _spelled_as_results(claim[key])
            for key in claim.names()
            if claim[key].integer()
        }
    if isinstance(claim.value, list):
        return [_spelled_as_results(entry) for entry in claim.items()]
    # A degeneracy may have more digits than `integer` reads.
    whole = isinstance(claim.value, str) and re.fullmatch("[1-9][0-9]{16,}", claim.value)
    return claim.value if whole or claim.value is None else portable(claim.integer())
