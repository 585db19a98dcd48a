"""Topological order."""

from stabcas.codes.lattice import AnyCode
from stabcas.results import forms
from stabcas.results.key import Absent, Findings, Judgement, Key, Lines, Stage
from stabcas.results.vectors import graph_bases
from stabcas.text import number, plural
from stabcas.text.pauli_text import describe_operators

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
    return f"x = [{x}], z = [{z}] commutes with every stabilizer and is not one"


def _judge(findings: Findings, key: Key[bool], claim: bool) -> Judgement | None:
    return Judgement("refuted", _obstacle(findings)) if claim and findings.known(key) is False else None


def _show(findings: Findings) -> Lines:
    code = findings.lattice
    cell = f"{plural(code.cell_size, qudit(code))} and {plural(code.stabilizers.width, 'stabilizer')}"
    if code.constraints.width:
        cell += f", under {plural(code.constraints.width, 'constraint')},"
    yield "lattice", f"{'CSS, ' if code.is_css else ''}{code.ring.dimension}D, with {cell} in each cell"
    if TOPOLOGICAL in findings:
        yield "topological", "yes" if findings[TOPOLOGICAL] else f"no: {_obstacle(findings)}"


def _excitations(findings: Findings) -> object:
    return graph_bases(findings.lattice.local_syndromes) if findings[TOPOLOGICAL] else None


TOPOLOGICAL: Key[bool] = Key(
    "topological",
    ALGEBRA,
    needs_lattice,
    lambda findings: findings.lattice.topological,
    forms.TRUTH,
    _judge,
    _show,
    {"stabilizers": lambda findings: graph_bases(findings.lattice.group), "excitations": _excitations},
)
LOCAL_LOGICAL = Key("local_logical", ALGEBRA, needs_lattice, _local_logical, optional=True)
