"""Finitely many values of a long parameter that stand for all of them. docs/families.md has the argument."""

import itertools
import math
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field

import numpy as np
from flint import fmpz

from stabcas.cas import InputError
from stabcas.cas.deadline import check_time
from stabcas.text.formula import COMPARISONS, Expression

MAX_CASES = 200_000
MAX_SHORT = 64
"""A parameter with no more values than this is tried at each, and counts as a constant in formulas."""
_MAX_MODULUS_BITS = 170
_MAX_GRID = 10_000


class NoFiniteProof(Exception):
    """No finite set of cases is known to decide the claim. The message says why."""


@dataclass
class Classes:
    """Two values are alike if they agree modulo `residue`, in their gcd with `divisor`, and on which side of
    each of `cuts` they lie."""

    residue: int = 1
    divisor: int = 1
    cuts: set[int] = field(default_factory=set)

    def representatives(self, values: range, primes: set[int]) -> list[int]:
        """The least value of each class, in order. The primes of the moduli are added to `primes`."""
        residue = math.lcm(self.residue, values.step)
        modulus = math.lcm(residue, self.divisor)
        starts = {values.start, *(cut for cut in self.cuts if cut > values.start)}
        if modulus.bit_length() > _MAX_MODULUS_BITS or residue * len(starts) > MAX_CASES:
            raise NoFiniteProof(f"its period has over {MAX_CASES:,} cases")
        factors = {int(p): count for p, count in fmpz(modulus).factor()}
        primes.update(factors)
        powers = [[p**i for i in range(count + 1)] for p, count in factors.items()]
        if math.prod(map(len, powers)) * len(starts) > MAX_CASES:
            raise NoFiniteProof(f"its period has over {MAX_CASES:,} cases")
        found = set()
        for divisor, start in itertools.product(map(math.prod, itertools.product(*powers)), starts):
            check_time()
            # The value is the divisor times a unit modulo the rest, and each unit modulo `stride` lifts.
            stride, least = residue // math.gcd(residue, divisor), -(-start // divisor)
            for unit in (unit for unit in range(least, least + stride) if math.gcd(unit, stride) == 1):
                lifts = itertools.count(unit, stride)
                found.add(divisor * next(a for a in lifts if math.gcd(a, modulus // divisor) == 1))
        return sorted(value for value in found if value in values)


class Periodicity:
    """Gathers, for each long parameter, the classes on which some formulas are constant."""

    def __init__(self, long: Collection[str], fixed: Mapping[str, object]) -> None:
        self.classes, self.fixed = {name: Classes() for name in long}, fixed

    def constant(self, formula: Expression) -> int | None:
        if any(name in self.classes for name in formula.names()):
            return None
        try:
            return formula.at(self.fixed)
        except InputError:
            return None  # It may stand in a branch that is never taken.

    def fix_value(self, formula: Expression) -> None:
        operation, parts = formula.operation, formula.parts
        constants = [self.constant(part) for part in parts]
        if formula.name in self.classes:
            raise NoFiniteProof(f"it is not periodic in {formula.name}")
        if operation == "%" and constants[1]:
            self.fix_residue(parts[0], abs(constants[1]))
        elif operation == "gcd" and (modulus := math.gcd(*filter(None, constants))):
            for part in parts:
                self.fix_gcd(part, modulus)
        elif operation in COMPARISONS and constants.count(None) == 1:
            side, bound = (parts[0], constants[1]) if constants[0] is None else (parts[1], constants[0])
            self._fix_comparison(operation, side, bound or 0)
        else:
            for part in parts:
                self.fix_value(part)

    def _fix_comparison(self, sign: str, side: Expression, bound: int) -> None:
        if side.name in self.classes:
            self.classes[side.name].cuts |= {bound, bound + 1}
        elif (
            sign in ("==", "!=")
            and not bound
            and side.operation == "%"
            and (m := self.constant(side.parts[1]))
        ):
            self.fix_gcd(side.parts[0], abs(m))
        else:
            self.fix_value(side)

    def fix_residue(self, formula: Expression, modulus: int) -> None:
        operation, parts = formula.operation, formula.parts
        if classes := self.classes.get(formula.name):
            classes.residue = math.lcm(classes.residue, modulus)
        elif operation in ("+", "-", "*"):
            for part in parts:
                self.fix_residue(part, modulus)
        elif operation in ("^", "//") and (second := self.constant(parts[1])):
            self.fix_residue(parts[0], modulus * abs(second) if operation == "//" else modulus)
        else:
            self.fix_value(formula)

    def fix_gcd(self, formula: Expression, modulus: int) -> None:
        operation, parts = formula.operation, formula.parts
        if classes := self.classes.get(formula.name):
            classes.divisor = math.lcm(classes.divisor, modulus)
        elif operation in ("*", "gcd", "lcm"):
            for part in parts:
                self.fix_gcd(part, modulus)
        elif operation == "^" and self.constant(parts[1]):
            self.fix_gcd(parts[0], modulus)
        else:
            self.fix_residue(formula, modulus)

    def degree(self, formula: Expression) -> int:
        """A bound on its degree as a polynomial in the long parameters."""
        operation, parts = formula.operation, formula.parts
        if not any(name in self.classes for name in formula.names()):
            return 0
        if operation == "name":
            return 1
        if operation in ("+", "-", "*"):
            degrees = [*map(self.degree, parts)]
            return sum(degrees) if operation == "*" else max(degrees)
        if operation == "^" and (exponent := self.constant(parts[1])) is not None:
            return self.degree(parts[0]) * abs(exponent)
        raise NoFiniteProof("it is no polynomial")


def grid(long: Mapping[str, range], degree: int) -> dict[str, range]:
    """The first values of each parameter. They determine a polynomial of this degree."""
    if degree >= MAX_SHORT or (degree + 1) ** len(long) > _MAX_GRID:
        raise NoFiniteProof("its degree is too high")
    return {name: values[: degree + 1] for name, values in long.items()}


def choices(values: Mapping[str, Sequence[object]]) -> Iterator[dict[str, object]]:
    return (dict(zip(values, choice, strict=True)) for choice in itertools.product(*values.values()))


def keeps_its_sign(polynomial: Callable[[dict[str, object]], int], points: Mapping[str, range]) -> bool:
    """Whether a polynomial is shown never to be zero from the first point of its grid on.

    It is a sum of products of binomial coefficients, each times one of its differences at that point.
    """
    table = np.array([*map(polynomial, choices(points))], object).reshape([*map(len, points.values())])
    for axis in range(table.ndim):
        table = np.stack(
            [np.diff(table, order, axis).take(0, axis) for order in range(table.shape[axis])], axis
        )
    first = table.flat[0]
    return bool(first and all(first * difference >= 0 for difference in table.flat))
