"""The kinds `surface`, `cyclic` and `concatenated-422`."""

from collections.abc import Callable, Hashable
from typing import Any

import numpy as np

from stabcas.cas import Ring
from stabcas.cas.errors import brief
from stabcas.cas.presentations.words import spell
from stabcas.codes import FiniteCode
from stabcas.constructions import surfaces
from stabcas.constructions.polling import polled
from stabcas.constructions.products.concatenation import Blocks
from stabcas.constructions.surfaces import Map, Surface, VertexSurface
from stabcas.constructions.surfaces.code import leaf_message, require_list
from stabcas.constructions.surfaces.cyclic import Concatenation
from stabcas.constructions.surfaces.maps.polygons import vertex_names
from stabcas.constructions.surfaces.maps.regular import LETTERS, read_relator
from stabcas.files.kinds.finite import describe_finite
from stabcas.files.table import Table, inline_matrix
from stabcas.text.json_text import as_integer

_FORMS = {
    "flags": ("lambda", "rho", "tau"),
    "faces": ("faces",),
    "relators": ("face_degree", "vertex_degree", "relators"),
    "family": ("family",),
}
_OPTIONS = ("qubits", "lists", "face_paulis")
_FAMILIES: dict[str, tuple[Callable[..., FiniteCode], tuple[str, ...]]] = {
    "triangle": (surfaces.triangle_code, ("size",)),
    "rotated-surface": (surfaces.rotated_surface_code, ("rows", "columns")),
    "stellated": (surfaces.stellated_code, ("s", "t")),
    "high-genus-stellated": (surfaces.high_genus_stellated_code, ("s", "t")),
    "circle-packing": (surfaces.circle_packing_code, ("logical_qubits", "size")),
    "cyclic-toric": (surfaces.cyclic_toric_code, ("a", "b")),
    "rotated-toric": (surfaces.rotated_toric_code, ("torus",)),
}


def read_surface(table: Table) -> FiniteCode:
    if "family" in table:
        return _read_family(table)
    table.allow(*(key for keys in _FORMS.values() for key in keys), *_OPTIONS)
    given = [form for form, keys in _FORMS.items() if any(key in table for key in keys)]
    if len(given) != 1:
        table.fail("give the map in exactly one way: by " + "; or by ".join(map(", ".join, _FORMS.values())))
    graph = {"flags": _read_flags, "faces": _read_faces, "relators": _read_relators}[given[0]](table)
    if table.choice("qubits", ("vertices", "edges"), "vertices") == "edges":
        for key in ("lists", "face_paulis"):
            if key in table:
                table.fail("with qubits on edges, the vertices have no lists", key)
        return surfaces.homological_code(graph, table.ring().modulus)
    _require_qubits(table, '; only qubits = "edges" takes other dimensions')
    names = vertex_names(table.data["faces"]) if "faces" in table else None
    for leaf in np.flatnonzero(graph.degrees == 1)[:1] if names else ():
        table.fail(leaf_message(brief(names and names[leaf])), "faces")
    return surfaces.surface_code(graph, _read_lists(table, graph, names))


def _require_qubits(table: Table, hint: str = "") -> None:
    if table.qudit_dimension != 2:
        table.fail(f"this code is defined on qubits, so qudit_dimension must be 2{hint}", "qudit_dimension")


def _read_flags(table: Table) -> Map:
    for key in _FORMS["flags"]:
        entries = table.items(key, "flags, one for each flag, numbered from 0")
        if set(map(type, entries)) != {int}:
            table.definition[key] = [entry if (n := as_integer(entry)) is None else n for entry in entries]
    return Map(*(table.definition[key] for key in _FORMS["flags"]))


def _read_faces(table: Table) -> Map:
    faces = table.items("faces", "cycles of vertices, such as [[0, 1, 2], [0, 1, 3], ...]")
    for i, face in enumerate(polled(faces)):
        if not (isinstance(face, list) and face and set(map(type, face)) <= {int, str}):
            table.fail(
                f"a face is a list of vertices, each an integer or text, not {brief(face)}", "faces", i
            )
    names = {name for face in faces for name in face}
    for name in sorted(name for name in names if type(name) is int and str(name) in names):
        table.fail(f"vertex {name} is written both with quotes and without; choose one", "faces")
    with table.at("faces"):
        return surfaces.map_from_faces(faces)


def _read_relators(table: Table) -> Map:
    degrees = table.integer("face_degree", least=1), table.integer("vertex_degree", least=1)
    texts, plain = table.items("relators", 'words such as "(r*l*t)^5"', []), []
    for i, text in enumerate(texts):
        if not isinstance(text, str):
            table.fail(f"a relator is text in quotes, not {brief(text)}", "relators", i)
        with table.at("relators", i):
            plain.append(spell(read_relator(text), LETTERS))
    table.definition["relators"] = plain
    with table.at("relators"):
        return surfaces.regular_map(*degrees, texts)


def _read_lists(table: Table, graph: Map, names: list[Hashable] | None) -> dict[int, tuple[str, ...]]:
    """`face_paulis` gives every vertex a list, and `lists` overrides single ones."""
    found = {}
    if "face_paulis" in table:
        with table.at("face_paulis"):
            found = surfaces.lists_by_faces(graph, _read_paulis(table, "face_paulis"))
    if "lists" in table:
        lists = table.table("lists")
        numbers = {str(name): i for i, name in enumerate(names or range(graph.vertices))}
        lists.data = {str(key): value for key, value in lists.data.items()}
        lists.definition.clear()
        for key in polled(lists.data):
            if key not in numbers:
                known = "faces do not name it" if names else f"the vertices are 0 to {graph.vertices - 1}"
                lists.fail(f"there is no vertex {brief(key)}: {known}", key)
            found[numbers[key]] = _read_paulis(lists, key)
            with lists.at(key):
                require_list(graph, numbers[key], found[numbers[key]])
    return found


def _read_paulis(table: Table, key: str) -> tuple[str, ...]:
    texts = table.items(key, 'Paulis, such as ["X", "Z", "X", "Z"]')
    for i, text in enumerate(texts):
        if not isinstance(text, str):
            table.fail(f"a Pauli is text in quotes, not {brief(text)}", key, i)
    table.definition[key] = ["".join(text.upper().replace("_", "I").split()) for text in texts]
    return tuple(table.definition[key])


def _read_family(table: Table) -> FiniteCode:
    make, keys = _FAMILIES[table.choice("family", _FAMILIES)]
    table.allow("family", "lists", *keys)
    _require_qubits(table)
    if keys == ("torus",):
        table.items("torus", "periods, such as [3, 5] or [[1, 2], [-2, 1]]")
        code = make(table.torus(Ring(2, "x y")))
    else:
        code = make(*(table.integer(key) for key in keys if key in table or key != "columns"))
    surface = code.structure
    if "lists" not in table or not isinstance(surface, Surface):
        return code
    return surfaces.surface_code(surface.map, {**surface.lists, **_read_lists(table, surface.map, None)})


def read_cyclic(table: Table) -> FiniteCode:
    two = "s" in table or "t" in table
    table.allow(*("st" if two else "npqr"))
    _require_qubits(table)
    if two:
        return surfaces.two_parameter_cyclic_code(*map(table.integer, "st"))
    return surfaces.cyclic_code(*map(table.integer, "npqr"))


def read_concatenated(table: Table) -> FiniteCode:
    table.allow("outer")
    _require_qubits(table)
    code = table.table("outer").code()
    with table.at("outer"):
        return surfaces.concatenated_with_422(code.on_torus())


def _describe_factor(code: FiniteCode) -> dict[str, Any]:
    return describe_surface(code) or describe_finite(code)


def describe_surface(code: FiniteCode) -> dict[str, Any] | None:
    """The keys of a code that was built from a map or by concatenation, which keep what that proves."""
    surface = code.structure
    if isinstance(surface, Concatenation):
        return {"kind": "concatenated-422", "outer": _describe_factor(surface.outer)}
    if isinstance(surface, Blocks):
        return {
            "kind": "product",
            "product": "concatenated",
            "left": _describe_factor(surface.inner),
            "right": _describe_factor(surface.outer),
            "logical_x": inline_matrix(surface.x.T),
            "logical_z": inline_matrix(surface.z.T),
        }
    if not isinstance(surface, Surface):
        return None
    if isinstance(surface, VertexSurface) and surface.family:
        return {"kind": "surface", **surface.family}
    flags = {key: move.tolist() for key, move in zip(_FORMS["flags"], surface.map.moves, strict=True)}
    lists = {str(v): [pauli.replace("_", "I") for pauli in paulis] for v, paulis in surface.lists.items()}
    return {"kind": "surface", "qubits": surface.qubits, **flags} | ({"lists": lists} if lists else {})
