"""The kind `foliated`: the tensor product of a CSS code with the cluster chain."""

from ...algebra.laurent import Ring, term, transpose
from ...audit import Audit
from ...codes import MAX_QUDITS, Finite, Lattice
from ...reading import Part, require
from .. import COMMON_KEYS
from ..lattice import read_torus
from .chains import chain
from .factors import Factor, over_one_ring, read_factor
from .product import embedded, joint_ring


def read_foliated(audit: Audit, keys: Part, evidence: Part) -> Finite | Lattice:
    keys.only("code", "layers", "torus", *COMMON_KEYS)
    code = read_factor(audit, keys["code"], evidence.get("code", {}))
    if "layers" in keys:
        cluster, torus = _open_chain(audit, keys["layers"].integer(3, MAX_QUDITS)), code.torus
    else:
        cluster, torus = _infinite_chain(audit), None
    ring, places = joint_ring(audit, keys, code.ring.variables, cluster.ring.variables, shared=False)
    require(ring.variables or "torus" not in keys, "a finite product has no torus")
    whole = over_one_ring(ring, embedded(code, places[0], ring), embedded(cluster, places[1], ring))
    return Factor(ring, whole, read_torus(keys, ring) or torus).code(audit)


def _open_chain(audit: Audit, sites: int) -> Factor:
    """X·X·X⁻¹ is centred on each odd site, and Z·Z·Z⁻¹ on each even one, but for the two ends."""
    audit.spend(20 * sites)
    x, z = ([{c - 1: 1, c: 1, c + 1: audit.d - 1} for c in range(first, sites - 1, 2)] for first in (1, 2))
    return Factor(Ring(audit.d, [], audit.spend), chain([x, transpose(z, sites)], len(z), -1))


def _infinite_chain(audit: Audit) -> Factor:
    """The same checks. A cell holds an even site and then an odd one."""
    minus = audit.d - 1
    x_check = {term(0, [0]): 1, term(1, [0]): 1, term(0, [1]): minus}
    z_syndromes = [{term(0, [0]): 1}, {term(0, [1]): 1, term(0, [0]): minus}]
    return Factor(Ring(audit.d, ["z"], audit.spend), chain([[x_check], z_syndromes], 1, -1))
