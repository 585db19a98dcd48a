"""Checks as lists of supports, as in the entries of the Unitary Foundation's qLDPC challenge board."""

import json
import warnings
from collections.abc import Mapping, Sequence
from typing import Any

from stabcas.cas import InputError, InputWarning, Matrix
from stabcas.cas.errors import brief
from stabcas.codes import FiniteCode
from stabcas.codes.interval import Distance, Distances
from stabcas.codes.paulis import halves, weights
from stabcas.files.formats.code_file import to_json_file
from stabcas.files.table import Table
from stabcas.text.json_text import as_integer

_READ_KEYS = ("checks", "n", "k", "distance", "name", "code_type", "first_qudit", "qudit_dimension", "claims")
_SIDE_CLAIMS = {"X": "distance_x", "Z": "distance_z"}
_MOST_QUBITS, _HEAVIEST_CHECK = 700, 32
"""The limits in version 0.2 of the board's schema."""


def read(entry: Table) -> dict[str, Any]:
    """The keys of a code file, with the entry's n, k, distances and witnesses as claims."""
    if entry.qudit_dimension != 2:
        entry.fail("a list of supports has no powers, so it is for qubits", "qudit_dimension")
    checks = _table(entry, "checks")
    checks.only(*("S" if "S" in checks else "XZ"))
    is_css = "S" not in checks
    code_type = "css" if is_css else "stabilizer"
    if entry.choice("code_type", ("css", "stabilizer"), code_type) != code_type:
        entry.fail("a CSS code has the checks X and Z, and a stabilizer code has the checks S", "code_type")
    supports = _Supports(entry)
    if is_css:
        sides = {
            key: [supports.read(checks, row, key, i) for i, row in enumerate(checks.items(key, "supports"))]
            for key in "XZ"
        }
        n = supports.qubit_count()
        keys = {"kind": "css", "hx": _sparse(sides["X"], n), "hz": _sparse(sides["Z"], n)}
    else:
        terms = [supports.read_pauli(term) for term in checks.tables("S")]
        n = supports.qubit_count()
        keys = {"kind": "stabilizer", "matrix": _sparse([[*x, *(n + i for i in z)] for x, z in terms], 2 * n)}
    claims = {key: entry.integer(key, least=0) for key in ("n", "k") if key in entry}
    claims |= _distance_claims(entry, supports, "XZ" if is_css else "P")
    claims |= entry.value("claims", dict, "a table", {})
    unread = ", ".join(key for key in entry.data if key not in _READ_KEYS)
    entry.readings.append(
        f"lists of supports on {n} qubits; " + (f"skipped {unread}" if unread else "nothing skipped")
    )
    return {key: entry.data[key] for key in ["name"] if key in entry} | keys | {"claims": claims}


def _table(table: Table, key: str) -> Table:
    """An inner table whose keys are X, Z, S or P in any letter case."""
    data = table.value(key, dict, "a table")
    keys = {
        name.upper() if name in ("x", "z", "s", "p") and name.upper() not in data else name: data[name]
        for name in data
    }
    return table.with_data(keys, key)


class _Supports:
    """Reads an entry's lists of qubits, and keeps those that they name."""

    def __init__(self, entry: Table) -> None:
        self.entry, self.named = entry, set[int]()
        self.n = entry.integer("n", least=1) if "n" in entry else None
        self.first = entry.first_qudit

    def read(self, table: Table, given: object, *place: str | int) -> list[int]:
        numbers = [*map(as_integer, given)] if isinstance(given, list) else [None]
        qubits = [number - self.first for number in numbers if number is not None]
        if len(set(qubits)) < len(numbers):
            table.fail(
                f"a support is a list of different qubits, as in [0, 2, 5], not {brief(given)}", *place
            )
        for qubit in qubits:
            if qubit < 0 or (self.n is not None and qubit >= self.n):
                hint = (
                    "; if they count from 1, add first_qudit = 1"
                    if qubit == self.n and not self.first
                    else ""
                )
                table.fail(f"there is no qubit {brief(qubit + self.first)}{hint}", *place)
        self.named.update(qubits)
        return qubits

    def read_pauli(self, term: Table) -> tuple[list[int], list[int]]:
        term.only("X", "Z")
        x, z = (self.read(term, term.value(key, object, "a support", []), key) for key in "XZ")
        return x, z

    def qubit_count(self) -> int:
        """The stated n, or else as many as the checks name."""
        if self.n is None and 0 not in self.named and "first_qudit" not in self.entry:
            self.entry.warn("no check names qubit 0; if they count from 1, add first_qudit = 1", "checks")
        self.n = self.n or max(self.named, default=0) + 1
        return self.n


def _sparse(rows: list[list[int]], width: int) -> dict[str, object]:
    return {"shape": [len(rows), width], "entries": [[i, j, 1] for i, row in enumerate(rows) for j in row]}


def _distance_claims(entry: Table, supports: _Supports, letters: str) -> dict[str, Any]:
    """A distance is an upper bound unless it is listed as exact, and d is exact if every side is."""
    if not isinstance(entry.data.get("distance"), dict):
        return _claim("distance", entry.integer("distance", least=1), False) if "distance" in entry else {}
    listed, claims, witnesses, exact = _table(entry, "distance"), dict[str, Any](), [], []
    listed.only("d", *letters)
    for letter in filter(listed.__contains__, letters):
        side = listed.table(letter)
        exact.append(side.choice("confidence", ("upper_bound", "exact"), "upper_bound") == "exact")
        value = side.integer("value", least=1)
        if letter in _SIDE_CLAIMS:
            claims |= _claim(_SIDE_CLAIMS[letter], value, exact[-1])
        elif value != listed.integer("d", value):
            listed.fail("d and the value of P must be the same", "d")
        if "witness" in side:
            if letter == "P":
                x, z = map(set, supports.read_pauli(side.table("witness")))
                factors = {i: "Y" if i in x and i in z else "X" if i in x else "Z" for i in x | z}
            else:
                factors = dict.fromkeys(supports.read(side, side.data["witness"], "witness"), letter)
            witnesses.append("*".join(f"{factors[i]}{i}" for i in sorted(factors)) or "I")
    if "d" in listed or "P" in listed:
        d = listed.integer("d", least=1) if "d" in listed else value
        claims = _claim("distance", d, len(exact) == len(letters) and all(exact)) | claims
    return claims | ({"distance_witness": witnesses} if witnesses else {})


def _claim(name: str, value: int, is_exact: bool) -> dict[str, Any]:
    return {name: value} if is_exact else {f"{name}_bounds": [1, value]}


def require_fit(code: FiniteCode, authors: Sequence[str]) -> None:
    """What an entry needs but for its distance, so that no search is wasted."""
    if not authors or not all(isinstance(author, str) and author.strip() for author in authors):
        raise InputError("an entry of the board needs its authors; give --author once for each")
    if code.qudit_dimension != 2 or code.classical or not code.k:
        raise InputError("the board takes quantum codes on qubits, with at least one logical qubit")
    if code.n > _MOST_QUBITS or weights(code.stabilizers).max(initial=0) > _HEAVIEST_CHECK:
        limits = f"{_MOST_QUBITS} qubits and checks of weight {_HEAVIEST_CHECK}"
        warnings.warn(
            f"the board may refuse this entry, since it is past {limits}", InputWarning, stacklevel=2
        )


def write(
    code: FiniteCode, found: Distances, authors: Sequence[str], definition: Mapping[str, object]
) -> str:
    """An entry whose distances are exact where they were proved. `definition` holds a code file's keys."""
    if code.css_checks and found.x and found.z:
        checks: dict[str, object] = {
            key: _supports(h.T) for key, h in zip("XZ", code.css_checks, strict=True)
        }
        sides = {"X": _side(found.x, code.logical_basis.x), "Z": _side(found.z, code.logical_basis.z)}
        for letter, side in sides.items():
            side["witness"] = side["witness"][letter]
    else:
        checks = {"S": [term for term in _paulis(code.stabilizers) if any(term.values())]}
        sides = {"P": _side(found.overall, code.logical_basis.x)}
    keys = {key: value for key, value in definition.items() if key not in ("name", "claims")}
    is_listed = keys["kind"] in ("css", "stabilizer")
    construction = "Given by its checks." if is_listed else f"The stabcas code file {json.dumps(keys)}"
    entry = {
        "schema_version": "0.2" if "X" in sides else "0.4",
        "name": str(definition["name"])[:200] or "code",
        "code_type": "CSS" if "X" in sides else "stabilizer",
        "n": code.n,
        "k": code.k,
        "checks": checks,
        "distance": {"d": min(side["value"] for side in sides.values()), **sides},
        "provenance": {"authors": list(authors), "construction": construction},
    }
    return to_json_file(entry)


def _side(known: Distance, logicals: Matrix) -> dict[str, Any]:
    witness = logicals[:, :1] if known.witness is None else known.witness
    weight = int(weights(witness)[0])
    confidence = "exact" if known.lower == weight else "upper_bound"
    return {"value": weight, "confidence": confidence, "witness": _paulis(witness)[0]}


def _paulis(operators: Matrix) -> list[dict[str, list[int]]]:
    return [{"X": x, "Z": z} for x, z in zip(*map(_supports, halves(operators)), strict=True)]


def _supports(columns: Matrix) -> list[list[int]]:
    supports: list[list[int]] = [[] for _ in range(columns.width)]
    for qubit, j in zip(columns.terms.rows.tolist(), columns.terms.columns.tolist(), strict=True):
        supports[j].append(qubit)
    return supports
