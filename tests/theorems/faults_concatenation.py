"""One planted fault for each theorem on concatenation and foliation."""

from dataclasses import replace

from stabcas.codes import FiniteCode, LatticeCode
from stabcas.constructions.products import concatenation, foliation
from support import distort


def without_a_check(chain):
    return FiniteCode(chain.stabilizers[:, 1:])


def with_longer_steps(chain):
    return LatticeCode(chain.stabilizers.substitute([[2]], chain.ring))


FAULTS = {
    "foliation-is-a-graph-state": distort(foliation, "infinite_cluster_chain", with_longer_steps),
    "foliation-holds-the-code-on-each-end": distort(foliation, "open_cluster_chain", without_a_check),
    "concatenation-of-any-codes": distort(
        concatenation.Blocks, "distance_bounds", lambda known: known and replace(known, lower=known.lower + 1)
    ),
}
