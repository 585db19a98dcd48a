"""The verdicts on the claims, and that every result that applies is stated or is listed as undecided."""

import math
from collections import Counter

from ..audit import Audit
from ..codes import Lattice
from ..reading import Part, brief, canonical, portable, require
from . import needs

_ANYON_KEYS = ["fusion_group", "spins", "braiding", "periods"]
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
    if not needs.size(audit) and "k" not in open_keys:
        needed += _SIZE_KEYS + (["gauge_dimensions"] if code.is_subsystem else [])
    if any(key.startswith("distance") for key in results):
        needed += ["distance", "distance_bounds"] + (
            [] if needs.sides(audit) else ["distance_x", "distance_z"]
        )
    require("claims" in results, "claims is missing")
    for key in needed:
        require(key in results or key in open_keys, f"{key} is neither stated nor undecided")


def verdicts(audit: Audit) -> dict[str, str]:
    claims = audit.keys.get("claims", {})
    return {
        key: verdict(audit, key, Part(claims.value[key], f"{claims.place}.{key}")) for key in claims.names()
    }


def verdict(audit: Audit, key: str, claim: Part) -> str:
    """A claim of the wrong form, or one that could hold of no code of this sort, is refused."""
    rule = audit.registry.results.get(key)
    if rule is None or rule.claim is None:
        claim.fail("this cannot be claimed")
    claimed = rule.claim(claim)
    if lacking := rule.needs(audit):
        claim.fail(f"this claim needs {lacking}")
    if rule.judge and (found := rule.judge(audit, key, claimed)):
        return found
    if key in undecided(audit):
        return "undecided"
    if key not in audit.results:
        require(rule.is_absent(audit), f"{brief(key)} is not stated")
        return "refuted"
    return "proved" if canonical(portable(rule.prove(audit))) == canonical(portable(claimed)) else "refuted"


def judge_group(audit: Audit, key: str, claimed: list[int]) -> str | None:
    """A claim of a group holds if the two products of cyclic groups are isomorphic."""
    if key not in audit.results:
        return None
    return "proved" if is_isomorphic(audit, claimed, audit.registry.results[key].prove(audit)) else "refuted"


def is_isomorphic(audit: Audit, claimed: list[int], true: list[int]) -> bool:
    return all(order > 0 and audit.d % order == 0 for order in claimed) and all(
        Counter(math.gcd(a, q) for a in claimed if a % p == 0)
        == Counter(math.gcd(a, q) for a in true if a % p == 0)
        for p, q in audit.prime_powers
    )
