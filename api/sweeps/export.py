"""A candidate as a code file."""

import os
import warnings
from collections.abc import Mapping
from typing import Any

from stabcas.cas import InputError, InputWarning
from stabcas.files.families.family import Family, load_family
from stabcas.files.formats.code_file import to_toml
from stabcas.files.loading import describe
from stabcas.sweeps.execution.job import Job
from stabcas.sweeps.results import read_rows_of

_CLAIMED = ("n", "k", "distance", "topological", "fusion_group")
_CLASSICAL = "# A classical code: its distance counts X errors alone.\n"


def export_row(
    family: Family | str | os.PathLike[str] | Mapping[str, Any],
    candidate: int,
    results: str | os.PathLike[str] | None = None,
) -> str:
    """The TOML of one candidate, with matrices inlined. What its row in `results` proves becomes claims."""
    family = load_family(family)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", InputWarning)
        code = family.code(candidate)
        keys = describe(code)
    if keys["name"] == family.name and family.keys is not None:
        keys["name"] = f"{family.name}, candidate {candidate}"
    if results is not None:
        fingerprints = [Job.of(family, skipping, None).fingerprint for skipping in (True, False)]
        row = next((row for row in read_rows_of(results, fingerprints) if row.candidate == candidate), None)
        if row is None:
            raise InputError(f"{results}: candidate {candidate} has no row yet")
        claims = {key: value for key in _CLAIMED if (value := getattr(row, key)) is not None}
        claims |= {"distance_bounds": row.distance_bounds} if row.status == "unsettled" else {}
        keys |= {"claims": keys.get("claims", {}) | claims} if claims else {}
    return _CLASSICAL + to_toml(keys) if code.classical else to_toml(keys)
