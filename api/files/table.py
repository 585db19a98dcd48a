"""Typed access to one table of a code file. Every refusal names the file, the place and the cause."""

from __future__ import annotations

import re
import warnings
from collections.abc import Callable, Iterable, Mapping
from contextlib import AbstractContextManager
from typing import Any, NoReturn

import numpy as np

from stabcas.cas import InputError, InputWarning, LimitError, Matrix, Polynomial, Ring, Sublattice
from stabcas.cas.errors import brief, suggestion
from stabcas.cas.rings.integers import prime_powers
from stabcas.cas.rings.parser import latin_name, parse
from stabcas.codes.lattice import AnyCode
from stabcas.files.document import Document, Place
from stabcas.files.formats.contents import MAX_MATRIX_SIDE, Reading
from stabcas.files.formats.linked import linked_matrix
from stabcas.files.samples import ALL_SAMPLES
from stabcas.text.json_text import as_integer

MAX_VARIABLES = 16
_DENSE_ENTRIES = 100_000
_REQUIRED = object()
_COMMON_KEYS = ("kind", "name", "qudit_dimension", "claims", "where")
_NAMING = '. List others as `variables`, or define one as in where = { "π" = "xy" }'


class Table:
    """`definition` is the table again with matrix files inlined and polynomials in plain syntax.

    The readers below keep it up to date, so it is whole once the kind has read its keys.
    """

    def __init__(
        self,
        data: Mapping[str, Any],
        document: Document,
        place: Place = (),
        qudit_dimension: int = 2,
        build: Callable[[Table], AnyCode] | None = None,
    ) -> None:
        self.data, self.document, self.place, self._build = data, document, place, build
        self.definition = dict(data)
        self.readings: list[str] = []
        """How each matrix file was read, here or in an inner table."""
        self._outer: Table | None = None
        self._named: dict[Ring, dict[str, Polynomial]] = {}
        self._inherited_dimension = qudit_dimension

    def __contains__(self, key: str) -> bool:
        return self.data.get(key) is not None

    def at(self, *place: str | int) -> AbstractContextManager[None]:
        return self.document.at((*self.place, *place))

    def fail(self, cause: str, *place: str | int, error: type[InputError] = InputError) -> NoReturn:
        with self.at(*place):
            raise error(cause)

    def warn(self, cause: str, *place: str | int) -> None:
        with self.at(*place):
            warnings.warn(cause, InputWarning, stacklevel=2)

    def only(self, *keys: str, remedy: str = "") -> None:
        """Refuses every other key."""
        for key in self.data:
            if key not in keys:
                self.fail(f"unknown key {brief(key)}; {suggestion(str(key), keys)}{remedy}", str(key))

    def allow(self, *keys: str) -> None:
        """Refuses every key but these and the ones that every kind takes."""
        self.only(*keys, *_COMMON_KEYS, remedy=f" ({ALL_SAMPLES})")

    def one_of(self, *keys: str) -> str:
        """The one of these keys that is given."""
        given = [key for key in keys if key in self]
        if len(given) != 1:
            self.fail(f"give exactly one of the keys {', '.join(keys)}")
        return given[0]

    def value(self, key: str, kind: type, wanted: str, default: object = _REQUIRED) -> Any:
        if key not in self:
            return (
                self.fail(f"the key {key!r} is missing; it is {wanted}") if default is _REQUIRED else default
            )
        if not isinstance(self.data[key], kind):
            self.fail(f"this must be {wanted}, not {brief(self.data[key])}", key)
        return self.data[key]

    def integer(self, key: str, default: object = _REQUIRED, least: int | None = None) -> int:
        number = as_integer(self.value(key, object, "an integer", default))
        if number is None or (least is not None and number < least):
            wanted = "an integer" + ("" if least is None else f" from {least} up")
            self.fail(f"this must be {wanted}, not {brief(self.data[key])}", key)
        if key in self:
            self.definition[key] = number
        return number

    def choice(self, key: str, choices: Iterable[str], default: object = _REQUIRED) -> str:
        known = list(choices)
        word: str = self.value(key, str, "one of " + ", ".join(known), default)
        if word.lower() not in known:
            self.fail(f"unknown {key} {brief(word)}; {suggestion(word, known)}", key)
        if key in self:
            self.data, self.definition[key] = {**self.data, key: word.lower()}, word.lower()
        return word.lower()

    def items(self, key: str, wanted: str, default: object = _REQUIRED) -> list[Any]:
        return list(self.value(key, list, f"a list of {wanted}", default))

    def table(self, key: str) -> Table:
        inner = self.with_data(self.value(key, dict, "a table"), key)
        self.definition[key] = inner.definition
        return inner

    def tables(self, key: str, default: object = _REQUIRED) -> list[Table]:
        found = []
        for i, data in enumerate(self.value(key, list, f"a list of tables, each headed [[{key}]]", default)):
            if not isinstance(data, dict):
                self.fail(f"this must be a table, not {brief(data)}", key, i)
            found.append(self.with_data(data, key, i))
        if key in self:
            self.definition[key] = [inner.definition for inner in found]
        return found

    def with_data(self, data: Mapping[str, Any], *place: str | int) -> Table:
        """A table of these keys, at this place inside this one."""
        inner = Table(data, self.document, (*self.place, *place), self.qudit_dimension, self._build)
        inner.readings, inner._outer = self.readings, self
        return inner

    def code(self) -> AnyCode:
        """The code that this table defines, whatever its kind."""
        assert self._build is not None
        code = self._build(self)
        if self.place:
            with self.at():
                code.require_stabilizer_code("this kind")
        if self.definition.pop("where", None) and not self._named:
            self.fail("`where` names polynomials in the variables of a lattice, and there are none", "where")
        return code

    @property
    def is_subsystem(self) -> bool:
        return bool(self.value("subsystem", bool, "true or false", False))

    @property
    def qudit_dimension(self) -> int:
        """An inner table takes its parent's, unless it gives its own."""
        return self.integer("qudit_dimension", self._inherited_dimension, least=2)

    @property
    def first_qudit(self) -> int:
        """The number of the first qudit in sparse Pauli strings and in supports."""
        if (first := self.integer("first_qudit", 0)) not in (0, 1):
            self.fail(f"this must be 0 or 1, not {brief(first)}", "first_qudit")
        return first

    def ring(self, variables: Iterable[str] | None = None) -> Ring:
        """Z_d, or, given default variables, the Laurent ring on the key `variables`."""
        names = [] if variables is None else self.items("variables", "names", list(variables))
        if variables is not None and not 0 < len(names) <= MAX_VARIABLES:
            self.fail(f"there must be 1 to {MAX_VARIABLES} variables, not {len(names)}", "variables")
        with self.at("qudit_dimension"):
            prime_powers(Ring(self.qudit_dimension).modulus)
        with self.at("variables"):
            return Ring(self.qudit_dimension, names)

    def torus(self, ring: Ring) -> Sublattice | None:
        if "torus" not in self:
            return None
        periods = _integers(self.items("torus", "periods, such as [12, 6] or [[0, 12], [6, 4]]"))
        self.definition["torus"] = periods
        with self.at("torus"):
            return Sublattice(periods).fitting(ring)

    def polynomial(self, key: str, ring: Ring) -> Polynomial:
        found, self.definition[key] = self._polynomial(self.value(key, object, "a polynomial"), ring, key)
        return found

    def polynomials(self, key: str, ring: Ring, default: object = _REQUIRED) -> list[Polynomial]:
        read = [
            self._polynomial(text, ring, key, i)
            for i, text in enumerate(self.items(key, "polynomials", default))
        ]
        if key in self:
            self.definition[key] = [plain for _, plain in read]
        return [found for found, _ in read]

    def _polynomial(self, text: object, ring: Ring, *place: str | int) -> tuple[Polynomial, str | int]:
        if not isinstance(text, str | int) or isinstance(text, bool):
            self.fail(f"a polynomial is text in quotes, not {brief(text)}", *place)
        with self.at(*place):
            found = parse(text, ring, self._where(ring), _NAMING) if isinstance(text, str) else ring(text)
        return found, text if _is_plain(str(text), ring) else str(found)

    def _where(self, ring: Ring) -> dict[str, Polynomial]:
        """The polynomials that `where` names, here and in outer tables. Each may use those before it."""
        if ring not in self._named:
            named = self._named[ring] = dict(self._outer._where(ring)) if self._outer else {}
            for given, text in self.value("where", dict, 'a table such as { z = "xy" }', {}).items():
                if (name := latin_name(str(given))) in ring.variables:
                    self.fail(
                        f"{name} is a variable already; choose another name, or give `variables`", "where"
                    )
                with self.at("where", str(given)):
                    Ring(ring.modulus, [name])  # A name is spelled as a variable is.
                named[name] = self._polynomial(text, ring, "where", str(given))[0]
        return self._named[ring]

    def matrix(self, key: str, ring: Ring, remedy: str = "") -> Matrix:
        """Rows of entries, a path, or a table of `shape` and 0-based `entries` [row, column, value].

        `remedy` ends the warning that integers are reduced.
        """
        given = self.value(key, object, "a matrix")
        if isinstance(given, str) or (isinstance(given, dict) and "path" in given):
            return self._linked_matrix(key, ring)
        if isinstance(given, dict):
            return self.table(key)._sparse_matrix(ring)
        rows = self.items(key, "rows")
        for i, row in enumerate(rows):
            if not isinstance(row, list):
                self.fail(f"a row must be a list, not {brief(row)}", key, i)
            if len(row) != len(rows[0]):
                self.fail(
                    f"the rows are ragged: row {i + 1} has {len(row)} entries and row 1 has {len(rows[0])}",
                    key,
                )
        if all(set(map(type, row)) <= {int} for row in rows):
            if (largest := max((max(map(abs, row)) for row in rows if row), default=0)) >= ring.modulus:
                self.warn(f"entries such as {brief(largest)} are reduced modulo {ring.modulus}{remedy}", key)
            return Matrix(ring, rows)
        read = [
            [self._entry(entry, ring, key, i, j) for j, entry in enumerate(row)] for i, row in enumerate(rows)
        ]
        self.definition[key] = [[plain for _, plain in row] for row in read]
        return Matrix(ring, [[found for found, _ in row] for row in read])

    def _linked_matrix(self, key: str, ring: Ring) -> Matrix:
        name, choices = self.data[key], {}
        if isinstance(name, dict):
            link = self.table(key)
            link.only("path", "layout", "alist_order", "select", "first_qudit")
            name = link.value("path", str, "the path of a matrix file")
            choices = {word: choice for word, choice in link.data.items() if word != "path"}
        with self.at(key):
            matrix, how = linked_matrix(
                name, self.document.folder, key, Ring(ring.modulus), Reading(**choices)
            )
        self.readings.append(f"{name}: {how}")
        self.definition[key] = inline_matrix(matrix)
        return matrix.over(ring)

    def _entry(self, entry: object, ring: Ring, *place: str | int) -> tuple[Polynomial | int, str | int]:
        if (number := as_integer(entry)) is not None:
            return number, number
        if not ring.dimension:
            self.fail(f"an entry must be an integer, not {brief(entry)}", *place)
        return self._polynomial(entry, ring, *place)

    def _sparse_matrix(self, ring: Ring) -> Matrix:
        self.only("shape", "entries")
        shape, entries = self.items("shape", "two integers"), self.items("entries", "[row, column, value]")
        if len(shape) != 2 or not all(type(side) is int and side >= 0 for side in shape):
            self.fail(f"this must be the numbers of rows and of columns, not {brief(shape)}", "shape")
        if max(shape) > MAX_MATRIX_SIDE:
            self.fail(
                f"this is past the limit of {MAX_MATRIX_SIDE:,} rows or columns", "shape", error=LimitError
            )
        if ring.modulus > 1 << 53:
            entries = self.definition["entries"] = _integers(entries)  # JSON has such values in quotes.
        for i, entry in enumerate(entries):
            if not (isinstance(entry, list) and [*map(type, entry)] == [int] * 3):
                self.fail(
                    f"this must be three integers [row, column, value], not {brief(entry)}", "entries", i
                )
            if not (0 <= entry[0] < shape[0] and 0 <= entry[1] < shape[1]):
                self.fail(f"{brief(entry)} lies outside the shape {shape}; indices start at 0", "entries", i)
        rows, columns, values = np.array(entries, dtype=object).reshape(-1, 3).T
        return Matrix.from_terms(ring, (shape[0], shape[1]), rows, columns, None, values)


def inline_matrix(matrix: Matrix) -> object:
    """A matrix of constants as `Table.matrix` reads it: as rows, or sparse where it is large or has none."""
    if matrix.height and matrix.height * matrix.width <= _DENSE_ENTRIES:
        return matrix.to_array().tolist()
    rows, columns, _, values = matrix.terms
    return {"shape": list(matrix.shape), "entries": np.column_stack([rows, columns, values]).tolist()}


def _integers(value: Any) -> Any:
    if isinstance(value, list):
        return [_integers(entry) for entry in value]
    return value if (number := as_integer(value)) is None else number


def _is_plain(text: str, ring: Ring) -> bool:
    """Whether a polynomial is spelled with ASCII + - * ^ ** ( ), whole variables, and every * written."""
    spaced = re.sub(r"(\^|\*\*) *-?[0-9]+", "", text)
    shape = re.sub(
        r"\w+", lambda word: "a" if word[0].isdigit() or word[0] in ring.variables else "?", spaced
    )
    return text.isascii() and not re.search(r"[^-+*()a ]|[a)] *[a(]|[-+*] *[-+*]|\( *\+|^ *\+", shape)
