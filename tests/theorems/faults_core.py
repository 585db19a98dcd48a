"""One planted fault for each theorem on algebra, the bulk and degeneracy."""

from importlib import import_module

import numpy as np

from stabcas import cas
from stabcas.cas import Matrix, Sublattice
from stabcas.cas.modules.groebner import LocalBasis
from stabcas.codes import Anyons, FiniteCode, LatticeCode, anyons, finite, spins
from support import distort

quotient_module = import_module("stabcas.cas.modules.quotient")

flipped_spins = distort(anyons, "t_junction", lambda table: -table)
lost_braiding = distort(anyons, "t_junction", lambda table: np.diag(np.diagonal(table)))
dropped_generator = distort(cas, "kernel", lambda columns: columns[:, 1:])


def cut_short(leg):
    leg[2:] = 0
    return leg


FAULTS = {
    "smith-form": distort(cas, "smith", lambda found: found._replace(left=-found.left)),
    "howell-form": distort(
        cas, "howell", lambda found: type(found)(found.transform[:1, :], found.form[:1, :])
    ),
    "relations-among-rows": dropped_generator,
    "kernels-on-a-torus": dropped_generator,
    "quotients-on-a-torus": distort(
        quotient_module, "_standard_terms", lambda terms: dict.fromkeys(terms, 1)
    ),
    "chinese-remainder-split": distort(Matrix, "over", lambda matrix: matrix * 2),
    "laurent-series-units": distort(LocalBasis, "reduce", lambda remainders: remainders * 2),
    "code-space-dimension": distort(finite, "code_space_dimension", lambda count: 2 * count),
    "logicals-span-the-commutant": distort(finite, "lift", lambda columns: columns[:, 1:]),
    "known-theories": flipped_spins,
    "clifford-invariance": distort(spins, "_leg", cut_short),
    "generator-invariance": distort(anyons, "prune", lambda relations: relations[:, :0]),
    "coarse-graining": distort(Sublattice, "coarse_grain", lambda matrix: matrix[:, 1:]),
    "stacking": distort(
        cas.QuadraticForm, "__add__", lambda form: form.pullback(form.group, 2 * form.group.identity())
    ),
    "spins-are-quadratic": lost_braiding,
    "spins-ignore-the-strings": distort(Anyons, "string", lambda string: string * 2),
    "braiding-of-crossing-strings": flipped_spins,
    "prime-codes-are-toric-codes": lost_braiding,
    "fixed-anyons-count-the-code-space": distort(
        Anyons, "translation", lambda action: np.eye(len(action), dtype=int)
    ),
    "bicycle-quotient-ring": distort(
        LatticeCode, "on_torus", lambda code: FiniteCode(code.stabilizers[:, 1:])
    ),
}
