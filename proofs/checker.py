"""Rebuilds the code, proves the true value of each result, and compares it with the stated one."""

import hashlib
import os
from collections.abc import Callable, Mapping
from typing import Any

from .audit import Audit, Prover, look_up
from .checks.claims import require_complete
from .reading import Invalid, Malformed, Unchecked, brief, canonical, is_path, load, portable, require
from .report import Report, may_rest_on_search

FORMAT = 1
_STEPS_TO_EXPLAIN = 5_000_000
"""Once a certificate has failed, little more is spent on finding which statement is false."""


def check(
    certificate: str | bytes | os.PathLike[str] | Mapping[str, Any],
    replay: bool = False,
    *,
    progress: Callable[[str], None] | None = None,
    proof: str | os.PathLike[str] | None = None,
    prover: Prover | None = None,
) -> Report:
    """Verifies a certificate, given as a path, as JSON text or as a dictionary. The report is true if valid.

    `proof` is the path of a proof of distance. With `replay`, lower bounds that have no proof get one from
    `prover`, or are searched again. `progress` hears how far that has come. A bad certificate raises nothing:
    the report says what is wrong with it.
    """
    from .registry import REGISTRY  # Loaded here, so that importing this package stays quick.

    found: dict[str, Any] = {"verified": {}, "failures": {}, "unchecked": {}}
    try:
        document, size = load(certificate)
        version = document["format"].typed(int, "an integer")
        if version != FORMAT:
            raise Malformed(f"this checker reads format {FORMAT}, not {brief(version)}; use a newer stabcas")
        document.only("format", "code", "results", "evidence")
        audit = Audit(REGISTRY, document, size, replay, progress or (lambda _: None))
        if audit.keys["kind"].value == "family":
            _verify_family(audit, found, proof, prover)
        else:
            _verify(audit, found)
            _verify_searches(audit, found, proof, prover)
    except Invalid as error:
        found["failures"]["code"] = str(error)
    except (Malformed, Unchecked, MemoryError) as error:
        found["refusal"] = str(error) or "checking this needs more memory than the machine has"
    return Report(str(certificate) if is_path(certificate) else "certificate", **found)


def _verify_digest(audit: Audit, found: dict[str, Any]) -> None:
    """The digest catches edits that leave every statement true. No proof leans on it."""
    found["name"] = audit.keys.get("name", "code").text()
    digest = hashlib.sha256(canonical([audit.keys.value, audit.results]).encode()).hexdigest()
    if digest != audit.evidence.get("digest", "").text():
        found["failures"]["digest"] = (
            "the code and the results are not those that the evidence was written for"
        )
        audit.replay, audit.steps = False, min(audit.steps, _STEPS_TO_EXPLAIN)


def _verify_family(
    audit: Audit, found: dict[str, Any], proof: str | os.PathLike[str] | None, prover: Prover | None
) -> None:
    from .families.claims import verify

    if proof is not None:
        raise Malformed("a family has no file of proofs; leave out --proof")
    _verify_digest(audit, found)
    verify(audit, found, prover)
    found["replayed"], found["probable_primes"] = audit.replay, tuple(sorted(audit.probable_primes))


def _verify(audit: Audit, found: dict[str, Any]) -> None:
    found["code"] = str(audit.code)
    found["classical"] = audit.code.classical
    found["unread"], found["notes"] = [], audit.notes
    found["definition"] = audit.keys.as_read(found["unread"])
    _verify_digest(audit, found)
    failures = found["failures"]
    for key, stated in audit.results.items():
        try:
            true = portable(look_up(audit.registry.results, key, "result").prove(audit))
            require(canonical(true) == canonical(stated), f"this is {brief(true)}, not {brief(stated)}")
            found["verified"][key] = true
        except Invalid as error:
            failures[key] = str(error)
        except Unchecked as error:
            found["unchecked"][key] = str(error)
        except Malformed as error:
            if not failures:
                raise
            failures[key] = str(error)
    try:
        require_complete(audit)
    except Invalid as error:
        failures["results"] = str(error)
    found["probable_primes"] = tuple(sorted(audit.probable_primes))


def _verify_searches(
    audit: Audit, found: dict[str, Any], proof: str | os.PathLike[str] | None, prover: Prover | None
) -> None:
    """If a lower bound fails, so does each result that may rest on it."""
    from .tree.bounds import settle

    try:
        if "digest" not in found["failures"]:
            settle(audit, proof, prover)
    except (Invalid, Unchecked) as error:
        reasons = found["failures" if isinstance(error, Invalid) else "unchecked"]
        for key in [key for key in audit.results if may_rest_on_search(key)] or ["proof"]:
            found["verified"].pop(key, None)
            reasons[key] = str(error)
        found["verified"].pop("claims", None)
    found["rests_on_search"] = tuple(dict.fromkeys(str(bound) for bound in audit.bounds if bound.open))
    found["replayed"] = audit.replay
