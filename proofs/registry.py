"""All that the checker knows. Anything else in a certificate fails."""

from .audit import Registry, Rule
from .checks import anyons, claims, distance, lagrangians, order, periods, products, size, spins
from .kinds import finite, lattice, regions
from .kinds.products import factors, groups, product
from .kinds.surfaces import codes as surfaces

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
        "topological": Rule(order.topological),
        "local_logical": Rule(order.local_logical),
        "fusion_group": Rule(anyons.fusion_group),
        "spins": Rule(spins.spins),
        "braiding": Rule(spins.braiding),
        "spin_counts": Rule(spins.spin_counts),
        "toric_copies": Rule(spins.toric_copies),
        "periods": Rule(periods.periods),
        "period_multiples": Rule(periods.period_multiples),
        "boundaries": Rule(lagrangians.boundaries),
        "defects": Rule(lagrangians.defects),
        "n": Rule(size.n),
        "genus": Rule(surfaces.genus),
        "orientable": Rule(surfaces.orientable),
        "checkerboardable": Rule(surfaces.checkerboardable),
        "twists": Rule(surfaces.twists),
        "degeneracy": Rule(size.degeneracy),
        "logical_dimensions": Rule(size.logical_dimensions),
        "k": Rule(size.k),
        "distance": Rule(distance.distance),
        "distance_x": Rule(distance.distance_x),
        "distance_z": Rule(distance.distance_z),
        "distance_bounds": Rule(distance.distance_bounds),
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
