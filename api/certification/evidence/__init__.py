"""Writes certificates. docs/certificates.md specifies them, and the checker shares no code with this."""

import hashlib
import json
import warnings
from importlib import import_module
from typing import Any

from stabcas.cas import InputWarning, LimitError, TimeLimitError, time_limit
from stabcas.cas.rings.integers import prime_powers
from stabcas.certification.result import Findings
from stabcas.files.json_text import portable
from stabcas.files.loading import describe

FORMAT = 1
MAX_SECONDS = 30
"""For each part of the evidence. A part that takes longer is omitted, and the checker says so."""

# Each part of the evidence, and "module:function" that takes `Findings` to it, or to None if none applies.
WRITERS = {
    "stabilizers": "lattice:stabilizers",
    "excitations": "lattice:excitations",
    "anyons": "lattice:anyons",
    "toric_pairs": "lattice:toric_pairs",
    "periods": "lattice:periods",
    "claimed_generators": "lattice:claimed_generators",
    "size": "finite:size",
    "distance": "finite:distance",
}


def certificate(findings: Findings) -> dict[str, Any]:
    code, results = portable(describe(findings.code)), portable(findings.values)
    bound = json.dumps([code, results], sort_keys=True, separators=(",", ":"))
    evidence: dict[str, Any] = {
        "digest": hashlib.sha256(bound.encode()).hexdigest(),
        "primes": [part.prime for part in prime_powers(findings.code.qudit_dimension)],
    }
    for name, place in WRITERS.items():
        module, function = place.split(":")
        try:
            with time_limit(MAX_SECONDS):
                part = getattr(import_module(f"{__name__}.{module}"), function)(findings)
        except (TimeLimitError, LimitError) as error:
            part = {"omitted": str(error) or f"writing it took over {MAX_SECONDS} seconds"}
            cause = f"the certificate omits the evidence {name!r}, so `check` will leave results unchecked"
            warnings.warn(f"{cause}: {part['omitted']}", InputWarning, stacklevel=3)
        if part is not None:
            evidence[name] = part
    return {"format": FORMAT, "code": code, "results": results, "evidence": portable(evidence)}


def certificate_text(document: dict[str, Any]) -> str:
    """JSON with one line for each key of the code, the results and the evidence."""

    def spread(value: Any) -> str:
        if not isinstance(value, dict):
            return json.dumps(value)
        lines = (f"  {json.dumps(key)}: {json.dumps(a, separators=(',', ':'))}" for key, a in value.items())
        return "{\n" + ",\n".join(lines) + "\n }"

    return "{\n" + ",\n".join(f' "{key}": {spread(value)}' for key, value in document.items()) + "\n}\n"
