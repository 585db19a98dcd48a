"""Placeholders in the keys of a code file. A value is put in as data: nothing is evaluated."""

import re
from collections.abc import Collection, Iterator, Mapping
from typing import Any

from stabcas.cas import InputError
from stabcas.cas.errors import brief, suggestion
from stabcas.files.document import Place

NAME = r"[A-Za-z][A-Za-z0-9_]*"
_PLACEHOLDER = rf"\{{ *(?P<minus>-?) *(?P<name>{NAME}) *\}}"
_WHOLE = re.compile(rf"\s*{_PLACEHOLDER}\s*")
_INSIDE = re.compile(rf"(?:(?P<power>(?:\^|\*\*) *+[({{]??) *(?P<sign>-?) *)?{_PLACEHOLDER}")
PATH_KEYS = ("hx", "hz", "matrix", "path", "left", "right", "code", "bulk", "outer")
"""A text that is the whole value of one of these keys names a file."""
_WORD_KEYS = ("name", "kind", "family", "bulk", "paulis", "lists", "face_paulis")


def texts(node: Any, place: Place = ()) -> Iterator[tuple[Place, str]]:
    """Every text among some keys, with its place."""
    if isinstance(node, str):
        yield place, node
    elif isinstance(node, dict | list):
        for step, child in node.items() if isinstance(node, dict) else enumerate(node):
            yield from texts(child, (*place, step))


def used(node: Any, names: Collection[str]) -> set[str]:
    """The parameters that some keys depend on."""
    return {found["name"] for _, text in texts(node) for found in _INSIDE.finditer(text)} & set(names)


def check(text: str, parameters: Mapping[str, Any]) -> None:
    """Refuses a placeholder that could not be filled. Other braces are left, as LaTeX has them."""
    whole = _WHOLE.fullmatch(text)
    for found in _INSIDE.finditer(text):
        name = found["name"]
        if name not in parameters:
            if whole or found["power"]:
                raise InputError(f"unknown parameter {brief(name)}; {suggestion(name, parameters)}")
        elif not isinstance(parameters[name], range):
            kinds = (int,) if found["minus"] or found["power"] else (int, str)
            for value in parameters[name] if found["minus"] or not whole else ():
                if type(value) not in kinds:
                    wanted = "an integer" if len(kinds) == 1 else "an integer or text"
                    raise InputError(f"here {name} must be {wanted}, and it takes the value {brief(value)}")
    for braces in re.findall(r"\{[^{}]*\}", _INSIDE.sub("", text)):
        if parameters.keys() & re.findall(NAME, braces):
            raise InputError(
                f"{brief(braces)} is not evaluated: braces hold one parameter, as in {{a}} or {{-a}}; "
                "write x^{a}*x for x^{a+1}"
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
    if (whole := _WHOLE.fullmatch(node)) and whole["name"] in values:
        return -values[whole["name"]] if whole["minus"] else values[whole["name"]]
    return _INSIDE.sub(lambda found: _written(found, values, not literal), node)


def _is_literal(key: str, value: Any) -> bool:
    return key in _WORD_KEYS or (key in PATH_KEYS and isinstance(value, str))


def _written(found: re.Match[str], values: Mapping[str, Any], formula: bool) -> str:
    """In a formula, a value is bracketed wherever it could run into its neighbours."""
    if found["name"] not in values:
        return found[0]
    value = -values[found["name"]] if found["minus"] else values[found["name"]]
    before, after = found.string[: found.start()][-1:], found.string[found.end() :][:1]
    if found["power"]:
        return f"{found['power']}{-value if found['sign'] else value}" + " " * after.isdigit()
    bare = type(value) is int and value >= 0 and not (re.match(r"[\w})]", before) or after.isdigit())
    return f"({value})" if formula and not bare else str(value)
