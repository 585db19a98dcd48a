"""The table of results. Its order is that of the computation, the report and the JSON."""

from typing import Any

from stabcas.results import anyons, distances, excitations, order, parameters, size, subsystem
from stabcas.results.key import Findings, Key
from stabcas.results.pure_distance import PURE_DISTANCE


class Results:
    """Each result as a typed attribute. One that does not apply, or was not settled, is None."""

    _findings: Findings

    topological = order.TOPOLOGICAL
    local_logical = order.LOCAL_LOGICAL
    fusion_group = anyons.FUSION_GROUP
    spins = anyons.SPINS
    braiding = anyons.BRAIDING
    spin_counts = anyons.SPIN_COUNTS
    toric_copies = anyons.TORIC_COPIES
    periods = anyons.PERIODS
    period_multiples = anyons.PERIOD_MULTIPLES
    boundaries = anyons.BOUNDARIES
    defects = anyons.DEFECTS
    transparent_anyons = subsystem.TRANSPARENT
    central_charge = subsystem.CENTRAL_CHARGE
    n = size.N
    genus = size.GENUS
    orientable = size.ORIENTABLE
    checkerboardable = size.CHECKERBOARDABLE
    twists = size.TWISTS
    degeneracy = size.DEGENERACY
    logical_dimensions = size.LOGICAL_DIMENSIONS
    k = size.K
    gauge_dimensions = subsystem.GAUGE_DIMENSIONS
    charge_groups = excitations.CHARGE_GROUPS
    mobility = excitations.MOBILITY
    pure_distance = PURE_DISTANCE
    distance = distances.DISTANCE
    distance_x = distances.DISTANCE_X
    distance_z = distances.DISTANCE_Z
    distance_bounds = distances.BOUNDS
    distance_x_bounds = distances.X_BOUNDS
    distance_z_bounds = distances.Z_BOUNDS
    distance_witness = distances.WITNESS
    _parameters = parameters.PARAMETERS


KEYS: dict[str, Key[Any]] = {key.name: key for key in vars(Results).values() if isinstance(key, Key)}
CLAIMS = {name: key.claim for name, key in KEYS.items() if key.claim}
