"""The claim `parameters`, which stands for claims of n, k and the distance."""

import re
from typing import NoReturn

from ..audit import Audit
from ..reading import Invalid, Part
from .claims import verdict

_PARAMETERS = r"\[?\[([0-9]{1,1000}),([0-9]{1,1000})(?:,(<=|>=)?([0-9]{1,1000}))?\]\]?"


def no_value(audit: Audit) -> NoReturn:
    raise Invalid("this is a claim, and no result")


def judge(audit: Audit, key: str, claim: str) -> str:
    found, brackets = re.fullmatch(_PARAMETERS, claim), 1 if audit.code.classical else 2
    if not found or not claim.count("[") == claim.count("]") == brackets:
        Part(claim, f"code.claims.{key}").fail("this must be [[n,k,d]], or [n,k,d] for a classical code")
    n, k, relation, d = int(found[1]), int(found[2]), found[3], int(found[4] or 0)
    parts: dict[str, object] = {"n": n, "k": k}
    if relation:
        parts["distance_bounds"] = [0, d] if relation == "<=" else [d, max(n, d)]
    elif found[4]:
        parts["distance"] = d
    verdicts = {verdict(audit, name, Part(value, f"code.claims.{key}")) for name, value in parts.items()}
    return next(word for word in ("refuted", "undecided", "proved") if word in verdicts)
