"""Spins and braiding depend on the generators, so a claim holds if it does for some choice of them."""

from fractions import Fraction
from typing import Any

import numpy as np

from stabcas.cas import InputError, QuadraticForm, is_isometric
from stabcas.cas.groups.isometry import bases
from stabcas.cas.rings.arrays import Array
from stabcas.results.key import Findings, Judgement, Key, shared
from stabcas.results.vectors import integer_vectors
from stabcas.text import shown


def judge(findings: Findings, key: Key[Any], claim: object) -> Judgement | None:
    if findings.known(key) in (None, claim):
        return None
    if _claimed_basis(findings) is None:
        reason = f"no choice of generators fits the claims; ours have {shown(findings[key])}"
        return Judgement("refuted", reason)
    return Judgement("proved")


def evidence(findings: Findings) -> object:
    """The claimed generators, where they exist and are not ours."""
    for name in ("spins", "braiding"):
        is_proved = findings.judgements.get(name) == Judgement("proved")
        if is_proved and findings.claims[name] != findings.values[name]:
            basis = _claimed_basis(findings)
            return None if basis is None else integer_vectors(basis, findings.code.qudit_dimension)
    return None


@shared
def _claimed_basis(findings: Findings) -> Array | None:
    """Generators, as columns, that have the claimed spins and braiding, if there are any."""
    form = findings.lattice.anyons.form
    spins, braiding = findings.claims.get("spins"), findings.claims.get("braiding")
    if not _could_fit(form, spins, braiding):
        return None
    numerators = np.vectorize(lambda turn: Fraction(turn) * form.denominator, [object])
    tables = (claim and numerators(claim) for claim in (spins, braiding))
    return next(bases(form, form.group.orders, *tables), None)


def _could_fit(form: QuadraticForm, spins: list[str] | None, braiding: list[list[str]] | None) -> bool:
    """False if the claims fail for a reason that needs no search."""
    rows = [row for row in (spins, braiding, *(braiding or [])) if row is not None]
    if any(len(row) != form.group.rank for row in rows):
        return False
    if spins is None or braiding is None:
        return braiding is None or braiding == [list(column) for column in zip(*braiding, strict=True)]
    try:
        claimed = QuadraticForm(form.group.orders, spins, braiding)
    except InputError:
        return False
    return is_isometric(claimed, form)
