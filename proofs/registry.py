"""All that the checker knows. Anything else in a certificate fails."""

from functools import partial

from .audit import Registry, Rule
from .checks import (
    anyons,
    claims,
    distance,
    forms,
    generators,
    lagrangians,
    needs,
    order,
    periods,
    products,
    size,
    spins,
)
from .kinds import finite, lattice, regions
from .kinds.products import factors, groups, product
from .kinds.surfaces import codes as surfaces

_anyon_rule = partial(Rule, needs=needs.plane, is_absent=order.is_not_topological)
_COUNT_OR_NULL, _BOUNDS_OR_NULL = forms.or_null(forms.count), forms.or_null(forms.interval)

REGISTRY = Registry(
    kinds={
        "lattice": lattice.read_lattice,
        "bicycle": lattice.read_bicycle,
        "stabilizer": finite.read_stabilizer,
        "css": finite.read_css,
        "surface": surfaces.read_surface,
        "cyclic": surfaces.read_cyclic,
        "concatenated-422": surfaces.read_concatenated,
        "product": product.read_product,
        "complex": factors.read_complex,
        "koszul": factors.read_koszul,
        "lifted": groups.read_lifted,
        "two-block": groups.read_two_block,
        "cylinder": regions.read_cylinder,
        "patch": regions.read_patch,
        "defect": regions.read_defect,
        "planar": regions.read_planar,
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
        "boundaries": _anyon_rule(lagrangians.boundaries, claim=forms.count),
        "defects": _anyon_rule(lagrangians.defects, claim=forms.count),
        "n": Rule(size.n, needs.size, forms.count),
        "genus": Rule(surfaces.genus, surfaces.needs_surface, forms.count),
        "orientable": Rule(surfaces.orientable, surfaces.needs_surface, forms.truth),
        "checkerboardable": Rule(surfaces.checkerboardable, surfaces.needs_vertices, forms.truth),
        "twists": Rule(surfaces.twists, surfaces.needs_vertices, forms.count),
        "degeneracy": Rule(size.degeneracy, needs.size, forms.count),
        "logical_dimensions": Rule(size.logical_dimensions, needs.size, forms.counts, claims.judge_group),
        "k": Rule(size.k, needs.size, _COUNT_OR_NULL),
        "distance": Rule(distance.distance, needs.size, _COUNT_OR_NULL, distance.judge),
        "distance_x": Rule(distance.distance_x, needs.sides, _COUNT_OR_NULL, distance.judge),
        "distance_z": Rule(distance.distance_z, needs.sides, _COUNT_OR_NULL, distance.judge),
        "distance_bounds": Rule(distance.distance_bounds, needs.size, _BOUNDS_OR_NULL, distance.judge),
        "distance_witness": Rule(distance.distance_witness),
        "undecided": Rule(claims.undecided),
        "claims": Rule(claims.verdicts),
    },
    size_methods={"rows": size.by_rows, "kunneth": products.by_kunneth, "anyons": size.by_anyons},
    distance_methods={
        "trivial": distance.trivially,
        "decoding graph": distance.by_search,
        "face-width": distance.by_search,
        "rotated toric codes": surfaces.by_family,
        "cyclic toric codes": surfaces.by_family,
        "concatenation with [[4,2,2]]": surfaces.by_concatenation,
        "product": products.by_factors,
        "search": distance.by_search,
        "brouwer-zimmermann": distance.by_search,
        "cycle": distance.by_search,
    },
)
