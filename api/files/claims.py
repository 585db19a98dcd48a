"""Reads claims, and attaches them to a code."""

import warnings
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from stabcas.cas import InputError, InputWarning
from stabcas.cas.errors import brief, suggestion
from stabcas.codes.lattice import AnyCode
from stabcas.files.document import Document
from stabcas.files.table import Table
from stabcas.results import forms
from stabcas.results.table import CLAIMS, KEYS
from stabcas.text import shown

_INTEGER_FORMS = {form.wanted for form in (forms.COUNT, forms.COUNTS, forms.INTERVAL)}
INTEGER_CLAIMS = frozenset(name for name, form in CLAIMS.items() if form.wanted in _INTEGER_FORMS)
"""In a family, their integers may be formulas."""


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
                cause = f"this must be {CLAIMS[key].wanted}, not {brief(value)}"
                if key in INTEGER_CLAIMS and isinstance(value, str) and any(map(str.isalpha, value)):
                    cause += "; a formula needs [parameters], as `stabcas list --sample family` shows"
                raise InputError(cause) from None
    return found


def with_claims(code: AnyCode, claims: Mapping[str, Any]) -> AnyCode:
    """The code with further claims, as `read_claims` gives them."""
    if not claims:
        return code
    joined, keys = dict(code.source.claims), code.source.definition
    for name, claim in claims.items():
        with Document(code.source.path or code.name).at(("claims", name)):
            spelled = CLAIMS[name].fit(claim, code)
            if joined.get(name, spelled) != spelled:
                replaced = f"{shown(spelled)} replaces the code's own claim of {shown(joined[name])}"
                warnings.warn(replaced, InputWarning, stacklevel=3)
        joined[name] = spelled
    lattice = frozenset(name for name in joined if KEYS[name].stage.is_of_lattice)
    definition = keys and {**keys, "claims": joined}
    return code.with_source(
        replace(code.source, claims=joined, definition=definition, lattice_claims=lattice)
    )
