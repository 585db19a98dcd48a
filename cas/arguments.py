"""Checks the arguments of the public API against their annotations, so that a wrong type is an `InputError`.

Each public package ends with `check_public(globals())`. Only calls from outside stabcas are checked, since
mypy has checked the others. The check is of types alone, and converts nothing.
"""

import collections.abc as abc
import functools
import inspect
import os
import sys
import types
import typing
from collections.abc import Callable
from fractions import Fraction
from numbers import Rational
from typing import Annotated, Any, Literal, SupportsFloat, SupportsIndex, TypeVar, get_args, get_origin

import numpy as np
from numpy.typing import ArrayLike

from stabcas.cas.errors import InputError, brief

Method = TypeVar("Method")
_LISTS = (list, tuple, set, frozenset, abc.Sequence, abc.Set, abc.Collection, abc.Iterable)
# numpy's own alias is a union of private types, which would make no readable message.
_ARRAY_LIKE = get_args(ArrayLike)
_ARRAY = Annotated[np.ndarray | abc.Iterable[Any] | float, "an array", "arrays"]
_NUMBERS: dict[type, Any] = {
    bool: SupportsIndex | np.bool_ | None,
    int: SupportsIndex | np.bool_,
    float: SupportsFloat,
    Fraction: Rational,
}
_WORDS: dict[object, tuple[str, str]] = {
    bool: ("True or False", "booleans"),
    int: ("an integer", "integers"),
    float: ("a number", "numbers"),
    str: ("a string", "strings"),
    bytes: ("bytes", "bytes"),
    type(None): ("None", "None"),
    os.PathLike: ("a path", "paths"),
    np.ndarray: ("a numpy array", "numpy arrays"),
    abc.Callable: ("a function", "functions"),
    abc.Mapping: ("a dictionary", "dictionaries"),
}


def check_public(namespace: dict[str, Any]) -> None:
    """Makes the functions and classes in a package's `__all__` check their arguments."""
    for name in namespace["__all__"]:
        namespace[name] = checked(namespace[name], namespace["__name__"])


def checks_itself(method: Method) -> Method:
    """Marks a method of the innermost loops, where even a call that checks nothing would be felt."""
    vars(method)["checks_itself"] = True
    return method


@functools.cache
def checked(public: Any, package: str) -> Any:
    """A function as `package` exports it. A class is returned itself, with its public methods checked."""
    if not inspect.isclass(public):
        function = _checking(public)
        function.__module__ = package  # Pickle finds a function by its module and its name.
        return function
    for name, member in {**vars(public), "__init__": public.__init__}.items():
        is_static = isinstance(member, staticmethod)
        function = member.__func__ if is_static else member
        if not inspect.isfunction(function) or (name.startswith("_") and name != "__init__"):
            continue
        if getattr(function, "checks_itself", False):
            continue
        if is_static or function.__code__.co_argcount + function.__code__.co_kwonlyargcount > 1:
            function = _checking(function)
            setattr(public, name, staticmethod(function) if is_static else function)
    return public


def _checking(function: Callable[..., Any]) -> Callable[..., Any]:
    @functools.wraps(function)
    def call(*args: Any, **keywords: Any) -> Any:
        if not sys._getframe(1).f_globals.get("__name__", "").startswith("stabcas."):
            _check(function, args, keywords)
        return function(*args, **keywords)

    return call


def _check(function: Callable[..., Any], args: tuple[Any, ...], keywords: dict[str, Any]) -> None:
    positional, rest, hints = _parameters(function)
    names = positional + [rest] * (len(args) - len(positional))
    for name, value in (*zip(names, args, strict=False), *keywords.items()):
        if name in hints and not _fits(value, hints[name]):
            raise InputError(f"{name} must be {_words(hints[name])}, not {_shown(value)}")


@functools.cache
def _parameters(function: Callable[..., Any]) -> tuple[list[str], str, dict[str, Any]]:
    """The names of the positional parameters, that of *args if there is one, and each name's type."""
    parameters = inspect.signature(function).parameters.values()
    positional = [p.name for p in parameters if p.kind <= p.POSITIONAL_OR_KEYWORD]
    rest = next((p.name for p in parameters if p.kind == p.VAR_POSITIONAL), "")
    # The result's type is left out, since it may be imported for type checkers alone.
    given = types.SimpleNamespace(
        __annotations__={p.name: p.annotation for p in parameters if p.annotation is not p.empty}
    )
    hints = typing.get_type_hints(given, inspect.unwrap(function).__globals__, include_extras=True)
    return positional, rest, hints


def _options(hint: Any) -> tuple[Any, ...]:
    """The alternatives of a union or of a type variable. Any other type has none."""
    if isinstance(hint, TypeVar):
        return hint.__constraints__ or (hint.__bound__ or object,)
    options = get_args(hint) if get_origin(hint) in (typing.Union, types.UnionType) else ()
    others = tuple(option for option in options if option not in _ARRAY_LIKE)
    return (*others, _ARRAY) if len(options) - len(others) == len(_ARRAY_LIKE) else options


def _fits(value: Any, hint: Any) -> bool:
    """As Python is written: numpy's numbers are numbers, and any collection serves as a list or an array."""
    if type(value) is hint or hint is Any:
        return True
    if options := _options(hint):
        return any(_fits(value, option) for option in options)
    kind, inner = get_origin(hint) or hint, get_args(hint)
    if kind is Annotated:
        return _fits(value, inner[0])
    if kind is Literal:
        return isinstance(value, type(inner[0]))
    if kind in _NUMBERS:
        return isinstance(value, _NUMBERS[kind]) and not (isinstance(value, np.ndarray) and value.ndim)
    if kind is np.ndarray:
        return isinstance(value, np.ndarray | list | tuple | range)
    if kind in _LISTS:
        return _is_list_of(value, typing.Union[tuple(each for each in inner if each is not ...) or Any])  # noqa: UP007
    if getattr(kind, "_is_protocol", False):
        return all(hasattr(value, name) for name in vars(kind) if not name.startswith("_"))
    return isinstance(value, kind)


def _is_list_of(value: Any, entry: Any) -> bool:
    if isinstance(value, str):
        return entry is str
    if isinstance(value, np.ndarray):
        return value.ndim > 0 and all(_fits(first, entry) for first in value[:1])
    if not isinstance(value, list | tuple):
        return isinstance(value, abc.Iterable)  # To look inside an iterator would use it up.
    # One entry of each type is enough, but each inner list is looked into.
    samples = {id(each) if isinstance(each, list | tuple) else type(each): each for each in value}
    return all(_fits(each, entry) for each in samples.values())


def _words(hint: Any, plural: bool = False) -> str:
    """A type in plain words. `Annotated` gives a type its own words, and then their plural."""
    if options := _options(hint):
        *others, last = dict.fromkeys(_words(option, plural) for option in options)
        return f"{', '.join(others)} or {last}" if others else last
    kind, inner = get_origin(hint) or hint, get_args(hint)
    if kind is Annotated:
        return str(inner[-1] if plural else inner[1])
    if kind is Literal:
        return " or ".join(map(repr, inner))
    if kind in _LISTS:
        entries = "" if not inner or inner[0] is Any else f" of {_words(inner[0], plural=True)}"
        return ("lists" if plural else "a list") + entries
    name = kind.__name__
    article = "an" if name[0] in "AEIOU" else "a"
    one, many = _WORDS.get(kind, (f"{article} {name}", f"{name} objects"))
    return many if plural else one


def _shown(value: object) -> str:
    if isinstance(value, str | bytes | int | float | list | tuple | None):
        return brief(value)
    if isinstance(value, np.ndarray):
        return f"a numpy array of {value.dtype} with shape {value.shape}"
    return _words(type(value))
