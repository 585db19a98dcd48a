"""The checker, with the solver at hand to stream it the proofs that a certificate lacks."""

import os
from collections.abc import Callable, Iterator, Mapping
from typing import Any

from stabcas import proofs
from stabcas.proofs.audit import Bound
from stabcas.proofs.reading import Invalid, Unchecked


def check(
    certificate: str | bytes | os.PathLike[str] | Mapping[str, Any],
    replay: bool = False,
    *,
    progress: Callable[[str], None] | None = None,
    proof: str | os.PathLike[str] | None = None,
) -> proofs.Report:
    """Verifies a `certificate`, given as a path, as JSON text or as a dictionary.

    The report is true if it is valid.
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
    from stabcas.codes.error_model import ErrorModel

    def columns(operators: list[dict[int, int]]) -> Matrix:
        terms = [(i, j, a) for j, operator in enumerate(operators) for i, a in operator.items()]
        rows, numbers, values = ([term[place] for term in terms] for place in range(3))
        return Matrix.from_terms(
            Ring(given.ring.modulus), (2 * given.size, len(operators)), rows, numbers, None, values
        )

    given = bound.code
    if given.observables is not None:
        detectors, observables = (
            columns(each)[given.size :, :].T for each in (given.terms, given.observables)
        )
        code: FiniteCode = ErrorModel.of(detectors, observables)
    else:
        code = FiniteCode(
            columns(given.terms), gauge=None if given.trivial is given else columns(given.trivial.terms)
        )
    searched = proof.Searched(code, proof.SECTORS[bound.sector], bound.lower, bound.symmetries or None)
    try:
        yield from proof.frames([searched], lambda _: None)
    except proof.FalseBoundError as error:
        raise Invalid(bound.refuted_on(error)) from None
    except proof.TooLargeError as error:
        raise Unchecked(str(error)) from None
