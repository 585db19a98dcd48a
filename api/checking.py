"""The checker, with the solver at hand to stream it the proofs that a certificate lacks."""

import os
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from stabcas import proofs
from stabcas.proofs.audit import Bound
from stabcas.proofs.reading import Invalid


def check(
    certificate: str | bytes | os.PathLike[str] | Mapping[str, Any],
    replay: bool = False,
    *,
    progress: Callable[[str], None] | None = None,
    proof: str | os.PathLike[str] | None = None,
) -> proofs.Report:
    """Verifies a certificate, given as a path, as JSON text or as a dictionary. The report is true if valid.

    `proof` is the path of a proof of distance from `certify`. With `replay`, the solver streams a proof of
    each lower bound that has none, and the checker verifies that. `progress` hears how far it has come.
    A bad certificate raises nothing: the report says what is wrong with it.

    >>> import stabcas
    >>> report = stabcas.check(stabcas.certify("gross").certificate())
    >>> report.valid, report.verified["distance"], report.rests_on_search
    (True, 12, ())
    """
    return proofs.check(certificate, replay, progress=progress, proof=proof, prover=prover)


def prover(bound: Bound) -> Iterator[tuple[bytes, bytes]]:
    # Only a replay loads the solver.
    from stabcas.cas import Matrix, Ring
    from stabcas.codes import FiniteCode
    from stabcas.codes.distance import proof

    terms = [(i, j, a) for j, term in enumerate(bound.code.terms) for i, a in term.items()]
    rows, columns, values = ([term[place] for term in terms] for place in range(3))
    shape = (2 * bound.code.size, len(bound.code.terms))
    code = FiniteCode(Matrix.from_terms(Ring(bound.code.ring.modulus), shape, rows, columns, None, values))
    searched = proof.Searched(code, proof.SECTORS[bound.sector], bound.lower, bound.symmetries or None)
    try:
        yield from proof.frames([searched], lambda _: None)
    except proof.FalseBoundError as error:
        raise Invalid(bound.refuted_on(error)) from None
