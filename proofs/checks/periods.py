"""The orders of the translations, at a cost that grows with their digits alone."""

from collections.abc import Callable
from typing import Any

from ..algebra.packed import Packed
from ..audit import Audit
from ..reading import Part, brief, require
from .anyons import anyons


def periods(audit: Audit) -> list[int]:
    """A period fixes every anyon, and no quotient of it by a prime does."""
    found = _multiples(audit, "periods")
    for (period, fixes_all), evidence in zip(found, audit.proof("periods").items(), strict=True):
        for p in audit.prime_divisors(period, evidence["primes"]):
            require(
                not fixes_all(period // p),
                f"{brief(period)} is a multiple of {brief(period // p)}, which fixes every anyon",
            )
    return [period for period, _ in found]


def period_multiples(audit: Audit) -> list[int]:
    return [period for period, _ in _multiples(audit, "period_multiples")]


def _multiples(audit: Audit, key: str) -> list[tuple[int, Callable[[int], Any]]]:
    found, stated = [], Part(audit.results[key], f"results.{key}").items(2)
    for axis, evidence in enumerate(audit.proof("periods").items(2)):
        period, fixes_all = stated[axis].integer(1), _power_test(audit, axis, evidence["polynomial"])
        require(fixes_all(period), f"a translation by {brief(period)} changes some anyon")
        found.append((period, fixes_all))
    return found


def _power_test(audit: Audit, axis: int, polynomial: Part) -> Callable[[int], bool]:
    """Whether the n-th power of a translation T is the identity.

    If the monic f has f(T) = 0, then T^n is r(T) for the remainder r of x^n by f. Translations commute,
    so a polynomial in T is zero if it kills the anyons whose translates span the group.
    """
    theory, lower = anyons(audit), polynomial.integers()
    degree, matrix = len(lower), theory.translations[axis]
    require(degree, "the polynomial of a translation must have positive degree")
    space = Packed(audit.d, degree + 1, audit.spend)
    f, orbits = space.pack(dict(enumerate([*lower, 1]))), []
    for anyon in theory.spanning:
        power = theory.space.pack(anyon)
        orbits.append([power] + [power := theory.space.apply(matrix, power) for _ in lower])

    def vanishes(g: int) -> bool:
        images = (theory.space.apply(orbit, g) for orbit in orbits)
        return not any(theory.embedded(theory.space.unpack(image)) for image in images)

    def times_x(g: int) -> int:
        return space.add(g << space.width, f, -(g >> (degree - 1) * space.width))

    require(vanishes(f), f"{polynomial.place} does not vanish at the translation")
    audit.spend(2 * degree * space.cost)
    power = 1
    powers = [power] + [power := times_x(power) for _ in range(2 * degree)]

    def fixes_all(n: int) -> bool:
        rest = 1
        for bit in f"{n:b}":
            if audit.d == 2:
                rest = space.apply(powers[::2], rest)  # Squaring is linear.
            else:
                audit.spend(degree * space.cost)
                multiple = rest
                rest = space.apply([rest] + [multiple := times_x(multiple) for _ in lower], rest)
            rest = times_x(rest) if bit == "1" else rest
        return vanishes(space.add(rest, 1, -1))

    return fixes_all


def judge(audit: Audit, key: str, claimed: list[int]) -> str | None:
    """Where only multiples of the periods are known, a claim can be refuted but not proved."""
    if "period_multiples" not in audit.results:
        return None
    multiples = period_multiples(audit)
    fits = len(claimed) == 2 and all(a and m % a == 0 for a, m in zip(claimed, multiples, strict=True))
    return "undecided" if fits else "refuted"
