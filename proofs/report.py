"""What the checker found, in plain words."""

import textwrap
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from .reading import brief, portable

_EXIT_CODES = {"valid": 0, "invalid": 1, "incomplete": 2, "refused": 2}
_LONGEST_VALUE = 300


def may_rest_on_search(key: str) -> bool:
    return "distance" in key and key != "distance_witness"


@dataclass(frozen=True, repr=False)
class Report:
    """`verified` holds results with their values. `failures` and `unchecked` hold them with the reasons."""

    source: str
    verified: Mapping[str, Any]
    failures: Mapping[str, str]
    unchecked: Mapping[str, str]
    code: str | None = None
    definition: Mapping[str, Any] = field(default_factory=dict)
    rests_on_search: tuple[str, ...] = ()
    probable_primes: tuple[int, ...] = ()
    replayed: bool = False
    refusal: str | None = None
    name: str | None = None
    classical: bool = False
    notes: Sequence[str] = ()
    unread: Sequence[str] = ()

    @property
    def status(self) -> str:
        if self.refusal:
            return "refused"
        return "invalid" if self.failures else "incomplete" if self.unchecked else "valid"

    @property
    def valid(self) -> bool:
        """Whether every result is verified, but for the lower bounds in `rests_on_search`."""
        return self.status == "valid"

    def __bool__(self) -> bool:
        return self.valid

    @property
    def exit_code(self) -> int:
        return _EXIT_CODES[self.status]

    def to_dict(self) -> dict[str, Any]:
        """The object that `stabcas check --json` prints."""
        return {"valid": self.valid, "status": self.status, **portable(vars(self))}

    def __str__(self) -> str:
        if self.refusal:
            return _printable(f"{self.source}: {self.refusal}")
        title = {
            "valid": "valid, if its search is trusted" if self.rests_on_search else "valid",
            "invalid": "INVALID",
            "incomplete": "INCOMPLETE: the results named as unchecked may be false",
        }[self.status]
        lines, previous = [_printable(f"{self.source}: {title}")], ""
        for label, text in self._lines():
            start = f"  {label if label != previous else '':<11}"
            lines.append(
                textwrap.fill(_printable(text), 100, initial_indent=start, subsequent_indent=" " * 15)
            )
            previous = label
        return "\n".join(lines)

    __repr__ = __str__

    def _lines(self) -> Iterator[tuple[str, str]]:
        if self.code:
            yield "code", self.code
        yield from (("code", f"{key} = {brief(a, _LONGEST_VALUE)}") for key, a in self.definition.items())
        yield from (("code", note) for note in self.notes)
        if self.classical:
            yield "code", "its distance is the classical one, and counts X-type operators alone"
        if self.unread:
            yield "ignored", f"{brief(', '.join(self.unread))}: not read, and so not verified"
        for label, reasons in (("FAILED", self.failures), ("UNCHECKED", self.unchecked)):
            for reason in dict.fromkeys(reasons.values()):
                yield label, f"{', '.join(key for key in reasons if reasons[key] == reason)}: {reason}"
        for key, value in self.verified.items():
            if key not in ("undecided", "claims", *self.verified.get("undecided", ())):
                trusted = self.rests_on_search and may_rest_on_search(key) and value is not None
                yield "verified", f"{key} = {brief(value)}" + ", but for the search" * bool(trusted)
        yield from (("claims", f"{key} is {word}") for key, word in self.verified.get("claims", {}).items())
        if "undecided" in self.verified:
            yield "not stated", ", ".join(self.verified["undecided"])
        yield from (("search", f"unverified: {bound}") for bound in self.rests_on_search)
        if self.rests_on_search:
            yield (
                "search",
                "distances and their claims rest on the solver's search for this; give --proof, or --replay",
            )
        elif self.replayed and self.valid:
            yield "search", "replayed: no result rests on the solver's search"
        yield from (("assumed", f"{brief(p)} is a probable prime") for p in self.probable_primes)


def _printable(text: str) -> str:
    """A stranger's text in ASCII, so that any terminal shows it and none obeys it."""
    return "".join(c if " " <= c <= "~" else ascii(c)[1:-1] for c in text)
