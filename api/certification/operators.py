"""The operators that `certify` prints on request: logical operators, and the strings of anyons.

They are no results: nothing claims them, and a certificate leaves them out.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Any

from stabcas.cas import InputError, LimitError, TimeLimitError, time_limit
from stabcas.cas.deadline import time_left
from stabcas.codes import LatticeCode
from stabcas.codes.base import Periods
from stabcas.codes.lattice import AnyCode
from stabcas.codes.spins import RIGHT, UP
from stabcas.files.document import Document
from stabcas.results.key import Lines, why_stopped
from stabcas.text import number
from stabcas.text.json_text import portable
from stabcas.text.pauli_text import describe_operators

_SHARE_OF_TIME = 0.5


@dataclass
class Operators:
    """Further keys of the JSON, and further lines of the report."""

    values: dict[str, Any] = field(default_factory=dict)
    lines: list[tuple[str, str]] = field(default_factory=list)


def find_operators(code: AnyCode, torus: Periods | None, *, logicals: bool, strings: bool) -> Operators:
    """Those asked for, in a share of the time left. A key is None if there are none, or past a limit."""
    found = Operators()

    def add(lines: Callable[[], Lines], *keys: str) -> None:
        found.values |= dict.fromkeys(keys)
        try:
            found.lines += list(lines())
        except (TimeLimitError, LimitError) as stop:
            found.lines.append((keys[0], f"not found: {why_stopped(stop)}"))

    with Document(code.source.path or code.name).at(), time_limit(_SHARE_OF_TIME * time_left()):
        if logicals:
            if code.is_error_model:
                raise InputError("--logicals needs a code, and this is an error model")
            add(lambda: _logicals(code, torus, found.values), "logicals")
        if strings:
            if not isinstance(code, LatticeCode) or code.ring.dimension != 2:
                raise InputError("--strings needs a lattice code in two variables")
            add(lambda: _strings(code, found.values), "strings", "toric_pairs")
    return Operators(portable(found.values), found.lines)


def _logicals(code: AnyCode, torus: Periods | None, values: dict[str, Any]) -> Lines:
    basis = code.on_torus(torus).logical_basis
    pairs = list(zip(basis.dimensions, basis.strings(), strict=True))
    values["logicals"] = [{"dimension": dimension, "x": x, "z": z} for dimension, (x, z) in pairs]
    if not pairs:
        yield "logicals", "none"
    for i, (dimension, (x, z)) in enumerate(pairs, 1):
        yield (
            f"logical X{i}",
            x if dimension == code.qudit_dimension else f"{x} (dimension {number(dimension)})",
        )
        yield f"logical Z{i}", z


def _strings(code: LatticeCode, values: dict[str, Any]) -> Lines:
    if not code.topological:
        yield "strings", "none, since the code is not topological"
        return
    strings, pairs = _describe_strings(code), code.anyons.toric_pairs()
    values["strings"] = strings
    values["toric_pairs"] = None if pairs is None else [{"e": list(e), "m": list(m)} for e, m in pairs]
    if not strings:
        yield "strings", "none, since the only anyon is the trivial one"
    for i, anyon in enumerate(strings, 1):
        yield f"anyon a{i}", f"order {number(anyon['order'])}, syndrome {_listed(anyon['syndrome'])}"
        for variable, hop in anyon["hops"].items():
            operator = f"x = {_listed(hop['x'])}, z = {_listed(hop['z'])}"
            yield f"  hop in {variable}", f"{operator}; it arrives as {_anyon(hop['arrives_as'])}"
    if pairs is None:
        yield "e–m pairs", "none, since the anyons are no stack of toric codes of prime dimension"
    for i, (e, m) in enumerate(pairs or (), 1):
        yield "e–m pairs" if i == 1 else "", f"e{i} = {_anyon(e)}, m{i} = {_anyon(m)}"


def _describe_strings(code: LatticeCode) -> list[dict[str, Any]]:
    """For each generator of the fusion group, a syndrome, and operators that move it one cell forward."""
    anyons = code.anyons
    strings: list[dict[str, Any]] = [
        {"order": order, "syndrome": [*map(str, syndrome)], "hops": {}}
        for order, syndrome in zip(anyons.fusion_group, anyons.syndromes.T.tolist(), strict=True)
    ]
    for variable, step in zip(code.ring.variables, (RIGHT, UP), strict=True):
        hop = anyons.hop(step)
        for anyon, operator, arrival in zip(
            strings, describe_operators(hop.operators), hop.types.T.tolist(), strict=True
        ):
            anyon["hops"][variable] = {**operator, "arrives_as": arrival}
    return strings


def _listed(polynomials: Sequence[str]) -> str:
    return f"[{', '.join(polynomials)}]"


def _anyon(coordinates: Sequence[int]) -> str:
    return " + ".join(f"a{i}" if c == 1 else f"{number(c)}·a{i}" for i, c in enumerate(coordinates, 1) if c)
