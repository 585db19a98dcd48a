"""Writes certificates. docs/certificates.md specifies them, and the checker shares no code with this."""

import hashlib
import json
import warnings
from typing import Any

from stabcas.cas import InputWarning, LimitError, TimeLimitError, time_limit
from stabcas.cas.rings.integers import prime_powers
from stabcas.certification.proof import inline_proof
from stabcas.files.loading import describe
from stabcas.results.key import Findings
from stabcas.results.table import KEYS
from stabcas.text.json_text import portable

FORMAT = 1
MAX_SECONDS = 30
"""For each part of the evidence. A part that takes longer is omitted, and the checker says so."""


def certificate(findings: Findings, results: dict[str, Any], with_proof: bool) -> dict[str, Any]:
    code = portable(describe(findings.code))
    evidence: dict[str, object] = {
        "digest": digest(code, results),
        "primes": [part.prime for part in prime_powers(findings.code.qudit_dimension)],
    }
    writers = {
        name: write for key in KEYS.values() if key in findings for name, write in key.evidence.items()
    }
    for name, write in writers.items():
        try:
            with time_limit(MAX_SECONDS):
                part = write(findings)
        except (TimeLimitError, LimitError) as error:
            part = {"omitted": str(error) or f"writing it took over {MAX_SECONDS} seconds"}
            cause = f"the certificate omits the evidence {name!r}, so `check` will leave results unchecked"
            warnings.warn(f"{cause}: {part['omitted']}", InputWarning, stacklevel=3)
        if part is not None:
            evidence[name] = part
    with time_limit(MAX_SECONDS):
        if with_proof and (proof := inline_proof(findings)):
            evidence["proof"] = proof
    return {"format": FORMAT, "code": code, "results": results, "evidence": portable(evidence)}


def digest(code: object, results: object) -> str:
    text = json.dumps([code, results], sort_keys=True, separators=(",", ":"))
    return hashlib.sha256(text.encode()).hexdigest()


def certificate_text(document: dict[str, Any]) -> str:
    """JSON with one line for each key of the code, the results and the evidence."""

    def spread(value: Any) -> str:
        if not isinstance(value, dict):
            return json.dumps(value)
        lines = (f"  {json.dumps(key)}: {json.dumps(a, separators=(',', ':'))}" for key, a in value.items())
        return "{\n" + ",\n".join(lines) + "\n }"

    return "{\n" + ",\n".join(f' "{key}": {spread(value)}' for key, value in document.items()) + "\n}\n"
