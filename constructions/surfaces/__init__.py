"""Surface codes with twists, from any graph on a closed surface (arXiv:2101.09349)."""

from stabcas.cas.arguments import check_public
from stabcas.constructions.surfaces.bounds import disjointness_bound
from stabcas.constructions.surfaces.code import (
    Surface,
    VertexSurface,
    homological_code,
    improper_medial,
    surface_code,
)
from stabcas.constructions.surfaces.cyclic import (
    concatenated_with_422,
    cyclic_code,
    two_parameter_cyclic_code,
)
from stabcas.constructions.surfaces.families import (
    circle_packing_code,
    cyclic_toric_code,
    high_genus_stellated_code,
    rotated_surface_code,
    rotated_toric_code,
    stellated_code,
    triangle_code,
)
from stabcas.constructions.surfaces.lists import anticommuting_list, lists_by_faces, paulis_with_commutation
from stabcas.constructions.surfaces.majorana import Majorana, MajoranaCode, majorana_surface_code
from stabcas.constructions.surfaces.maps.homology import face_width, homological_systole, homology
from stabcas.constructions.surfaces.maps.map import Map
from stabcas.constructions.surfaces.maps.polygons import map_from_faces, oriented_map, planar_map
from stabcas.constructions.surfaces.maps.regular import regular_map, regular_maps
from stabcas.constructions.surfaces.maps.symmetry import automorphisms, isomorphic

__all__ = [
    "Majorana",
    "MajoranaCode",
    "Map",
    "Surface",
    "VertexSurface",
    "anticommuting_list",
    "automorphisms",
    "circle_packing_code",
    "concatenated_with_422",
    "cyclic_code",
    "cyclic_toric_code",
    "disjointness_bound",
    "face_width",
    "high_genus_stellated_code",
    "homological_code",
    "homological_systole",
    "homology",
    "improper_medial",
    "isomorphic",
    "lists_by_faces",
    "majorana_surface_code",
    "map_from_faces",
    "oriented_map",
    "paulis_with_commutation",
    "planar_map",
    "regular_map",
    "regular_maps",
    "rotated_surface_code",
    "rotated_toric_code",
    "stellated_code",
    "surface_code",
    "triangle_code",
    "two_parameter_cyclic_code",
]

check_public(globals())
