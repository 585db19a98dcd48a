"""All that the checker knows. Anything else in a certificate fails."""

from functools import partial

from .audit import Registry, Rule
from .boundaries import completeness, condensation, edges
from .checks import (
    anyons,
    claims,
    concatenation,
    distance,
    error_models,
    excitations,
    forms,
    generators,
    lagrangians,
    needs,
    order,
    parameters,
    periods,
    products,
    pure_distance,
    size,
    spins,
    subsystem,
    torus_algebra,
)
from .kinds import error_model, finite, lattice, regions
from .kinds.products import factors, foliation, groups, product
from .kinds.surfaces import codes as surfaces
from .reading import Part

_anyon_rule = partial(Rule, needs=needs.plane, is_absent=order.is_not_topological)
_space_rule = partial(Rule, needs=excitations.needs_space, is_absent=order.is_not_topological)
_COUNT_OR_NULL, _BOUNDS_OR_NULL = forms.or_null(forms.count), forms.or_null(forms.interval)


def _side_bounds(side: str) -> Rule:
    return Rule(partial(distance.distance_bounds, key=side), needs.sides, _BOUNDS_OR_NULL, distance.judge)


REGISTRY = Registry(
    kinds={
        "lattice": lattice.read_lattice,
        "bicycle": lattice.read_bicycle,
        "stabilizer": finite.read_stabilizer,
        "css": finite.read_css,
        "error-model": error_model.read_error_model,
        "surface": surfaces.read_surface,
        "cyclic": surfaces.read_cyclic,
        "concatenated-422": surfaces.read_concatenated,
        "product": product.read_product,
        "complex": factors.read_complex,
        "foliated": foliation.read_foliated,
        "koszul": factors.read_koszul,
        "lifted": groups.read_lifted,
        "two-block": groups.read_two_block,
        "cylinder": regions.read_cylinder,
        "patch": regions.read_patch,
        "defect": regions.read_defect,
        "planar": regions.read_planar,
        "boundary": edges.read_boundary,
        "defect-line": edges.read_defect_line,
    },
    results={
        "topological": Rule(order.topological, needs.lattice, forms.truth),
        "local_logical": Rule(order.local_logical),
        "fusion_group": _anyon_rule(anyons.fusion_group, claim=forms.counts, judge=claims.judge_group),
        "spins": _anyon_rule(spins.spins, claim=forms.turns, judge=generators.judge),
        "braiding": _anyon_rule(spins.braiding, claim=forms.turn_matrix, judge=generators.judge),
        "spin_counts": _anyon_rule(spins.spin_counts, claim=forms.spin_counts),
        "toric_copies": Rule(
            spins.toric_copies, needs.prime_plane, forms.count, is_absent=spins.is_no_toric_stack
        ),
        "periods": _anyon_rule(periods.periods, claim=forms.counts, judge=periods.judge),
        "period_multiples": Rule(periods.period_multiples),
        "boundaries": _anyon_rule(lagrangians.boundaries, needs=needs.stabilizer_plane, claim=forms.count),
        "defects": _anyon_rule(lagrangians.defects, needs=needs.stabilizer_plane, claim=forms.count),
        "complete": Rule(completeness.complete),
        "condensed": Rule(condensation.condensed),
        "syndromes": Rule(condensation.syndromes),
        "left_anyons": Rule(condensation.left_anyons),
        "transparent_anyons": _anyon_rule(
            subsystem.transparent_anyons,
            needs=needs.gauge_plane,
            claim=forms.counts,
            judge=claims.judge_group,
        ),
        "central_charge": _anyon_rule(
            subsystem.central_charge, needs=needs.gauge_plane, claim=_COUNT_OR_NULL
        ),
        "n": Rule(size.n, needs.size, forms.count),
        "genus": Rule(surfaces.genus, surfaces.needs_surface, forms.count),
        "orientable": Rule(surfaces.orientable, surfaces.needs_surface, forms.truth),
        "checkerboardable": Rule(surfaces.checkerboardable, surfaces.needs_vertices, forms.truth),
        "twists": Rule(surfaces.twists, surfaces.needs_vertices, forms.count),
        "degeneracy": Rule(torus_algebra.degeneracy, needs.size, forms.count),
        "logical_dimensions": Rule(size.logical_dimensions, needs.size, forms.counts, claims.judge_group),
        "k": Rule(size.k, needs.size, _COUNT_OR_NULL),
        "gauge_dimensions": Rule(subsystem.gauge_dimensions, needs.gauge, forms.counts, claims.judge_group),
        "pure_distance": Rule(pure_distance.pure_distance, needs.quantum, forms.count, pure_distance.judge),
        "charge_groups": _space_rule(
            excitations.charge_groups, claim=excitations.read_groups, judge=excitations.judge_groups
        ),
        "mobility": _space_rule(
            excitations.mobility, claim=excitations.read_mobility, judge=excitations.judge_mobility
        ),
        "parameters": Rule(parameters.no_value, needs.size, Part.text, parameters.judge),
        "distance": Rule(distance.distance, needs.finite, _COUNT_OR_NULL, distance.judge),
        "distance_x": Rule(distance.distance_x, needs.sides, _COUNT_OR_NULL, distance.judge),
        "distance_z": Rule(distance.distance_z, needs.sides, _COUNT_OR_NULL, distance.judge),
        "distance_bounds": Rule(distance.distance_bounds, needs.finite, _BOUNDS_OR_NULL, distance.judge),
        "distance_x_bounds": _side_bounds("distance_x"),
        "distance_z_bounds": _side_bounds("distance_z"),
        "distance_witness": Rule(
            distance.distance_witness, needs.size, forms.texts, distance.judge_witnesses
        ),
        "undecided": Rule(claims.undecided),
        "claims": Rule(claims.verdicts),
    },
    size_methods={
        "rows": size.by_rows,
        "kunneth": products.by_kunneth,
        "anyons": size.by_anyons,
        "gauge": subsystem.by_gauge,
        "staircase": torus_algebra.by_staircase,
    },
    distance_methods={
        "trivial": distance.trivially,
        "decoding graph": distance.by_search,
        "face-width": distance.by_search,
        "rotated toric codes": surfaces.by_family,
        "cyclic toric codes": surfaces.by_family,
        "concatenation with [[4,2,2]]": surfaces.by_concatenation,
        "product": products.by_factors,
        "concatenation": concatenation.by_blocks,
        "fewer detectors": error_models.by_fewer_detectors,
        "search": distance.by_search,
        "brouwer-zimmermann": distance.by_search,
        "windows": distance.by_search,
        "cycle": distance.by_search,
    },
)
