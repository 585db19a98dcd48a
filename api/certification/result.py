"""What `certify` returns."""

from typing import Any

from stabcas.certification import report
from stabcas.certification.certificate import certificate
from stabcas.codes.lattice import AnyCode
from stabcas.results.key import Findings, Lines, Verdict
from stabcas.results.table import KEYS, Results
from stabcas.text import labelled
from stabcas.text.by_cases import Formula
from stabcas.text.json_text import portable


class Result(Results):
    """The result keys as attributes, with values as in JSON but integers whole.

    A key that does not apply to the code, or was not settled, is None.
    """

    def __init__(self, findings: Findings, has_proof_file: bool = False) -> None:
        self._findings, self._has_proof_file = findings, has_proof_file

    @property
    def code(self) -> AnyCode:
        return self._findings.code

    @property
    def claims(self) -> dict[str, Verdict]:
        return {name: judgement.verdict for name, judgement in self._findings.judgements.items()}

    @property
    def counterexamples(self) -> dict[str, dict[str, Any]]:
        """For each refuted claim of a family, values of the parameters at which it fails."""
        return {}

    @property
    def formulas(self) -> dict[str, Formula]:
        """For a family of tori of a 2D topological code, `degeneracy` and `k` for every size."""
        return {}

    @property
    def undecided(self) -> list[str] | None:
        """The keys that apply and were not settled, if there are any."""
        return list(self._findings.undecided) or None

    @property
    def interrupted(self) -> bool:
        """Whether Ctrl-C ended the work. A loop over many codes should stop then."""
        return self._findings.interrupted

    def to_dict(self) -> dict[str, Any]:
        """The object that `stabcas certify --json` prints."""
        return self._stated() | ({"interrupted": True} if self.interrupted else {})

    def _stated(self) -> dict[str, Any]:
        values = {name: self._findings[key] for name, key in KEYS.items() if key in self._findings}
        if self.undecided:
            values["undecided"] = self.undecided
        return dict(portable(values | {"claims": self.claims}))

    def certificate(self) -> dict[str, Any]:
        """The object that `stabcas certify -o` writes, and that `stabcas.check` verifies.

        It holds the proof of the distance, unless that went to a file, or takes over 4 MB, which gets a
        warning.
        """
        return certificate(self._findings, self._stated(), not self._has_proof_file)

    @property
    def exit_code(self) -> int:
        """0 if every claim is proved, 1 if one is refuted, and 3 if none is but one is undecided."""
        verdicts = self.claims.values()
        return 1 if "refuted" in verdicts else 3 if "undecided" in verdicts else 0

    def _report(self) -> tuple[str, Lines]:
        return report.title(self._findings), report.lines(self._findings)

    def __str__(self) -> str:
        return labelled(*self._report())

    __repr__ = __str__

    def _repr_html_(self) -> str:
        return report.as_html(*self._report())
