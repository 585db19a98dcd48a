"""Logical operators of a finite code: generators of S^⊥/S, and a basis of conjugate pairs."""

import math
from typing import NamedTuple

import numpy as np

from stabcas.cas import Matrix, Ring, Submodule, solve
from stabcas.cas.deadline import check_time
from stabcas.cas.modules.groebner import LocalBasis
from stabcas.cas.modules.submodule import join
from stabcas.cas.rings import arrays
from stabcas.cas.rings.arrays import Array
from stabcas.cas.rings.integers import PrimePower, invariant_factors, prime_powers, valuation
from stabcas.codes.paulis import commutators, css_split, sparse_pauli, syndrome_map


class LogicalBasis(NamedTuple):
    """Column i of `x` and of `z` act on a logical qudit of dimension `dimensions[i]`.

    Their commutator is d / dimensions[i], and all other pairs commute. Over a CSS code, `x` is of X type
    and `z` of Z type.
    """

    dimensions: tuple[int, ...]
    x: Matrix
    z: Matrix

    def strings(self) -> list[tuple[str, str]]:
        """For each logical qudit, its X and its Z as sparse Pauli strings, up to phase."""
        return [(sparse_pauli(self.x[:, i]), sparse_pauli(self.z[:, i])) for i in range(self.x.width)]

    def rows(self) -> tuple[Array, Array]:
        """The logical X and the logical Z operators, as two numpy arrays whose rows are [X | Z]."""
        return self.x.T.to_array(), self.z.T.to_array()


def local_generators(trivial: Matrix, basis: LocalBasis) -> Matrix:
    """Columns over Z_{p^e} that generate all that commutes with `trivial`, given the stabilizers' Howell
    form.

    Stabilizers clear any operator's entries at the unit pivots, so only the other entries are solved for.
    """
    leads = basis.leads().terms
    free = np.setdiff1d(np.arange(basis.size), leads.rows[leads.coefficients == 1])
    solutions = Submodule(syndrome_map(trivial.over(basis.ring))[:, free]).syzygies
    rows, columns, _, values = solutions.terms
    found = Matrix.from_terms(basis.ring, (basis.size, solutions.width), free[rows], columns, None, values)
    # Both lists are in Howell form. A solution with a stabilizer's pivot is that stabilizer times later ones.
    pivots = dict(zip(leads.rows.tolist(), leads.coefficients.tolist(), strict=True))
    firsts = np.unique(columns, return_index=True)[1]
    return found[:, [j for j, t in enumerate(firsts) if pivots.get(free[rows[t]]) != values[t]]]


def logical_basis(generators: list[tuple[PrimePower, Matrix]], ring: Ring) -> LogicalBasis:
    """Joins the conjugate pairs of each prime power, so that each dimension divides the next."""
    found = [(part, _local_pairs(columns, part)) for part, columns in generators]
    count = max(len(pairs.dimensions) for _, pairs in found)
    padded = [(1,) * (count - len(pairs.dimensions)) + pairs.dimensions for _, pairs in found]
    dimensions = tuple(map(math.prod, zip(*padded, strict=True)))
    xs, zs = [], []
    for (part, pairs), local in zip(found, padded, strict=True):
        blank = Matrix.zeros(pairs.x.ring, pairs.x.height, count - len(pairs.dimensions))
        # A unit turns the local commutator p^e / local dimension into d / dimension.
        units = [ring.modulus // n // (part.modulus // m) for n, m in zip(dimensions, local, strict=True)]
        index = np.arange(count)
        scale = Matrix.from_terms(blank.ring, (count, count), index, index, None, np.array(units, object))
        xs.append(Matrix.hstack(blank, pairs.x))
        zs.append(Matrix.hstack(blank, pairs.z) @ scale)
    return LogicalBasis(dimensions, join(xs, ring), join(zs, ring))


def _local_pairs(generators: Matrix, part: PrimePower) -> LogicalBasis:
    """Symplectic Gram–Schmidt. A commutator of least valuation divides all the others."""
    q, ring = part.modulus, generators.ring
    is_x = np.isin(np.arange(generators.width), generators[: generators.height // 2, :].nonzero_columns())
    if css_split(generators) and 2 * is_x.sum() == generators.width:
        x, z = generators[:, is_x], generators[:, ~is_x]
        if (inverse := solve(commutators(x, z), Matrix.identity(ring, x.width))) is not None:
            return LogicalBasis((q,) * x.width, x, z @ inverse)
    generators = generators[:, np.argsort(~is_x, kind="stable")]
    gram, change = commutators(generators, generators).to_array(), arrays.identity(generators.width, q)
    pairs, power = [], 1
    while power < q:
        check_time()
        i = next((i for i, row in enumerate(gram) if (row % (power * part.prime)).any()), None)
        if i is None:
            power *= part.prime
            continue
        j = np.flatnonzero(gram[i] % (power * part.prime))[0]
        unit = pow(int(gram[i, j]) // power, -1, q)
        x, z = change[i], change[j] * unit % q
        pairs.append((q // power, x, z))
        # v + [z, v]·x − [x, v]·z, with both commutators divided by [x, z], commutes with x and z.
        rest = np.delete(np.arange(len(gram)), [i, j])
        with_x, with_z = gram[i, rest], gram[j, rest] * unit % q
        change = (change[rest] + np.outer(with_z // power, x) - np.outer(with_x // power, z)) % q
        gram = (
            gram[np.ix_(rest, rest)] + np.outer(with_z // power, with_x) - np.outer(with_x // power, with_z)
        ) % q
    pairs.reverse()
    xs, zs = (
        np.array([pair[k] for pair in pairs], change.dtype).reshape(len(pairs), generators.width)
        for k in (1, 2)
    )
    return LogicalBasis(
        tuple(pair[0] for pair in pairs),
        generators @ Matrix(ring, xs.T, len(pairs)),
        generators @ Matrix(ring, zs.T, len(pairs)),
    )


def paired_dimensions(generators: Matrix) -> tuple[int, ...]:
    """The dimensions of the qudits that some operators act on, modulo those that commute with them all.

    That quotient is the span of their table of commutators, and each qudit gives it two equal factors.
    """
    table, orders = commutators(generators, generators), []
    for part in prime_powers(generators.ring.modulus):
        local = table.over(Ring(part.modulus))
        lengths = [valuation(Submodule(local * part.prime**j).size, part.prime) for j in range(part.exponent)]
        # |p^j·A| / |p^(j+1)·A| is p for each cyclic factor of order above p^j.
        counts = -np.diff([*lengths, 0]) // 2
        orders += [part.prime ** int((counts > i).sum()) for i in range(counts[0])]
    return invariant_factors(orders)
