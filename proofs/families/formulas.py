"""Formulas in a family's parameters: their values, and on which classes of values they are constant."""

import ast
import itertools
import math
import operator
import re
from collections import defaultdict
from collections.abc import Callable, Collection, Mapping
from functools import lru_cache
from typing import Any

from ..reading import Invalid, Malformed, Unchecked, brief, require

MAX_LENGTH = 20_000
MAX_BITS = 100_000
BRACES = re.compile(r"\{([^{}]*)\}")
_SPELLINGS = str.maketrans({"−": "-", "·": "*", "×": "*", "≤": "<=", "≥": ">=", "≠": "!=", "^": "**"})


def _power(base: int, exponent: int) -> int:
    require(exponent >= 0 and (abs(base).bit_length() - 1) * exponent <= MAX_BITS, "a power is out of range")
    return int(base**exponent)


def _valuation(n: int, p: int) -> int:
    require(n and p > 1, "a valuation is not defined")
    count = 0
    while n % p == 0:
        n, count = n // p, count + 1
    return count


_FUNCTIONS: dict[str, Callable[..., int]] = {
    "gcd": math.gcd, "lcm": math.lcm, "min": min, "max": max, "valuation": _valuation,
}  # fmt: skip
_SIGNS: dict[type, Callable[..., Any]] = {
    ast.Add: operator.add, ast.Sub: operator.sub, ast.Mult: operator.mul, ast.FloorDiv: operator.floordiv,
    ast.Mod: operator.mod, ast.Pow: _power, ast.USub: operator.neg, ast.UAdd: operator.pos,
    ast.Not: operator.not_, ast.Eq: operator.eq, ast.NotEq: operator.ne, ast.Lt: operator.lt,
    ast.LtE: operator.le, ast.Gt: operator.gt, ast.GtE: operator.ge,
}  # fmt: skip


@lru_cache(maxsize=256)
def parse(text: str) -> ast.expr:
    plain = " ".join(text.translate(_SPELLINGS).split())
    if re.fullmatch(r"[A-Za-z]\w*", plain):
        return ast.Name(plain)
    try:
        if len(text) <= MAX_LENGTH and re.fullmatch(r"[\w +*/%(),<>=!-]*", plain, re.ASCII):
            return ast.parse(plain, mode="eval").body
    except (SyntaxError, RecursionError, MemoryError):
        pass
    raise Malformed(f"{brief(text)} is no formula, or is past the limit of {MAX_LENGTH:,} characters")


def value(node: ast.expr, values: Mapping[str, Any], spend: Callable[[int], None]) -> int:
    def of(part: ast.expr) -> int:
        return value(part, values, spend)

    while isinstance(node, ast.IfExp):
        node = node.body if of(node.test) else node.orelse
    match node:
        case ast.Constant(value=int(number)) if type(number) is int:
            return number
        case ast.Name(id=name) if type(values.get(name)) is int:
            return int(values[name])
        case ast.BoolOp(word, parts):
            return int((all if isinstance(word, ast.And) else any)(map(of, parts)))
        case ast.Compare(left, signs, rest) if all(type(sign) in _SIGNS for sign in signs):
            pairs = itertools.pairwise(map(of, [left, *rest]))
            return int(all(_SIGNS[type(sign)](*pair) for sign, pair in zip(signs, pairs, strict=True)))
        case ast.UnaryOp(sign, part) if type(sign) in _SIGNS:
            function, numbers = _SIGNS[type(sign)], [of(part)]
        case ast.BinOp(left, symbol, right) if type(symbol) in _SIGNS:
            function, numbers = _SIGNS[type(symbol)], [of(left), of(right)]
        case ast.Call(ast.Name(id=name), parts, []) if name in _FUNCTIONS:
            function, numbers = _FUNCTIONS[name], [*map(of, parts)]
        case _:
            raise Invalid("a formula has a part that is no integer")
    spend(1 + sum(a.bit_length() for a in numbers) ** 2 // 1000)
    try:
        found = int(function(*numbers))
    except (ZeroDivisionError, TypeError):
        raise Invalid("a formula divides by zero, or gives a function the wrong count of numbers") from None
    require(found.bit_length() <= MAX_BITS, "a number in a formula is out of range")
    return found


class NotPeriodic(Exception):
    pass


class Classes:
    """For each long parameter: a modulus for its residue, one for its gcd, and the bounds that it meets.

    Each method enlarges these until the named thing is the same for all values that agree in them.
    """

    def __init__(self, long: Collection[str], fixed: Mapping[str, Any], spend: Callable[[int], None]) -> None:
        self.long, self.fixed, self.spend = long, fixed, spend
        self.residues, self.divisors = dict.fromkeys(long, 1), dict.fromkeys(long, 1)
        self.bounds = defaultdict[str, set[int]](set)

    def varies(self, node: ast.AST) -> bool:
        self.spend(len(nodes := list(ast.walk(node))))
        return any(isinstance(part, ast.Name) and part.id in self.long for part in nodes)

    def constant(self, node: ast.expr) -> int | None:
        try:
            return None if self.varies(node) else value(node, self.fixed, self.spend)
        except Invalid:
            return None

    def whole(self, node: ast.AST) -> None:
        match node:
            case ast.Name(id=name) if name in self.long:
                raise NotPeriodic
            case ast.BinOp(left, ast.Mod(), right) if m := self.constant(right):
                self.residue(left, abs(m))
            case ast.Call(ast.Name(id="gcd"), parts) if m := math.gcd(
                *filter(None, map(self.constant, parts))
            ):
                for part in parts:
                    self.gcd(part, m)
            case ast.Compare(left, signs, rest):
                for sign, (a, b) in zip(signs, itertools.pairwise([left, *rest]), strict=True):
                    self._compared(a, sign, self.constant(b))
                    self._compared(b, sign, self.constant(a))
            case ast.Call(_, parts):
                for part in parts:
                    self.whole(part)
            case _:
                for child in ast.iter_child_nodes(node):
                    self.whole(child)

    def _compared(self, node: ast.expr, sign: ast.cmpop, bound: int | None) -> None:
        match node, sign, bound:
            case ast.Name(id=name), _, int(number) if name in self.long:
                self.bounds[name] |= {number, number + 1}
            case ast.BinOp(left, ast.Mod(), right), ast.Eq() | ast.NotEq(), 0 if m := self.constant(right):
                self.gcd(left, abs(m))
            case _:
                self.whole(node)

    def residue(self, node: ast.expr, modulus: int) -> None:
        match node:
            case ast.Name(id=name) if name in self.long:
                self.residues[name] = math.lcm(self.residues[name], modulus)
            case ast.UnaryOp(ast.USub() | ast.UAdd(), part):
                self.residue(part, modulus)
            case ast.BinOp(left, ast.Add() | ast.Sub() | ast.Mult(), right):
                self.residue(left, modulus)
                self.residue(right, modulus)
            case ast.BinOp(left, ast.Pow(), right) if self.constant(right):
                self.residue(left, modulus)
            case ast.BinOp(left, ast.FloorDiv(), right) if m := self.constant(right):
                self.residue(left, modulus * abs(m))
            case _:
                self.whole(node)

    def gcd(self, node: ast.expr, modulus: int) -> None:
        match node:
            case ast.Name(id=name) if name in self.long:
                self.divisors[name] = math.lcm(self.divisors[name], modulus)
            case ast.UnaryOp(ast.USub() | ast.UAdd(), part):
                self.gcd(part, modulus)
            case ast.BinOp(left, ast.Mult(), right):
                self.gcd(left, modulus)
                self.gcd(right, modulus)
            case ast.BinOp(left, ast.Pow(), right) if self.constant(right):
                self.gcd(left, modulus)
            case ast.Call(ast.Name(id="gcd" | "lcm"), parts):
                for part in parts:
                    self.gcd(part, modulus)
            case _:
                self.residue(node, modulus)

    def degree(self, node: ast.expr) -> int:
        match node:
            case _ if not self.varies(node):
                return 0
            case ast.Name():
                return 1
            case ast.UnaryOp(ast.USub() | ast.UAdd(), part):
                return self.degree(part)
            case ast.BinOp(left, ast.Add() | ast.Sub(), right):
                return max(self.degree(left), self.degree(right))
            case ast.BinOp(left, ast.Mult(), right):
                return self.degree(left) + self.degree(right)
            case ast.BinOp(left, ast.Pow(), right) if (exponent := self.constant(right)) is not None:
                return self.degree(left) * abs(exponent)
        raise NotPeriodic

    def representatives(self, name: str, values: range, primes: Collection[int]) -> list[int]:
        """The least value of each class, from the start and from each bound on. `primes` is a hint."""
        stride = math.lcm(self.residues[name], values.step)
        rest = modulus = math.lcm(stride, self.divisors[name])
        divisors, found = [1], set()
        for p in primes:
            powers = [p**i for i in range(_valuation(rest, p) + 1)]
            self.spend(len(divisors) * len(powers))
            divisors, rest = [a * power for a in divisors for power in powers], rest // powers[-1]
        if rest != 1:
            raise Unchecked(f"the listed primes leave out the factor {brief(rest)} of a period")
        for start, divisor in itertools.product({values.start, *self.bounds[name]}, divisors):
            step, least = stride // math.gcd(stride, divisor), -(-max(start, values.start) // divisor)
            self.spend(step)
            for first in range(least, least + step):
                if math.gcd(first, step) == 1:
                    units = (a for a in itertools.count(first, step) if math.gcd(a, modulus // divisor) == 1)
                    found.add(divisor * next(units))
        return [a for a in sorted(found) if a in values]
