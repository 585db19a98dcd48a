"""Topological order."""

from stabcas.cas import Submodule
from stabcas.codes import commutators
from stabcas.codes.lattice import AnyCode
from stabcas.results import forms
from stabcas.results.key import Absent, Findings, Judgement, Key, Lines, Stage
from stabcas.results.vectors import graph_bases, vectors
from stabcas.text import number, plural
from stabcas.text.pauli_text import describe_operators

_LONGEST_OPERATOR = 60
# Half the time is kept for the torus, which does not wait on the algebra.
ALGEBRA = Stage("algebra", share=lambda code: 0.5 if code.torus else 1, is_of_lattice=True)


def needs_lattice(code: AnyCode) -> str | None:
    return None if code.ring.dimension else "a lattice code"


def qudit(code: AnyCode) -> str:
    return "qubit" if code.qudit_dimension == 2 else f"Z_{number(code.qudit_dimension)} qudit"


def _local_logical(findings: Findings) -> dict[str, list[str]]:
    if (witness := findings.lattice.local_logical) is None:
        raise Absent("the code is topological")
    return describe_operators(witness)[0]


def _obstacle(findings: Findings) -> str:
    x, z = (", ".join(findings[LOCAL_LOGICAL][half]) for half in "xz")
    ending = "no gauge operator" if findings.code.is_subsystem else "not one"
    if len(operator := f"x = [{x}], z = [{z}]") > _LONGEST_OPERATOR:
        operator = "a local operator (local_logical in --json)"
    return f"{operator} commutes with every stabilizer and is {ending}"


def _judge(findings: Findings, key: Key[bool], claim: bool) -> Judgement | None:
    return Judgement("refuted", _obstacle(findings)) if claim and findings.known(key) is False else None


def _show(findings: Findings) -> Lines:
    code = findings.lattice
    cell = f"{plural(code.cell_size, qudit(code))} and {plural(code.stabilizers.width, 'stabilizer')}"
    if code.gauge is not None:
        cell += f", from {plural(code.gauge.width, 'gauge generator')},"
    if code.constraints.width:
        cell += f", under {plural(code.constraints.width, 'constraint')},"
    yield "lattice", f"{'CSS, ' if code.is_css else ''}{code.ring.dimension}D, with {cell} in each cell"
    if TOPOLOGICAL in findings and not _is_aside(findings):
        yield "topological", "yes" if findings[TOPOLOGICAL] else f"no: {_obstacle(findings)}"


def _is_aside(findings: Findings) -> bool:
    """Many good codes on a torus are not topological, so their report leaves that to the end."""
    return findings.known(TOPOLOGICAL) is False and findings.code.torus is not None


def closing_lines(findings: Findings) -> Lines:
    if _is_aside(findings):
        yield "topological", "not on the infinite lattice; the results on the torus do not depend on that"


def _excitations(findings: Findings) -> object:
    return graph_bases(findings.lattice.local_syndromes) if findings[TOPOLOGICAL] else None


def _local_centre(findings: Findings) -> object:
    """Some stabilizers that leave nothing local, or else the relations that give them all."""
    code = findings.lattice
    if code.gauge is None:
        return None
    if findings[TOPOLOGICAL]:
        return {
            "stabilizers": vectors(code.stabilizers),
            "excitations": graph_bases(code.stabilizer_syndromes),
        }
    return {"commutators": graph_bases(Submodule(commutators(code.gauge, code.gauge)))}


TOPOLOGICAL: Key[bool] = Key(
    "topological",
    ALGEBRA,
    needs_lattice,
    lambda findings: findings.lattice.topological,
    forms.TRUTH,
    _judge,
    _show,
    {
        "stabilizers": lambda findings: graph_bases(findings.lattice.group),
        "excitations": _excitations,
        "local_centre": _local_centre,
    },
)
LOCAL_LOGICAL = Key("local_logical", ALGEBRA, needs_lattice, _local_logical, optional=True)
