"""Small members of the families of arXiv:2101.09349."""

from collections.abc import Sequence

from stabcas.codes import FiniteCode
from stabcas.constructions import surfaces
from stabcas.constructions.models.model import Model


def _regular(
    degrees: tuple[int, int], relators: Sequence[str], face_paulis: Sequence[str] = ()
) -> FiniteCode:
    graph = surfaces.regular_map(*degrees, relators)
    return surfaces.surface_code(graph, surfaces.lists_by_faces(graph, face_paulis) if face_paulis else None)


MODELS = {
    "rotated-surface": Model("The [[25,1,5]] rotated surface code", lambda: surfaces.rotated_surface_code(5)),
    "triangle": Model(
        "The [[19,1,5]] triangle code, with a twist in the centre", lambda: surfaces.triangle_code(5)
    ),
    "stellated": Model(
        "The [[32,2,5]] stellated code, with five patches", lambda: surfaces.stellated_code(5, 2)
    ),
    "stellated-torus": Model(
        "The [[13,2,4]] stellated code on a torus", lambda: surfaces.high_genus_stellated_code(3, 2)
    ),
    "stellated-genus-2": Model(
        "The [[23,4,4]] stellated code on a surface of genus 2",
        lambda: surfaces.high_genus_stellated_code(5, 2),
    ),
    "cyclic-toric": Model("The [[13,1,5]] cyclic toric code", lambda: surfaces.cyclic_toric_code(2, 3)),
    "hyperbolic-20": Model(
        "The [[20,5,4]] code of a non-orientable tiling by pentagons",
        lambda: _regular((5, 4), ["(r*t*r*l)^4", "(r*l*t)^5"]),
    ),
    "hyperbolic-32": Model(
        "The [[32,10,4]] code of a tiling by squares, with one Pauli for each face",
        lambda: _regular(
            (4, 6), ["(l*t*r*t*r)^3", "(t*r*l*r)^4", "(r*l*t)^6"], ["XI", "ZI", "XX", "IZ", "IX", "ZZ"]
        ),
    ),
}
