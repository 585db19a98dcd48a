"""What `certify` returns."""

from dataclasses import dataclass, field
from typing import Any, Literal, TypeAlias

from stabcas.cas import Matrix
from stabcas.cas.rings.arrays import Array
from stabcas.codes import Anyons, Distances, FiniteCode, LatticeCode
from stabcas.files.json_text import portable
from stabcas.files.keys import CLAIMS

Verdict: TypeAlias = Literal["proved", "refuted", "undecided"]
_FURTHER_KEYS = ("claims", "undecided", "period_multiples", "local_logical", "distance_witness")


@dataclass
class Findings:
    """The results as they come in, and the objects that hold their evidence."""

    code: FiniteCode | LatticeCode
    values: dict[str, Any] = field(default_factory=dict)
    undecided: dict[str, str] = field(default_factory=dict)
    """The keys that apply but were not settled, each with the reason."""
    local_logical: Matrix | None = None
    anyons: Anyons | None = None
    finite: FiniteCode | None = None
    """The code itself or on its torus. None for a torus too large to build."""
    distances: Distances | None = None
    claimed_basis: Array | None = None
    """Anyon generators, as columns, that have the claimed spins and braiding where ours do not."""
    basis_verdict: Verdict = "undecided"
    """Whether there are such generators."""


class Result:
    """The result keys as attributes, with values as in JSON but integers whole.

    A key that does not apply to the code, or was not settled, is None.
    """

    def __init__(self, findings: Findings) -> None:
        self._findings = findings

    @property
    def code(self) -> FiniteCode | LatticeCode:
        return self._findings.code

    def __getattr__(self, key: str) -> Any:
        if key in CLAIMS or key in _FURTHER_KEYS:
            return self._findings.values.get(key)
        raise AttributeError(f"a result has no key {key!r}")

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self._findings.values]

    def to_dict(self) -> dict[str, Any]:
        """The object that `stabcas certify --json` prints."""
        return dict(portable(self._findings.values))

    def certificate(self) -> dict[str, Any]:
        """The object that `stabcas certify -o` writes, and that `stabcas.check` verifies."""
        from stabcas.certification.evidence import certificate

        return certificate(self._findings)

    @property
    def exit_code(self) -> int:
        """0 if every claim is proved, 1 if one is refuted, and 3 if none is but one is undecided."""
        verdicts = self._findings.values["claims"].values()
        return 1 if "refuted" in verdicts else 3 if "undecided" in verdicts else 0

    def __str__(self) -> str:
        from stabcas.certification.report import report

        return report(self._findings)

    __repr__ = __str__

    def _repr_html_(self) -> str:
        from stabcas.certification.report import html_report

        return html_report(self._findings)
