"""All that the checker knows. Each entry is "module:function" within this folder, and all else fails."""

from collections.abc import Mapping
from importlib import import_module
from typing import Any

from .reading import Invalid, brief

# (audit, keys, evidence) -> the Lattice or Finite that the keys of a code file define.
KINDS = {
    "lattice": "kinds.lattice:read_lattice",
    "bicycle": "kinds.lattice:read_bicycle",
    "stabilizer": "kinds.finite:read_stabilizer",
    "css": "kinds.finite:read_css",
    "surface": "kinds.surfaces.codes:read_surface",
    "cyclic": "kinds.surfaces.codes:read_cyclic",
    "concatenated-422": "kinds.surfaces.codes:read_concatenated",
    "product": "kinds.products.product:read_product",
    "complex": "kinds.products.factors:read_complex",
    "koszul": "kinds.products.factors:read_koszul",
    "lifted": "kinds.products.groups:read_lifted",
    "two-block": "kinds.products.groups:read_two_block",
    "cylinder": "kinds.regions:read_cylinder",
    "patch": "kinds.regions:read_patch",
    "defect": "kinds.regions:read_defect",
    "planar": "kinds.regions:read_planar",
}

# (audit) -> the true value of a result, which the checker compares with the stated one.
RESULTS = {
    "topological": "checks.order:topological",
    "local_logical": "checks.order:local_logical",
    "fusion_group": "checks.anyons:fusion_group",
    "spins": "checks.spins:spins",
    "braiding": "checks.spins:braiding",
    "spin_counts": "checks.spins:spin_counts",
    "toric_copies": "checks.spins:toric_copies",
    "periods": "checks.periods:periods",
    "period_multiples": "checks.periods:period_multiples",
    "boundaries": "checks.lagrangians:boundaries",
    "defects": "checks.lagrangians:defects",
    "n": "checks.size:n",
    "degeneracy": "checks.size:degeneracy",
    "logical_dimensions": "checks.size:logical_dimensions",
    "k": "checks.size:k",
    "distance": "checks.distance:distance",
    "distance_x": "checks.distance:distance_x",
    "distance_z": "checks.distance:distance_z",
    "distance_bounds": "checks.distance:distance_bounds",
    "distance_witness": "checks.distance:distance_witness",
    "genus": "kinds.surfaces.codes:genus",
    "orientable": "kinds.surfaces.codes:orientable",
    "checkerboardable": "kinds.surfaces.codes:checkerboardable",
    "twists": "kinds.surfaces.codes:twists",
    "undecided": "checks.claims:undecided",
    "claims": "checks.claims:verdicts",
}

# (audit, evidence) -> the dimensions of the logical qudits.
SIZE_METHODS = {
    "rows": "checks.size:by_rows",
    "kunneth": "checks.products:by_kunneth",
    "anyons": "checks.size:by_anyons",
}

# (audit, code, sector, lower, evidence) -> None, if no logical operator of the sector is below `lower`.
DISTANCE_METHODS = {
    "trivial": "checks.distance:trivially",
    "decoding graph": "checks.distance:by_search",
    "face-width": "checks.distance:by_search",
    "rotated toric codes": "kinds.surfaces.codes:by_family",
    "cyclic toric codes": "kinds.surfaces.codes:by_family",
    "concatenation with [[4,2,2]]": "kinds.surfaces.codes:by_concatenation",
    "product": "checks.products:by_factors",
    "search": "checks.distance:by_search",
    "brouwer-zimmermann": "checks.distance:by_search",
    "cycle": "checks.distance:by_search",
}


def look_up(registry: Mapping[str, str], name: str, noun: str) -> Any:
    if name not in registry:
        raise Invalid(f"this checker does not know the {noun} {brief(name)}")
    module, function = registry[name].split(":")
    return getattr(import_module(f".{module}", __package__), function)
