"""A formula by cases, in words, in the language of claims, in LaTeX and in sympy."""

import re
from dataclasses import dataclass
from typing import Any, NamedTuple

from stabcas.cas import InputError
from stabcas.text.formula import Expression, parse_formula


class Congruence(NamedTuple):
    """The expression leaves the residue when it is divided by the modulus, or equals it if that is 0."""

    expression: str
    modulus: int
    residue: int = 0

    def __str__(self) -> str:
        left = self.expression if self.expression.isidentifier() else f"({self.expression})"
        return f"{left} % {self.modulus} == {self.residue}" if self.modulus else f"{left} == {self.residue}"

    @property
    def is_division(self) -> bool:
        return self.modulus > 0 and not self.residue

    def latex(self) -> str:
        left = re.sub(r"[A-Za-z]\w+", r"\\mathit{\g<0>}", self.expression).replace("_", r"\_")
        left = re.sub(r"\^(\w+)", r"^{\1}", left).replace("*", r"\,").replace("%", r"\bmod ")
        if self.is_division:
            return rf"{self.modulus} \mid {left}"
        return (
            rf"{left} \equiv {self.residue} \pmod{{{self.modulus}}}"
            if self.modulus
            else f"{left} = {self.residue}"
        )


class Branch(NamedTuple):
    value: str
    alternatives: tuple[tuple[Congruence, ...], ...]
    """The branch applies if all the congruences of one alternative hold."""


@dataclass(frozen=True, repr=False)
class Formula:
    """An integer that depends on a family's parameters. As text it can be claimed, and it can be called.

    >>> import stabcas
    >>> family = {"kind": "bicycle", "f": "1 + x + xy", "g": "1 + y + xy", "torus": ["{L}", "{M}"]}
    >>> k = stabcas.certify(family | {"parameters": {"L": "1..", "M": "1.."}}).formulas["k"]
    >>> k, k(L=6, M=9)
    (4 if L % 3 == 0 and M % 3 == 0 else 0, 4)
    """

    _branches: tuple[Branch, ...]
    """The first that applies gives the value."""
    _otherwise: str

    def __str__(self) -> str:
        def condition(branch: Branch) -> str:
            return " or ".join(" and ".join(map(str, alternative)) for alternative in branch.alternatives)

        return (
            "".join(f"{branch.value} if {condition(branch)} else " for branch in self._branches)
            + self._otherwise
        )

    __repr__ = __str__

    def __call__(self, **values: int) -> int:
        formula = parse_formula(str(self))
        if missing := sorted(set(formula.names()) - values.keys()):
            raise InputError(f"give a value for {', '.join(missing)}")
        return formula.at(values)

    def words(self) -> list[str]:
        """One line for each case, as in "4 if 3 divides L and M"."""
        lines = [f"{value} if {', or '.join(map(_in_words, each))}" for value, each in self._branches]
        if not lines:
            return [f"{self._otherwise} at every size"]
        if len(lines) == 1:
            return [f"{lines[0]}, and {self._otherwise} otherwise"]
        return [lines[0], *(f"else {line}" for line in [*lines[1:], self._otherwise])]

    def latex(self) -> str:
        """For mathematics mode, with amsmath."""

        def power(value: str) -> str:
            return re.sub(r"\^(\w+)", r"^{\1}", value)

        rows = []
        for i, (value, alternatives) in enumerate(self._branches):
            each = (r" \text{ and } ".join(part.latex() for part in parts) for parts in alternatives)
            condition = r", \text{ or } ".join(each)
            rows.append(rf"{power(value)} & \text{{{'else if' if i else 'if'} }} {condition} \\ ")
        last = power(self._otherwise)
        return rf"\begin{{cases}} {''.join(rows)}{last} & \text{{otherwise}} \end{{cases}}" if rows else last

    def _repr_latex_(self) -> str:
        return f"${self.latex()}$"

    def sympy(self) -> Any:
        """A `Piecewise` in plain symbols, which are named as the parameters."""
        import sympy

        return _in_sympy(parse_formula(str(self)), sympy)


def _in_words(parts: tuple[Congruence, ...]) -> str:
    divided: dict[int, list[str]] = {}
    others = []
    for part in parts:
        if part.is_division:
            divided.setdefault(part.modulus, []).append(part.expression)
        else:
            others.append(
                f"{part.expression} = {part.residue}" + (f" mod {part.modulus}" if part.modulus else "")
            )
    return " and ".join([*others, *(f"{m} divides {' and '.join(each)}" for m, each in divided.items())])


def _in_sympy(formula: Expression, sympy: Any) -> Any:
    parts = [_in_sympy(part, sympy) for part in formula.parts]
    match formula.operation:
        case "number":
            return sympy.Integer(formula.number)
        case "name":
            return sympy.Symbol(formula.name)
        case "if":
            return sympy.Piecewise(*zip(parts[::2], [*parts[1::2], True], strict=True))
        case "-":
            return parts[0] - parts[1]
    names = {"+": "Add", "*": "Mul", "^": "Pow", "%": "Mod", "==": "Eq", "and": "And", "or": "Or"}
    return getattr(sympy, names[formula.operation])(*parts)
