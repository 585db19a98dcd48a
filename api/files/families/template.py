"""Placeholders in the keys of a code file. Braces hold a parameter, or a formula in the parameters."""

import re
from collections.abc import Collection, Iterator, Mapping
from typing import Any

from stabcas.cas import InputError, LimitError
from stabcas.cas.errors import brief, suggestion
from stabcas.files.document import Place
from stabcas.text.formula import Expression, parse_formula

NAME = r"[A-Za-z][A-Za-z0-9_]*"
_PLACEHOLDER = r"\{(?P<inside>[^{}]*)\}"
_WHOLE = re.compile(rf"\s*{_PLACEHOLDER}\s*")
_INSIDE = re.compile(rf"(?:(?P<power>(?:\^|\*\*) *+[({{]??) *(?P<sign>-?) *)?{_PLACEHOLDER}")
_ONE_NAME = re.compile(rf" *(?P<minus>-?) *(?P<name>{NAME}) *")
_MAX_WRITTEN_BITS = 3000
PATH_KEYS = ("hx", "hz", "matrix", "path", "left", "right", "code", "bulk", "outer")
"""A text that is the whole value of one of these keys names a file."""
_WORD_KEYS = (
    "name",
    "kind",
    "family",
    "bulk",
    "paulis",
    "lists",
    "face_paulis",
    "parameters",
    "distance_witness",
)


def texts(node: Any, place: Place = ()) -> Iterator[tuple[Place, str]]:
    """Every text among some keys, with its place."""
    if isinstance(node, str):
        yield place, node
    elif isinstance(node, dict | list):
        for step, child in node.items() if isinstance(node, dict) else enumerate(node):
            yield from texts(child, (*place, step))


def _placeholders(node: Any, names: Collection[str]) -> Iterator[str]:
    """What stands in each pair of braces that holds a parameter. Other braces are left, as LaTeX has them."""
    for _, text in texts(node):
        yield from (found["inside"] for found in _INSIDE.finditer(text) if _names(found["inside"], names))


def _names(inside: str, names: Collection[str]) -> set[str]:
    return set(re.findall(NAME, inside)).intersection(names)


def used(node: Any, names: Collection[str]) -> set[str]:
    """The parameters that some keys depend on."""
    return {name for inside in _placeholders(node, names) for name in _names(inside, names)}


def formulas(node: Any, names: Collection[str]) -> list[Expression]:
    """The formulas among some keys."""
    return [*map(_formula, _placeholders(node, names))]


def _formula(inside: str) -> Expression:
    """A lone parameter may have any name, even one that is a word of the language."""
    if lone := _ONE_NAME.fullmatch(inside):
        name = Expression("name", name=lone["name"])
        return Expression("*", (Expression("number", number=-1), name)) if lone["minus"] else name
    return parse_formula(inside)


def integer_formula(entry: Any) -> Expression | None:
    """The formula of an entry that is an integer or one pair of braces."""
    if type(entry) is int:
        return Expression("number", number=entry)
    return (
        _formula(whole["inside"]) if isinstance(entry, str) and (whole := _WHOLE.fullmatch(entry)) else None
    )


def check(text: str, parameters: Mapping[str, Any], holds_integers: bool = False) -> None:
    """Refuses a placeholder that could not be filled."""
    whole = _WHOLE.fullmatch(text)
    for found in _INSIDE.finditer(text):
        inside, lone = found["inside"], _ONE_NAME.fullmatch(found["inside"])
        if not (_names(inside, parameters) or holds_integers or (lone and (whole or found["power"]))):
            continue
        is_computed = bool(not lone or lone["minus"] or found["power"])
        for name in _formula(inside).names():
            if name not in parameters:
                raise InputError(f"unknown parameter {brief(name)}; {suggestion(name, parameters)}")
            if not isinstance(parameters[name], range) and (is_computed or not whole):
                for value in parameters[name]:
                    if type(value) not in ((int,) if is_computed else (int, str)):
                        wanted = "an integer" if is_computed else "an integer or text"
                        raise InputError(
                            f"here {name} must be {wanted}, and it takes the value {brief(value)}"
                        )


def fill(node: Any, values: Mapping[str, Any], literal: bool = False) -> Any:
    """The keys with each placeholder replaced. A text that is one placeholder becomes the value itself."""
    if isinstance(node, dict):
        filled = {key: fill(child, values, _is_literal(key, child)) for key, child in node.items()}
        return filled | {"name": str(filled["name"])} if isinstance(node.get("name"), str) else filled
    if isinstance(node, list):
        return [fill(child, values, literal) for child in node]
    if not isinstance(node, str) or "{" not in node:
        return node
    if (whole := _WHOLE.fullmatch(node)) and _names(whole["inside"], values):
        return _value(whole["inside"], values)
    return _INSIDE.sub(lambda found: _written(found, values, not literal), node)


def _is_literal(key: str, value: Any) -> bool:
    return key in _WORD_KEYS or (key in PATH_KEYS and isinstance(value, str))


def _value(inside: str, values: Mapping[str, Any]) -> Any:
    formula = _formula(inside)
    try:
        return values[formula.name] if formula.name else formula.at(values)
    except InputError as error:
        raise type(error)(f"{brief(inside)}: {error}") from None


def _written(found: re.Match[str], values: Mapping[str, Any], is_polynomial: bool) -> str:
    """In a polynomial, a value is bracketed wherever it could run into its neighbours."""
    if not _names(found["inside"], values):
        return found[0]
    value = _value(found["inside"], values)
    if type(value) is int and value.bit_length() > _MAX_WRITTEN_BITS:
        raise LimitError(f"{brief(found['inside'])}: inside a text, the limit is {_MAX_WRITTEN_BITS:,} bits")
    before, after = found.string[: found.start()][-1:], found.string[found.end() :][:1]
    if found["power"]:
        return f"{found['power']}{-value if found['sign'] else value}" + (" " if after.isdigit() else "")
    bare = type(value) is int and value >= 0 and not (re.match(r"[\w})]", before) or after.isdigit())
    return f"({value})" if is_polynomial and not bare else str(value)
