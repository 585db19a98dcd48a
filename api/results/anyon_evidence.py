"""The evidence for anyons."""

import numpy as np

from stabcas.cas import Matrix, Polynomial, Ring
from stabcas.cas.groups.periods import minimal_polynomial
from stabcas.cas.modules.submodule import lift
from stabcas.cas.rings import arrays
from stabcas.cas.rings.arrays import Array
from stabcas.cas.rings.integers import prime_powers, valuation
from stabcas.codes import Anyons
from stabcas.codes.spins import DOWN, LEFT, RIGHT
from stabcas.results.vectors import graph_bases, integer_vectors, vectors


def anyon_evidence(theory: Anyons) -> dict[str, object]:
    ring, d, coordinates = theory.ring, theory.ring.modulus, []
    for basis in theory.conditions.graph_bases:
        valid = lift(basis.elements(basis.top), ring)[basis.top :, :]
        constraints = Matrix.zeros(ring, theory.relations.height - valid.height, valid.width)
        coordinates.append(integer_vectors(theory.types(Matrix.vstack(valid, constraints)), d))
    hops = {"left": theory.hop(LEFT), "down": theory.hop(DOWN), "right": theory.hop(RIGHT)}
    return {
        "orders": theory.fusion_group,
        "syndromes": vectors(theory.syndromes),
        "hops": {
            name: {"operators": vectors(hop.operators), "types": integer_vectors(hop.types, d)}
            for name, hop in hops.items()
        },
        "relations": vectors(theory.relations),
        "conditions": graph_bases(theory.conditions),
        "coordinates": coordinates,
    }


def toric_pairs(theory: Anyons) -> object:
    members = (anyon for pair in theory.toric_pairs() or () for anyon in pair)
    return integer_vectors(theory.group.columns(members), theory.ring.modulus)


def periods(theory: Anyons) -> object:
    return [
        {"polynomial": _annihilator(theory, action), "primes": period.primes}
        for action, period in zip(theory.module.actions, theory.periods, strict=True)
    ]


def _annihilator(theory: Anyons, action: Array) -> list[int]:
    """The lower coefficients of a monic polynomial over Z_d that vanishes at the automorphism.

    The minimal polynomial modulo p takes the group A into p·A, so a power of it kills the p-part.
    """
    ring, local = Ring(theory.ring.modulus, "x"), []
    cyclic = theory.types(theory.module.module_generators)
    for part in prime_powers(ring.modulus):
        p, f = part.prime, ring(1)
        if inside := [i for i, order in enumerate(theory.fusion_group) if order % p == 0]:
            least = minimal_polynomial(arrays.residues(action[np.ix_(inside, inside)], p), p, cyclic[inside])
            f = Polynomial(ring, {(k,): int(c) for k, c in enumerate(least.coeffs())})
            f **= valuation(theory.group.exponent, p)
        local.append((f * part.idempotent, max(f.terms)[0]))
    degree = max(1, *(k for _, k in local))
    joined = sum((f * ring.monomial([degree - k]) for f, k in local), ring(0))
    return [joined.terms.get((k,), 0) for k in range(degree)]
