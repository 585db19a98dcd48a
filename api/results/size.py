"""The number of qudits, what a construction says of its code, and the logical qudits."""

from typing import Any

from stabcas.cas import AbelianGroup, LimitError, TimeLimitError
from stabcas.cas.rings.integers import is_squarefree
from stabcas.codes import FiniteCode
from stabcas.codes.finite import code_space_dimension, logical_count
from stabcas.codes.lattice import AnyCode
from stabcas.results import forms, torus_algebra
from stabcas.results.anyon_evidence import anyon_evidence
from stabcas.results.anyons import FUSION_GROUP, judge_group
from stabcas.results.key import Findings, Judgement, Key, Lines, Stage, shared
from stabcas.results.order import qudit
from stabcas.results.torus_algebra import MAX_BUILT_TORUS, MAX_REDUCED_TORUS
from stabcas.results.vectors import vectors
from stabcas.text import number, plural, shown

SIZE = Stage("size", is_essential=True)


def needs_torus(code: AnyCode) -> str | None:
    return "a code, and not an error model" if code.is_error_model else needs_finite(code)


def needs_finite(code: AnyCode) -> str | None:
    return None if code.qudit_count else "a torus; add one, as in torus = [12, 6]"


@shared
def finite(findings: Findings) -> FiniteCode | None:
    """The code itself or on its torus. None for a torus too large to build."""
    if FUSION_GROUP in findings and not findings.code.is_subsystem and findings[N] > MAX_BUILT_TORUS:
        return None
    try:
        return findings.code.on_torus()
    except LimitError as error:
        if LOGICAL_DIMENSIONS in findings:
            return None
        if FUSION_GROUP.name in findings.undecided:
            raise TimeLimitError from None
        raise LimitError(f"torus: {error}") from None


def _logical_dimensions(findings: Findings) -> list[int]:
    if (counted := torus_algebra.dimensions(findings)) is not None:
        return list(counted)
    if code := finite(findings):
        return list(code.logical_dimensions)
    assert findings.code.torus
    return list(findings.lattice.unconstrained.anyons.torus_logical_dimensions(findings.code.torus))


def _degeneracy(findings: Findings) -> int:
    space = torus_algebra.code_space(findings)
    return space.degeneracy if space else code_space_dimension(findings[LOGICAL_DIMENSIONS])


def _judge_k(findings: Findings, key: Key[int | None], claim: int | None) -> Judgement | None:
    if key in findings and findings[key] is None and claim is not None:
        return Judgement("refuted", f"the logical qudits are {AbelianGroup(findings[LOGICAL_DIMENSIONS])}")
    return None


def _show_code(findings: Findings) -> Lines:
    code, qudits = findings.code, plural(findings[N], qudit(findings.code))
    if code.torus:
        yield "torus", f"{code.torus}, with {qudits}"
        return
    noun = "gauge generator" if code.is_subsystem else "generator"
    sort = "classical, " if code.classical else "CSS, " if code.is_css else ""
    yield "code", f"{sort}{qudits}, {plural(code.generators.width, noun)}"
    if facts := [f"{key.name} = {shown(findings[key])}" for key in _FACTS if key in findings]:
        yield "structure", ", ".join(facts)


def _show_logicals(findings: Findings) -> Lines:
    if K in findings:
        encoded = f"logical qudits {AbelianGroup(findings[LOGICAL_DIMENSIONS])}"
        if (k := findings[K]) is not None:
            encoded = plural(k, f"logical {qudit(findings.code)}") if k else "nothing"
        yield "encodes", f"{encoded}; degeneracy {number(findings[DEGENERACY])}"
    elif DEGENERACY in findings:
        yield "encodes", f"degeneracy {number(findings[DEGENERACY])}"


def _evidence(findings: Findings) -> object:
    if LOGICAL_DIMENSIONS not in findings or torus_algebra.dimensions(findings) is not None:
        return torus_algebra.evidence(findings)
    code = finite(findings)
    if code and code.is_subsystem:
        return {"method": "gauge", "stabilizers": vectors(code.stabilizers)}
    if code and not (FUSION_GROUP in findings and code.n > MAX_REDUCED_TORUS):
        return code.structure.size_evidence() or row_evidence(code)
    if findings.code.constraints.width:
        return {"method": "anyons", "anyons": anyon_evidence(findings.lattice.unconstrained.anyons)}
    return {"method": "anyons"}


def row_evidence(code: FiniteCode) -> dict[str, object]:
    """Where some pivot is no unit, the rank does not give the dimensions, and conjugate pairs do."""
    if is_squarefree(code.qudit_dimension) or all(
        (basis.leads().terms.coefficients == 1).all() for basis in code.group.bases
    ):
        return {"method": "rows"}
    dimensions, x, z = code.logical_basis
    return {"method": "rows", "dimensions": dimensions, "x": vectors(x), "z": vectors(z)}


def _fact(name: str, claim: forms.Form) -> Key[Any]:
    """A result that the code's construction supplies."""

    def needs(code: AnyCode) -> str | None:
        return None if name in code.structure.results() else "another kind of code"

    return Key(name, SIZE, needs, lambda found: found.code.structure.results()[name], claim, optional=True)


N: Key[int] = Key(
    "n", SIZE, needs_torus, lambda found: found.code.qudit_count or 0, forms.COUNT, show=_show_code
)
GENUS: Key[int] = _fact("genus", forms.COUNT)
ORIENTABLE: Key[bool] = _fact("orientable", forms.TRUTH)
CHECKERBOARDABLE: Key[bool] = _fact("checkerboardable", forms.TRUTH)
TWISTS: Key[int] = _fact("twists", forms.COUNT)
_FACTS: list[Key[Any]] = [GENUS, ORIENTABLE, CHECKERBOARDABLE, TWISTS]
LOGICAL_DIMENSIONS: Key[list[int]] = Key(
    "logical_dimensions",
    SIZE,
    needs_torus,
    _logical_dimensions,
    forms.COUNTS,
    judge_group,
    _show_logicals,
)
DEGENERACY: Key[int] = Key(
    "degeneracy", SIZE, needs_torus, _degeneracy, forms.COUNT, evidence={"size": _evidence}
)
K: Key[int | None] = Key(
    "k",
    SIZE,
    needs_torus,
    lambda found: logical_count(found[LOGICAL_DIMENSIONS], found.code.qudit_dimension),
    forms.or_null(forms.COUNT),
    _judge_k,
)
