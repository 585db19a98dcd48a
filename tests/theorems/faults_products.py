"""One planted fault for each theorem on products."""

from dataclasses import replace

from stabcas.cas.complexes import relations
from stabcas.cas.complexes.pairs import BalancedPairs
from stabcas.codes import LatticeCode
from stabcas.constructions import condensation, switching
from stabcas.constructions.products import algebraic, kunneth, layers
from stabcas.constructions.products.kunneth import Kunneth
from support import distort

lost_product = distort(switching, "kernel", lambda columns: columns[:, 1:])
overstated = distort(
    Kunneth, "distance_bounds", lambda known: known and replace(known, lower=known.lower + 1)
)


def no_stabilizer_subgroups(monkeypatch):
    monkeypatch.setattr(BalancedPairs, "_identify", lambda *_: None)


def no_switch(monkeypatch):
    monkeypatch.setattr(layers, "switch", lambda code, terms: code)


FAULTS = {
    "coupled-layers": lost_product,
    "coupled-lattice-layers": lost_product,
    "switched-logical-count": no_switch,
    "balanced-coupled-layers": no_stabilizer_subgroups,
    "kunneth": distort(kunneth, "_count", lambda count: min(count, 1)),
    "balanced-kunneth": distort(kunneth, "_averaging", lambda weights: weights * 0),
    "hypergraph-distance": overstated,
    "product-distance-bounds": overstated,
    "concatenation": distort(algebraic, "canonical_logicals", lambda columns: columns[:, 1:]),
    "metachecks": distort(relations, "light_relations", lambda columns: columns[:, 1:]),
    "boson-condensation": distort(condensation, "switch", lambda code: LatticeCode(code.stabilizers[:, 1:])),
}
