"""The claim `distance_witness`: Pauli strings that the author says are logical operators."""

from stabcas.cas import InputError, Matrix, Ring
from stabcas.cas.errors import brief
from stabcas.codes import commutators
from stabcas.codes.lattice import AnyCode
from stabcas.codes.paulis import sparse_pauli
from stabcas.results import forms
from stabcas.results.key import Findings, Judgement, Key, shared
from stabcas.results.size import finite
from stabcas.text import abridged
from stabcas.text.pauli_text import PauliString, parse_pauli, pauli_columns

NAME = "distance_witness"


def _read(claim: object) -> list[str]:
    texts = claim if isinstance(claim, list) else [claim]
    if not texts or not all(isinstance(text, str) for text in texts):
        raise TypeError
    return [*map(str, texts)]


def _column(text: str, code: AnyCode) -> Matrix:
    string = parse_pauli("I0" if text == "I" else text, code.qudit_dimension)
    needed = string.length or max(string.powers) + 1
    n = code.qudit_count or needed
    if needed > n or string.length not in (None, n):
        raise InputError(f"{brief(text)} does not fit the code's {n:,} qudits, which count from 0")
    return pauli_columns([string, PauliString(string.phase, {}, n)], Ring(code.qudit_dimension))[:, 0]


def _fit(texts: list[str], code: AnyCode) -> list[str]:
    if code.is_error_model:
        raise InputError("this claim needs a code, and not an error model")
    return [sparse_pauli(_column(text, code)) for text in texts]


def claimed(findings: Findings) -> list[Matrix]:
    return [_column(text, findings.code) for text in findings.claims.get(NAME, [])]


def judge(findings: Findings, key: Key[str | list[str]], texts: list[str]) -> Judgement:
    return judgement(findings)


@shared
def judgement(findings: Findings) -> Judgement:
    """The search asks for this first, since it may use up the time."""
    if not (code := finite(findings)):
        return Judgement("undecided")
    for text, operator in zip(findings.claims.get(NAME, []), claimed(findings), strict=True):
        if not code.is_logical(operator):
            fault = "violates a stabilizer" if commutators(code.stabilizers, operator) else "acts trivially"
            return Judgement("refuted", f"{abridged(text)} {fault}")
    return Judgement("proved")


FORM = forms.Form('a Pauli string such as "X0*X4*X7", or a list of them', _read, _fit)
