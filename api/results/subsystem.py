"""What only a subsystem code has: gauge qudits, and anyons that may braid trivially with all."""

from stabcas.cas import AbelianGroup
from stabcas.codes.lattice import AnyCode
from stabcas.results import forms
from stabcas.results.anyons import judge_group, needs_plane, theory
from stabcas.results.key import Findings, Key, Lines
from stabcas.results.order import ALGEBRA, qudit
from stabcas.results.size import SIZE, finite, needs_torus
from stabcas.text import plural

_LISTED = 8


def _needs_gauge(code: AnyCode) -> str | None:
    return None if code.is_subsystem else "a subsystem code"


def _gauge_dimensions(findings: Findings) -> list[int]:
    code = finite(findings)
    assert code, "the torus of a subsystem code is always built"
    return list(code.gauge_dimensions)


def gauge_count(findings: Findings) -> int | None:
    """The r of [[n,k,r,d]], if each gauge qudit has the full dimension."""
    dimensions = findings[GAUGE_DIMENSIONS]
    return len(dimensions) if set(dimensions) <= {findings.code.qudit_dimension} else None


def _show_gauge(findings: Findings) -> Lines:
    if GAUGE_DIMENSIONS in findings and (code := finite(findings)):
        count = gauge_count(findings)
        qudits = f"gauge qudits {AbelianGroup(findings[GAUGE_DIMENSIONS])}"
        qudits = qudits if count is None else plural(count, f"gauge {qudit(code)}")
        yield "gauge", f"{qudits}, and {plural(code.stabilizers.width, 'stabilizer generator')}"


def _central_charge(findings: Findings) -> int | None:
    """It is defined where the Gauss sum is not zero, which is where every transparent anyon is a boson."""
    total = theory(findings).form.gauss_sum()
    return int(8 * total.phase) if total.norm else None


def _show_transparent(findings: Findings) -> Lines:
    if CENTRAL_CHARGE not in findings:
        return
    form, charge = theory(findings).form, findings[CENTRAL_CHARGE]
    if not findings[TRANSPARENT]:
        yield "transparent", "only the trivial anyon"
        return
    listed = [f"{list(anyon)} of spin {form.spin(anyon)}" for anyon in form.radical.generators[:_LISTED]]
    ending = "the central charge is not defined" if charge is None else f"central charge {charge} mod 8"
    yield "transparent", f"{AbelianGroup(findings[TRANSPARENT])}, with {', '.join(listed)}; {ending}"


def _needs_anyons(code: AnyCode) -> str | None:
    return _needs_gauge(code) or needs_plane(code)


GAUGE_DIMENSIONS: Key[list[int]] = Key(
    "gauge_dimensions",
    SIZE,
    lambda code: _needs_gauge(code) or needs_torus(code),
    _gauge_dimensions,
    forms.COUNTS,
    judge_group,
    _show_gauge,
)
TRANSPARENT: Key[list[int]] = Key(
    "transparent_anyons",
    ALGEBRA,
    _needs_anyons,
    lambda findings: list(theory(findings).form.radical.invariant_factors),
    forms.COUNTS,
    judge_group,
    _show_transparent,
)
CENTRAL_CHARGE = Key("central_charge", ALGEBRA, _needs_anyons, _central_charge, forms.or_null(forms.COUNT))
