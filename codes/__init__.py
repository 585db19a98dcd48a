"""Finite and lattice codes, and their invariants. Nothing here knows how a code was built."""

from stabcas.cas.arguments import check_public
from stabcas.codes.anyons import Anyons
from stabcas.codes.distance.search import distance_upper_bound, find_distance
from stabcas.codes.excitations import Excitations
from stabcas.codes.finite import FiniteCode
from stabcas.codes.interval import Distance, Distances
from stabcas.codes.lattice import LatticeCode
from stabcas.codes.paulis import InconsistentCodeError, commutators, weights

__all__ = [
    "Anyons",
    "Distance",
    "Distances",
    "Excitations",
    "FiniteCode",
    "InconsistentCodeError",
    "LatticeCode",
    "commutators",
    "distance_upper_bound",
    "find_distance",
    "weights",
]

check_public(globals())
