"""The state of one check: the certificate's parts, what has been proved, and the work that is left."""

from __future__ import annotations

import math
import random
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property, wraps
from typing import Any, NamedTuple, TypeAlias, TypeVar

from .codes import Finite, Lattice
from .reading import Invalid, Part, Unchecked, brief, require

T = TypeVar("T")
BASE_STEPS = 100_000_000
STEPS_PER_BYTE = 1000
MAX_PRIME_BITS = 1024
_BASES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41)
_PROVED_BELOW = 3_317_044_064_679_887_385_961_981


class Rule(NamedTuple):
    """What the checker knows of one result."""

    prove: Callable[[Audit], Any]
    """Returns its true value."""
    needs: Callable[[Audit], str | None] = lambda _: None
    """What the code lacks for a claim of it to make sense."""
    claim: Callable[[Part], Any] | None = None
    """Reads a claim of it. None if it cannot be claimed."""
    judge: Callable[[Audit, str, Any], str | None] | None = None
    """The verdict on a claim, or None to let equality decide."""
    is_absent: Callable[[Audit], bool] = lambda _: False
    """Whether the code is shown to have no such value, which refutes every claim of one."""


class Registry(NamedTuple):
    kinds: Mapping[str, Callable[[Audit, Part, Part], Lattice | Finite]]
    """From the keys of a code file and their evidence, the code that they define."""
    results: Mapping[str, Rule]
    size_methods: Mapping[str, Callable[[Audit, Part], list[int]]]
    """From the evidence, the dimensions of the logical qudits."""
    distance_methods: Mapping[str, Callable[[Audit, Finite, str, int, Part], None]]
    """Given a code, a sector, a bound and evidence, each returns only if no logical operator is lighter."""


@dataclass
class Bound:
    """No logical operator of a sector is lighter than `lower`. It takes a search, modulo each of `moduli`.

    Some multiple of a logical operator is logical modulo one prime power, and is no heavier.
    """

    code: Finite
    sector: str
    lower: int
    symmetries: list[list[int]]
    moduli: list[int]
    open: list[int]
    """The moduli for which it is not yet proved."""
    sides: list[tuple[int, str, list[list[int]]]] = field(default_factory=list)
    """The modulus, the side and the frame of each tree that has been checked."""

    @property
    def subject(self) -> str:
        return "logical operator" if self.sector == "all" else f"{self.sector.upper()}-type logical operator"

    def refuted_on(self, qudits: object) -> str:
        article = "an" if self.sector == "x" else "a"
        return f"there is {article} {self.subject} of weight below {self.lower}, on the qudits {qudits}"

    def __str__(self) -> str:
        return f"no {self.subject} on the {self.code.size} qudits has weight below {self.lower}"


Prover: TypeAlias = Callable[[Bound], Iterator[tuple[bytes, bytes]]]
"""A solver, which is not trusted. It streams the frames of a proof of a bound."""


def look_up(table: Mapping[str, T], name: str, noun: str) -> T:
    require(name in table, f"this checker does not know the {noun} {brief(name)}")
    return table[name]


class Audit:
    """`bounds` and `probable_primes` gather what the verified results still rest on.

    `notes` are further lines for the report, on what a kind has verified of its code.
    """

    def __init__(
        self,
        registry: Registry,
        certificate: Part,
        size: int,
        replay: bool,
        progress: Callable[[str], None],
        family: Audit | None = None,
    ) -> None:
        self.registry, self.family = registry, family
        self.keys, self.evidence = certificate["code"], certificate["evidence"]
        self.results: dict[str, Any] = certificate["results"].typed(dict, "an object")
        self.d = self.keys.get("qudit_dimension", 2).integer(2, 1 << MAX_PRIME_BITS)
        self.replay, self.progress = replay, progress
        self.steps: float = BASE_STEPS + STEPS_PER_BYTE * size
        self.facts: dict[object, Any] = {}
        self.bounds: list[Bound] = []
        self.notes: list[str] = []
        self.probable_primes: set[int] = family.probable_primes if family else set()

    @cached_property
    def code(self) -> Lattice | Finite:
        return self.build(self.keys, self.evidence.get("code", {}))

    def build(self, keys: Part, evidence: Part) -> Lattice | Finite:
        """The code that a table of keys defines. A kind calls this for the codes inside it."""
        require(
            keys.get("qudit_dimension", self.d).integer() == self.d, f"{keys.place} has another dimension"
        )
        code = look_up(self.registry.kinds, keys["kind"].text(), "kind")(self, keys, evidence)
        code.require_commuting()
        return code

    def proof(self, name: str) -> Part:
        """A part of the evidence."""
        require(name in self.evidence, f"the evidence {brief(name)} is missing")
        part = self.evidence[name]
        if isinstance(part.value, dict) and "omitted" in part:
            raise Unchecked(
                f"the certificate omits the evidence {brief(name)}: {brief(part['omitted'].value)}"
            )
        return part

    def spend(self, steps: int) -> None:
        """A step is about one product of two terms. Only a long certificate can ask for many."""
        payer = self.family or self
        payer.steps -= steps
        if payer.steps < 0:
            raise Unchecked("the work is past the checker's limit for a certificate of this length")

    @cached_property
    def prime_powers(self) -> list[tuple[int, int]]:
        """Each (p, p^e) of Z_d = ∏ Z_{p^e}. Spans and kernels are the products of their parts."""
        primes = self.prime_divisors(self.d, self.proof("primes"))
        return [(p, math.gcd(self.d, p ** (self.d.bit_length() // (p.bit_length() - 1)))) for p in primes]

    def prime_divisors(self, number: int, listed: Part) -> list[int]:
        """The listed integers, which must be all the primes that divide the number."""
        primes, rest = [entry.integer(2, 1 << MAX_PRIME_BITS) for entry in listed.items()], number
        for p in primes:
            require(rest % p == 0 and self._is_prime(p), f"{brief(p)} is no further prime of {brief(number)}")
            while rest % p == 0:
                rest //= p
        require(rest == 1, f"the listed primes of {brief(number)} leave out its factor {brief(rest)}")
        return primes

    def _is_prime(self, n: int) -> bool:
        """Miller–Rabin. The fixed bases prove it below a bound (Sorenson and Webster).

        Past the bound, a composite passes the random bases with a chance under 2^-80, whoever chose it.
        """
        bases, twos = [a for a in _BASES if a < n], ((n - 1) & (1 - n)).bit_length() - 1
        if n >= _PROVED_BELOW:
            bases = [random.SystemRandom().randrange(2, n - 1) for _ in range(40)]
            self.probable_primes.add(n)
        for base in bases:
            power = pow(base, (n - 1) >> twos, n)
            squares = [power] + [power := power * power % n for _ in range(twos - 1)]
            if squares[0] != 1 and n - 1 not in squares:
                return False
        return True


def fact(prove: Callable[[Audit], T]) -> Callable[[Audit], T]:
    """Proves something once, for all the results that need it."""

    @wraps(prove)
    def once(audit: Audit) -> Any:
        if prove not in audit.facts:
            try:
                audit.facts[prove] = prove(audit)
            except (Invalid, Unchecked) as error:
                audit.facts[prove] = error
        if isinstance(audit.facts[prove], Exception):
            raise audit.facts[prove]
        return audit.facts[prove]

    return once
