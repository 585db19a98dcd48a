"""Integer formulas in a family's parameters. Python's parser reads one, and nothing runs it as code."""

from __future__ import annotations

import ast
import math
import operator
import re
import warnings
from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple

from stabcas.cas import InputError, LimitError
from stabcas.cas.errors import brief, suggestion
from stabcas.cas.rings.integers import valuation

MAX_LENGTH = 20_000
MAX_DEPTH = 64
MAX_BITS = 100_000
_SPELLINGS = str.maketrans({"−": "-", "·": "*", "×": "*", "≤": "<=", "≥": ">=", "≠": "!="})
_SYMBOLS: dict[type[ast.AST], str] = {
    ast.Add: "+",
    ast.Sub: "-",
    ast.Mult: "*",
    ast.FloorDiv: "//",
    ast.Mod: "%",
    ast.Pow: "^",
    ast.Eq: "==",
    ast.NotEq: "!=",
    ast.Lt: "<",
    ast.LtE: "<=",
    ast.Gt: ">",
    ast.GtE: ">=",
    ast.And: "and",
    ast.Or: "or",
}
_GRAMMAR = "a formula has integers, + - * // % ^, comparisons, and, or, not, and a if c else b"


def _power(base: int, exponent: int) -> int:
    if exponent < 0:
        raise InputError("a power has a negative exponent, so it is no integer")
    if (abs(base).bit_length() - 1) * exponent > MAX_BITS:
        raise LimitError(f"a power is past the limit of {MAX_BITS:,} bits")
    return int(base**exponent)


def _valuation(n: int, p: int) -> int:
    if n == 0 or p < 2:
        raise InputError("valuation(n, p) needs an n that is not 0, and a p of at least 2")
    return valuation(n, p)


COMPARISONS: dict[str, Callable[..., int]] = {
    "==": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
_FUNCTIONS: dict[str, Callable[..., int]] = {
    "gcd": math.gcd,
    "lcm": math.lcm,
    "min": min,
    "max": max,
    "valuation": _valuation,
}
_OPERATIONS: dict[str, Callable[..., int]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "//": operator.floordiv,
    "%": operator.mod,
    "^": _power,
    "not": operator.not_,
    **COMPARISONS,
    **_FUNCTIONS,
}


class Expression(NamedTuple):
    """An operation on its parts, or else a "number" or a "name".

    The parts of "if" are values and their conditions in turn, and then the value that is left.
    """

    operation: str
    parts: tuple[Expression, ...] = ()
    number: int = 0
    name: str = ""

    def names(self) -> Iterator[str]:
        yield from [self.name] if self.name else (name for part in self.parts for name in part.names())

    def at(self, values: Mapping[str, object]) -> int:
        """Its value. A comparison gives 1 or 0."""
        match self.operation:
            case "number":
                return self.number
            case "name":
                if type(value := values[self.name]) is not int:
                    raise InputError(
                        f"here {self.name} must be an integer, and it takes the value {brief(value)}"
                    )
                return value
            case "if":
                for chosen, condition in zip(self.parts[::2], self.parts[1::2], strict=False):
                    if condition.at(values):
                        return chosen.at(values)
                return self.parts[-1].at(values)
            case "and":
                return int(all(part.at(values) for part in self.parts))
            case "or":
                return int(any(part.at(values) for part in self.parts))
        try:
            found = int(_OPERATIONS[self.operation](*[part.at(values) for part in self.parts]))
        except ZeroDivisionError:
            raise InputError("this divides by zero") from None
        if found.bit_length() > MAX_BITS:
            raise LimitError(f"a number is past the limit of {MAX_BITS:,} bits")
        return found


def spelled(text: str) -> str:
    """In ASCII, on one line."""
    return " ".join(text.translate(_SPELLINGS).split())


@lru_cache(maxsize=1024)
def parse_formula(text: str) -> Expression:
    """Raises `InputError` for anything but a formula.

    >>> parse_formula("4 if L % 2 == 0 else 2^gcd(L, 3)").at({"L": 9})
    8
    """
    if len(text) > MAX_LENGTH:
        raise LimitError(f"a formula is past the limit of {MAX_LENGTH:,} characters")
    plain = spelled(text)
    if "/" in plain.replace("//", ""):
        raise InputError(f"{brief(text)} has a /; write // to divide integers")
    if found := re.search(r"(?<!\w)([0-9]+)([A-Za-z]\w*|\()", plain):
        raise InputError(f"{brief(text)} lacks a *; write {found[1][:20]}*{found[2][:20]}")
    if found := re.search(r"[^\w +*/%^(),<>=!-]", plain, re.ASCII):
        raise InputError(f"{brief(text)} has the character {brief(found[0])}; {_GRAMMAR}")
    try:
        with warnings.catch_warnings(action="ignore"):
            tree = ast.parse(plain.replace("^", "**"), mode="eval").body
    except (RecursionError, MemoryError):
        raise LimitError(f"a formula nests past the limit of {MAX_DEPTH}") from None
    except SyntaxError as error:
        if "nested" in error.msg:
            raise LimitError(f"a formula nests past the limit of {MAX_DEPTH}") from None
        hint = "write == to compare" if re.search("[^=!<>]=[^=]", plain) else _GRAMMAR
        raise InputError(f"{brief(text)} is no formula; {hint}") from None
    return _expression(tree, MAX_DEPTH)


def _expression(node: ast.expr, depth: int) -> Expression:
    if depth < 0:
        raise LimitError(f"a formula nests past the limit of {MAX_DEPTH}")

    def of(operation: str, *parts: ast.expr) -> Expression:
        return Expression(operation, tuple(_expression(part, depth - 1) for part in parts))

    match node:
        case ast.Constant(value=int(number)) if type(number) is int:
            return Expression("number", number=number)
        case ast.Name(id=name):
            return Expression("name", name=name)
        case ast.UnaryOp(op=ast.Not(), operand=part):
            return of("not", part)
        case ast.UnaryOp(op=ast.USub() | ast.UAdd() as sign, operand=part):
            return of("*", ast.Constant(-1 if isinstance(sign, ast.USub) else 1), part)
        case ast.BinOp(left, sign, right) if type(sign) in _SYMBOLS:
            return of(_SYMBOLS[type(sign)], left, right)
        case ast.BoolOp(word, parts):
            return of(_SYMBOLS[type(word)], *parts)
        case ast.Compare(left, signs, rest) if all(type(sign) in _SYMBOLS for sign in signs):
            sides = [_expression(side, depth - 1) for side in (left, *rest)]
            # A chain repeats its middle terms, so chains inside those would double the work at each level.
            if any(isinstance(inner, ast.Compare) for side in rest[:-1] for inner in ast.walk(side)):
                raise InputError("the middle of a chain of comparisons cannot hold another comparison")
            pairs = [Expression(_SYMBOLS[type(sign)], (*sides[i : i + 2],)) for i, sign in enumerate(signs)]
            return pairs[0] if len(pairs) == 1 else Expression("and", tuple(pairs))
        case ast.IfExp():
            branches: list[ast.expr] = []
            while isinstance(node, ast.IfExp):
                branches, node = [*branches, node.body, node.test], node.orelse
            return of("if", *branches, node)
        case ast.Call(ast.Name(id=name), parts, []):
            if name not in _FUNCTIONS:
                raise InputError(f"unknown function {brief(name)}; {suggestion(name, _FUNCTIONS)}")
            if len(parts) < 2 or (name == "valuation" and len(parts) > 2):
                raise InputError(f"{name} takes two numbers" + ("" if name == "valuation" else " or more"))
            return of(name, *parts)
    raise InputError(f"this is no formula; {_GRAMMAR}")
