"""Reads the claims of a code file."""

from typing import Any

from stabcas.cas import InputError
from stabcas.cas.errors import brief, suggestion
from stabcas.files.table import Table
from stabcas.results.table import CLAIMS


def read_claims(table: Table) -> dict[str, Any]:
    """The claims of a code's table, with values in the form that results have."""
    if "claims" not in table:
        return {}
    claims, found = table.table("claims"), {}
    for key, value in claims.data.items():
        if key not in CLAIMS:
            hint = "did you mean 'distance'?" if key == "d" else suggestion(key, CLAIMS)
            if key in ("torus", "qudit_dimension", "variables", "name", "kind"):
                hint = f"{key} belongs above the line [claims]"
            claims.fail(f"unknown claim {brief(key)}; {hint}", key)
        with claims.at(key):
            try:
                found[key] = claims.definition[key] = CLAIMS[key].read(value)
            except TypeError:
                raise InputError(f"this must be {CLAIMS[key].wanted}, not {brief(value)}") from None
    return found
