"""Seeded random codes for the distance tests, and their distances by brute force."""

import itertools

import numpy as np

from stabcas.cas import Matrix, Ring, kernel
from stabcas.codes import FiniteCode, LatticeCode, commutators, weights
from stabcas.codes.paulis import syndrome_map


def sparse_rows(rng, d, height, width, weight):
    rows = np.zeros((height, width), np.int64)
    for row in rows:
        places = rng.choice(width, min(width, weight), replace=False)
        row[places] = rng.integers(1, d, len(places))
    return Matrix(Ring(d), rows)


def css_code(rng, d, n, weight):
    """Z checks of the given weight, and X checks that are short sums of what commutes with them."""
    hz = sparse_rows(rng, d, rng.integers(n // 3, n // 2 + 1), n, weight)
    words = kernel(hz).T
    return FiniteCode.css(sparse_rows(rng, d, rng.integers(n // 3, n // 2 + 1), words.height, 2) @ words, hz)


def classical_code(rng, d, n, weight):
    return FiniteCode.css(None, sparse_rows(rng, d, rng.integers(n // 2, n), n, weight))


def stabilizer_code(rng, d, n, weight):
    """Each generator is a sum of `weight` operators that commute with those before it."""
    stabilizers = Matrix.zeros(Ring(d), 2 * n, 0)
    for _ in range(n - rng.integers(1, 3)):
        free = kernel(syndrome_map(stabilizers))
        stabilizers = Matrix.hstack(stabilizers, free @ sparse_rows(rng, d, 1, free.width, weight).T)
    return FiniteCode(stabilizers)


def bicycle_code(rng, d, n, weight):
    """Both polynomials vanish at 1, so something is encoded."""
    ring, height = Ring(d, "x y"), int(rng.choice([h for h in (1, 2, 3, 4) if n // 2 % h == 0]))
    x, y = ring.gens

    def polynomial(terms):
        powers = rng.integers(0, n, (terms - 1, 2)).tolist()
        return sum((int(rng.integers(1, d)) * (x**i * y**j - 1) for i, j in powers), ring(0))

    code = LatticeCode.bicycle(polynomial(weight // 2), polynomial(weight - weight // 2))
    return code.on_torus([n // 2 // height, height])


def cyclic_code(rng, d, n, weight):
    """The translates of one generator, not CSS. Palindromic halves make them commute."""
    ring = Ring(d, "x")
    (x,) = ring.gens
    halves = []
    for _ in range(2):
        powers = rng.integers(1, n, max(1, weight // 4)).tolist()
        halves.append([sum((int(rng.integers(1, d)) * (x**i + x**-i - 2) for i in powers), ring(0))])
    return LatticeCode(Matrix(ring, halves)).on_torus([n])


def disguised(rng, code):
    """The code after a random Clifford on each qudit."""
    d, n = code.qudit_dimension, code.n
    table = code.stabilizers.to_array()
    x, z = table[:n], table[n:]
    for _ in range(2):
        x = (x + rng.integers(0, d, (n, 1)) * z) % d
        z = (z + rng.integers(0, d, (n, 1)) * x) % d
    return FiniteCode(Matrix(code.ring, np.vstack([x, z])))


def brute_force(code, sector):
    """The least weight of a logical operator of the sector, from every operator in order of weight."""
    d, n = code.qudit_dimension, code.n
    table = syndrome_map(code.stabilizers).to_array()
    powers = itertools.product(range(1 if sector == "z" else d), range(1 if sector == "x" else d))
    letters = np.array([pair for pair in powers if any(pair)])
    for weight in range(1, n + 1):
        choices = letters[np.indices([len(letters)] * weight).reshape(weight, -1).T]
        values = np.hstack([choices[:, :, 0], choices[:, :, 1]])
        for sites in itertools.combinations(range(n), weight):
            places = [*sites, *(n + site for site in sites)]
            commuting = values[~(values @ table[:, places].T % d).any(axis=1)]
            if len(commuting):
                operators = np.zeros((2 * n, len(commuting)), np.int64)
                operators[places] = commuting.T
                if Matrix(code.ring, operators) not in code.group:
                    return weight
    return None


def sides(found):
    return {"x": found.x, "z": found.z} if found.x else {"all": found.overall}


def assert_witnessed(code, found):
    for sector, distance in sides(found).items():
        witness = distance.witness
        assert not commutators(code.stabilizers, witness)
        assert witness not in code.group
        assert weights(witness).tolist() == [distance.upper]
        assert sector == "all" or ((witness.terms.rows >= code.n) == (sector == "z")).all()


def bicycle(d, f, g, torus):
    ring = Ring(d, "x y")
    return LatticeCode.bicycle(ring(f), ring(g)).on_torus(torus)


def gross():
    return bicycle(2, "x^3 + y + y^2", "y^3 + x + x^2", [12, 6])


FAMILIES = [css_code, classical_code, stabilizer_code, bicycle_code, cyclic_code]
