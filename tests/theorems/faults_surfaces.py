"""One planted fault for each statement on surfaces."""

from dataclasses import replace

import numpy as np

from stabcas.cas import Matrix
from stabcas.codes import FiniteCode
from stabcas.constructions import surfaces
from stabcas.constructions.surfaces import Majorana, Map, VertexSurface, bounds, cyclic, labelled
from stabcas.constructions.surfaces.majorana import MajoranaSurfaceCode
from stabcas.constructions.surfaces.maps import map as map_module
from support import distort


def distort_property(owner, name, change):
    """As `distort`, for a cached property. `change` gets the object too."""

    def plant(monkeypatch):
        original = vars(owner)[name].func
        monkeypatch.setattr(owner, name, property(lambda self: change(self, original(self))))

    return plant


def petrie(graph):
    """The same graph with each edge given a half twist, which changes the surface."""
    return map_module.derived(graph.lam[graph.tau], graph.rho, graph.tau)


def dropped_check(name):
    """The family loses three of its checks, since up to two follow from the others."""
    return distort(surfaces, name, lambda code: FiniteCode(code.stabilizers[:, 3:]))


def shifted_cyclic_code(monkeypatch):
    original = cyclic.cyclic_code
    monkeypatch.setattr(cyclic, "cyclic_code", lambda n, p, q, r: original(n + 1, p, q, r))


blind_colouring = distort(Map, "checkerboard", lambda _: None)
short_runs = distort(labelled, "_runs", lambda runs: Matrix.vstack(runs[:1, :] * 0, runs[1:, :]))
long_systole = distort(surfaces, "homological_systole", lambda length: 2 * length + 2)
twisted_decoding_graph = distort_property(
    Map, "decoding_graph", lambda _, parts: tuple((petrie(part), sectors) for part, sectors in parts)
)

FAULTS = {
    "checkerboard-colouring": blind_colouring,
    "checkerboard-defects": distort_property(Map, "defect", lambda _, edges: edges[1:]),
    "homology-of-a-map": distort(surfaces, "homology", lambda found: found._replace(cycles=found.cocycles)),
    "medial-keeps-the-surface": distort_property(Map, "medial", lambda _, medial: petrie(medial)),
    "medial-maps": distort_property(Map, "medial", lambda graph, _: graph),
    "decoding-graph-embeds": twisted_decoding_graph,
    "doubled-map": distort(Map, "doubled", lambda doubled: doubled.medial),
    "paulis-for-any-pattern": distort(surfaces, "paulis_with_commutation", lambda paulis: paulis[:, ::-1]),
    "cyclically-anticommuting-lists": distort(
        surfaces, "anticommuting_list", lambda paulis: paulis[:, [1, 0, *range(2, paulis.width)]]
    ),
    "majorana-code-dimension": distort(Majorana, "__mul__", lambda product: replace(product, turns=0)),
    "majorana-code-is-the-qubit-code": distort(
        MajoranaSurfaceCode, "on_qubits", lambda pauli: pauli[::-1, :]
    ),
    "surface-code-dimension": distort(VertexSurface, "logical_dimensions", lambda found: found[1:]),
    "vertex-splitting": distort_property(labelled.LabelledMap, "split", lambda whole, _: whole),
    "homological-code-is-medial": distort(
        surfaces, "homological_code", lambda code: FiniteCode.css(code.css_checks[1], code.css_checks[0])
    ),
    "decoding-cycles-are-logical": short_runs,
    "trivial-trails": blind_colouring,
    "planar-trails-are-all-logicals": distort(labelled.LabelledMap, "omega", lambda paulis: paulis[:, 2:]),
    "checkerboard-distance": long_systole,
    "doubled-distance": long_systole,
    "face-width-bound": distort(surfaces, "face_width", lambda width: width + 1),
    "trail-bound": distort(bounds, "shortest_trail", lambda edges: edges and edges[1:]),
    "surface-distance": distort(
        bounds, "decoding_bounds", lambda found: replace(found, lower=found.upper + 1)
    ),
    "cyclic-toric-parameters": dropped_check("cyclic_toric_code"),
    "rotated-toric-parameters": dropped_check("rotated_toric_code"),
    "general-rotated-toric-parameters": dropped_check("rotated_toric_code"),
    "disjoint-supports": distort(surfaces, "disjointness_bound", lambda bound: bound + 1),
    "cyclic-code-dimension": distort(cyclic._Cyclic, "logical_dimensions", lambda found: found[:2]),
    "two-parameter-dimension": shifted_cyclic_code,
    "two-parameter-uniform-stabilizers": shifted_cyclic_code,
    "two-parameter-distance": shifted_cyclic_code,
    "concatenation-with-422": distort(
        cyclic, "_both_copies", lambda both: both[:, np.arange(both.width // 2)]
    ),
    "stellated-distance": dropped_check("stellated_code"),
    "high-genus-stellated-distance": dropped_check("high_genus_stellated_code"),
    "circle-packing-distance": dropped_check("circle_packing_code"),
}
