"""The kinds `surface`, `cyclic` and `concatenated-422`, their results and their bounds on the distance."""

import re
from collections import Counter
from collections.abc import Iterable
from itertools import combinations
from typing import Any

from ...algebra.laurent import Ring, Vector
from ...audit import Audit, look_up
from ...codes import Finite, Lattice
from ...reading import Invalid, Part, require
from .. import COMMON_KEYS
from .families import PARAMETERS, Lists, read_family
from .flags import Flags, read_faces
from .groups import read_regular

_OPTIONS = ("qubits", "lists", "face_paulis", *COMMON_KEYS)


class Surface(Finite):
    """`proved` is a lower bound on the distance by a theorem about the code's family."""

    def __init__(self, ring: Ring, size: int, terms: list[Vector], flags: Flags, proved: int = 1) -> None:
        super().__init__(ring, size, terms)
        self.flags, self.proved = flags, proved


class Concatenated(Finite):
    outer: Finite


def read_surface(audit: Audit, keys: Part, evidence: Part) -> Finite:
    ring, lists, proved, names = Ring(audit.d, [], audit.spend), Lists(), 1, list[Any]()
    if "family" in keys:
        if (family := keys["family"].text()) not in PARAMETERS:
            keys["family"].fail("this checker does not know the family")
        keys.only("family", "lists", *PARAMETERS[family], *COMMON_KEYS)
        flags, lists, proved = read_family(keys, family)
    elif "faces" in keys:
        keys.only("faces", *_OPTIONS)
        flags, names = read_faces(keys["faces"])
    elif "lambda" in keys:
        keys.only("lambda", "rho", "tau", *_OPTIONS)
        size = len(keys["lambda"].integers())
        flags = Flags(*(keys[key].permutation(size) for key in ("lambda", "rho", "tau")))
    else:
        keys.only("face_degree", "vertex_degree", "relators", *_OPTIONS)
        flags = read_regular(keys, audit.spend)
    audit.spend(10 * len(flags.lam))
    if (qubits := keys.get("qubits", "vertices").text()) == "edges":
        require("lists" not in keys and "face_paulis" not in keys, "qubits on edges have no lists")
        return _on_edges(ring, flags)
    require(qubits == "vertices" and audit.d == 2, "only qubits lie on vertices, and qudits on edges")
    if "face_paulis" in keys:
        lists = _lists_by_faces(flags, _paulis(keys["face_paulis"]))
    vertices = {str(name): v for v, name in enumerate(names or range(len(flags.rounds)))}
    require(len(vertices) == len(flags.rounds), "a vertex is named both by a number and by its text")
    for name in keys.get("lists", {}).names():
        require(name in vertices, "a list is given for a vertex that the map lacks")
        lists[vertices[name]], proved = _paulis(keys["lists"][name]), 1
    return Surface(ring, *_on_vertices(audit, flags, lists), flags, proved)


def _paulis(part: Part) -> list[str]:
    return [entry.text() for entry in part.items()]


def _odd(places: Iterable[int]) -> Vector:
    return {place: 1 for place, count in Counter(places).items() if count % 2}


def _on_edges(ring: Ring, flags: Flags) -> Surface:
    """An edge points away from its least flag, and each vertex and face is gone round from its own."""
    n, least = len(flags.lam) // 4, dict[int, int]()
    signs = [1 if least.setdefault(e, h) in (h, flags.tau[h]) else -1 for h, e in enumerate(flags.edge_of)]
    terms = []
    for start, cells in ((0, flags.rounds), (n, flags.borders)):
        for cell in cells:
            total = Counter[int]()
            for h in cell:
                total[start + flags.edge_of[h]] += signs[h]
            terms.append(ring.scaled(total))
    return Surface(ring, n, terms, flags)


def _on_vertices(audit: Audit, flags: Flags, lists: Lists) -> tuple[int, list[Vector]]:
    require(min(map(len, flags.rounds)) > 1, "a vertex is a leaf")
    n, first = sum((len(around) - 1) // 2 for around in flags.rounds), 0
    require(n, "the map holds no qubit")
    faces: list[list[int]] = [[] for _ in flags.borders]
    for vertex, around in enumerate(flags.rounds):
        degree = len(around)
        letters = _own_list(audit, lists[vertex], degree) if vertex in lists else _default_list(degree)
        for place, qubit, letter in letters:
            halves = {"X": [0], "Y": [0, n], "Z": [n]}[letter]
            faces[flags.face_of[around[place]]] += [half + first + qubit for half in halves]
        first += (degree - 1) // 2
    terms, lengths = list(map(_odd, faces)), list(map(len, flags.borders))
    # An outer face is left out. Each list multiplies to the identity, so it is the product of the others.
    if not flags.checkerboardable and (lengths.count(max(lengths)) == 1 or not flags.genus):
        del terms[-1 - lengths[::-1].index(max(lengths))]
    return n, terms


def _default_list(degree: int) -> list[tuple[int, int, str]]:
    """Eq. 16 of arXiv:2101.09349, as triples (place in the list, qubit, letter)."""
    found = []
    for j in range((degree - 1) // 2):
        low, high = j, degree - 1 - j
        if high - low == 2:
            found += [(low, j, "X"), (low + 1, j, "Y"), (high, j, "Z")]
        else:
            found += [(low, j, "X"), (low + 1, j, "Z"), (high - 1, j, "X"), (high, j, "Z")]
    return found


def _own_list(audit: Audit, paulis: list[str], degree: int) -> list[tuple[int, int, str]]:
    count = (degree - 1) // 2
    fits = count and len(paulis) == degree and all(re.fullmatch(f"[IXYZ]{{{count}}}", p) for p in paulis)
    require(fits, "a list does not fit its vertex")
    audit.spend(degree * degree)
    xs, zs = ([int(p.translate(str.maketrans("IXYZ", bits)), 2) for p in paulis] for bits in ("0110", "0011"))
    for i, j in combinations(range(degree), 2):
        anticommute = (xs[i] & zs[j] ^ zs[i] & xs[j]).bit_count() % 2
        require(anticommute == (j - i in (1, degree - 1)), "a list is not cyclically anticommuting")
    return [
        (i, j, letter) for i, pauli in enumerate(paulis) for j, letter in enumerate(pauli) if letter != "I"
    ]


def _lists_by_faces(flags: Flags, paulis: list[str]) -> Lists:
    """Vertex 0 has the list as given, and a neighbour turns or reflects it to agree along their edge."""
    degree, places = len(paulis), dict[int, int]()
    require(all(len(around) == degree for around in flags.rounds), "face_paulis does not fit a vertex")
    queue = [(0, 0, 1)]
    for h, place, way in queue:
        while h not in places:
            places[h] = places[flags.rho[h]] = place
            queue += [(flags.lam[h], place, way), (flags.lam[flags.rho[h]], place, -way)]
            h, place = flags.tau[flags.rho[h]], (place + way) % degree
    require(all(paulis[places[h]] == paulis[places[flags.lam[h]]] for h in places), "a face has two Paulis")
    return {vertex: [paulis[places[h]] for h in around] for vertex, around in enumerate(flags.rounds)}


def read_cyclic(audit: Audit, keys: Part, evidence: Part) -> Finite:
    keys.only(*("st" if "s" in keys else "npqr"), *COMMON_KEYS)
    if "s" in keys:
        s, t = keys["s"].integer(0), keys["t"].integer(0)
        n, p, q, r = s + t + 4, s + 1, s + 3, 1
    else:
        n, p, q, r = (keys[key].integer(1) for key in "npqr")
    require(audit.d == 2 and q not in (r, p + r) and n > max(q, p + r), "these parameters give no code")
    audit.spend(20 * n)
    terms = [_odd([(i + r) % n, (i + p + r) % n, n + i, n + (i + q) % n]) for i in range(n)]
    return Finite(Ring(2, [], audit.spend), n, terms)


def read_concatenated(audit: Audit, keys: Part, evidence: Part) -> Finite:
    keys.only("outer", *COMMON_KEYS)
    built = audit.build(keys["outer"], evidence.get("outer", {}))
    outer = built.on_torus if isinstance(built, Lattice) else built
    require(audit.d == 2 and not outer.classical, "the outer code is no quantum code on qubits")
    n = outer.size
    audit.spend(20 * (n + sum(map(len, outer.terms))))
    terms = [_odd(range(4 * block, 4 * block + 4)) for block in range(2 * n)]
    for x, z in ((1, 2), (2, 1)):
        terms += [_odd(4 * i + j for i in term for j in (0, x if i < n else z)) for term in outer.terms]
    code = Concatenated(outer.ring, 4 * n, terms)
    code.outer = outer
    return code


def by_family(audit: Audit, code: Finite, sector: str, lower: int, evidence: Part) -> None:
    require(isinstance(code, Surface) and lower <= code.proved, "no theorem of this family gives the bound")


def by_concatenation(audit: Audit, code: Finite, sector: str, lower: int, evidence: Part) -> None:
    """A logical operator is one of a copy of the outer code, with weight 2 or more on each of its blocks."""
    if not isinstance(code, Concatenated):
        raise Invalid("this code is no concatenation with [[4,2,2]]")
    method = look_up(audit.registry.distance_methods, evidence["method"].text(), "distance method")
    method(audit, code.outer, sector, (lower + 1) // 2, evidence.get("evidence", {}))


def needs_surface(audit: Audit) -> str | None:
    return None if isinstance(audit.code, Surface) else "a surface code"


def needs_vertices(audit: Audit) -> str | None:
    on_edges = audit.keys.get("qubits", "vertices").value == "edges"
    return needs_surface(audit) or ("a surface code with qubits on vertices" if on_edges else None)


def _flags(audit: Audit) -> Flags:
    if not isinstance(audit.code, Surface):
        raise Invalid("this is no surface code")
    return audit.code.flags


def genus(audit: Audit) -> int:
    return _flags(audit).genus


def orientable(audit: Audit) -> bool:
    return _flags(audit).orientable


def checkerboardable(audit: Audit) -> bool:
    return _flags(audit).checkerboardable


def twists(audit: Audit) -> int:
    return sum(len(around) % 2 for around in _flags(audit).rounds)
