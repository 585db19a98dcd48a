"""Strategies for Clifford circuits and lattice codes."""

import math
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from hypothesis import strategies as st

from stabcas.cas import Matrix, Polynomial, QuadraticForm, Ring
from stabcas.codes import LatticeCode
from stabcas.codes.paulis import halves
from stabcas.constructions.models import bulk
from stabcas.theorems.strategies.algebra import MODULI, matrices, polynomials


class KnownCode(NamedTuple):
    """A topological code, and the anyon theory that it has by construction."""

    code: LatticeCode
    theory: QuadraticForm


def toric_theory(n: int, copies: int = 1) -> QuadraticForm:
    pair = QuadraticForm([n, n], [0, 0], [[0, Fraction(1, n)], [Fraction(1, n), 0]])
    return sum([pair] * copies, QuadraticForm([], []))


def _units(d: int) -> st.SearchStrategy[int]:
    # Each draw moves up to the next unit, so that none is rejected.
    return st.integers(1, d - 1).map(lambda a: next(u for u in range(a, d) if math.gcd(u, d) == 1))


def _monomials(
    ring: Ring, degree: int, coefficients: st.SearchStrategy[int]
) -> st.SearchStrategy[Polynomial]:
    return st.builds(ring.monomial, st.tuples(*[st.integers(-degree, degree)] * ring.dimension), coefficients)


def _with_entries(ring: Ring, size: int, entries: dict[tuple[int, int], Polynomial | int]) -> Matrix:
    return Matrix(ring, [[entries.get((i, j), int(i == j)) for j in range(size)] for i in range(size)], size)


@st.composite
def clifford_circuits(draw: st.DrawFn, ring: Ring, qudits: int, depth: int = 3, degree: int = 1) -> Matrix:
    """The symplectic matrix of up to `depth` layers of gates, each reaching up to `degree` cells."""
    circuit, size = Matrix.identity(ring, 2 * qudits), 2 * qudits
    for _ in range(draw(st.integers(0, depth))):
        i, j = draw(st.integers(0, qudits - 1)), draw(st.integers(0, qudits - 1))
        gate = draw(st.sampled_from(["cz", "cx", "fourier"]))
        f = draw(
            _monomials(ring, degree, _units(ring.modulus) if i == j else st.integers(1, ring.modulus - 1))
        )
        entries: dict[tuple[int, int], Polynomial | int]
        if gate == "fourier":
            entries = {(i, i): 0, (i, qudits + i): -1, (qudits + i, i): 1, (qudits + i, qudits + i): 0}
        elif gate == "cz" and i == j:
            entries = {(qudits + i, i): f if f == f.bar() else f + f.bar()}
        elif gate == "cz":
            entries = {(qudits + i, j): f, (qudits + j, i): f.bar()}
        elif i == j:
            entries = {(i, i): f, (qudits + i, qudits + i): f.bar().inverse()}
        else:
            entries = {(j, i): f, (qudits + i, qudits + j): -f.bar()}
        circuit = _with_entries(ring, size, entries) @ circuit
    return circuit


def entangling_circuits(ring: Ring, qudits: int) -> st.SearchStrategy[Matrix]:
    """A CZ gate between the first qudits of neighbouring cells, and then any circuit."""
    x = ring.gens[0]
    gate = _with_entries(ring, 2 * qudits, {(qudits, 0): x + x.bar()})
    return clifford_circuits(ring, qudits, 2).map(lambda circuit: circuit @ gate)


@st.composite
def generator_changes(draw: st.DrawFn, ring: Ring, count: int, steps: int = 2) -> Matrix:
    """A matrix M such that σ·M generates what σ does. It may add a redundant generator."""
    change = Matrix.identity(ring, count)
    for _ in range(draw(st.integers(0, steps))):
        i, j = draw(st.integers(0, count - 1)), draw(st.integers(0, count - 1))
        entry = draw(_monomials(ring, 1, _units(ring.modulus)) if i == j else polynomials(ring, 2, 1))
        change = change @ _with_entries(ring, count, {(i, j): entry})
    return Matrix.hstack(change, draw(matrices(ring, count, draw(st.integers(0, 1)), terms=1)))


@st.composite
def mixing_changes(draw: st.DrawFn, ring: Ring, count: int) -> Matrix:
    """A change of generators that ends by multiplying one by two translates of another."""
    change = draw(generator_changes(ring, count, 1))
    if change.width == 1:
        change = Matrix.hstack(change, change)
    source = draw(st.integers(0, count - 1))
    target = draw(st.sampled_from([j for j in range(change.width) if j != source]))
    entry = 1 + draw(_units(ring.modulus)) * draw(st.sampled_from(ring.gens))
    return change @ _with_entries(ring, change.width, {(source, target): entry})


@st.composite
def disguises(draw: st.DrawFn, code: LatticeCode, depth: int = 3) -> LatticeCode:
    """The code after a Clifford circuit and a change of generators."""
    moved = code.transform(draw(clifford_circuits(code.ring, code.cell_size, depth)))
    change = draw(generator_changes(code.ring, code.stabilizers.width))
    return LatticeCode(moved.stabilizers @ change, moved.constraints, code.torus)


@st.composite
def _seeds(draw: st.DrawFn, d: int, long_periods: bool, constraints: bool) -> KnownCode:
    ring = Ring(d, "x y")
    x, y = ring.gens
    named = {
        2: ["fermions"] * constraints + ["color"] * long_periods,
        4: ["semion", "shifted", "six"],
        9: ["twisted"],
    }
    family = draw(st.sampled_from(["toric", *named.get(d, []), "divisor", "wen", *["long"] * long_periods]))
    if family == "divisor":
        # With Z^m on every edge, e^m is condensed and a Z_m toric code is left.
        m = draw(st.sampled_from([m for m in range(min(d, 100), 0, -1) if d % m == 0]))
        hx, hz = (half.T for half in halves(bulk.toric_code(d).stabilizers))
        code = LatticeCode.css(hx[:1, :] * (d // m), Matrix.vstack(hz[1:, :], Matrix.identity(ring, 2) * m))
        return KnownCode(code, toric_theory(m, int(m > 1)))
    if family == "long":
        # The anyons of type e form Z_d[x]/(f), which is free of rank deg f.
        degree = draw(st.integers(1, 3))
        middle = sum((draw(st.integers(0, d - 1)) * x**k for k in range(1, degree)), ring(0))
        f, g = x**degree + middle + draw(_units(d)), y - draw(_units(d)) * x ** draw(st.integers(0, 1))
        return KnownCode(LatticeCode.bicycle(f, g), toric_theory(d, degree))
    semions = QuadraticForm([2, 2], ["1/4", "3/4"])
    return {
        "toric": lambda: KnownCode(bulk.toric_code(d), toric_theory(d)),
        "wen": lambda: KnownCode(LatticeCode(Matrix(ring, [[1 + x * y], [x + y]])), toric_theory(d)),
        "color": lambda: KnownCode(bulk.self_dual_code("1 + x^-1 + y", "1 + y^-1 + x"), toric_theory(2, 2)),
        "semion": lambda: KnownCode(bulk.double_semion(), semions),
        "shifted": lambda: KnownCode(bulk.double_semion(2), semions),
        "six": lambda: KnownCode(
            bulk.six_semion(), QuadraticForm([4, 4], ["3/4"] * 2, [["1/2", "1/4"], ["1/4", "1/2"]])
        ),
        "twisted": lambda: KnownCode(bulk.twisted_z3(), QuadraticForm([9], ["1/9"])),
        "fermions": lambda: KnownCode(
            bulk.three_fermion(), QuadraticForm([2, 2], ["1/2"] * 2, [[0, "1/2"], ["1/2", 0]])
        ),
    }[family]()


@st.composite
def topological_codes(
    draw: st.DrawFn,
    moduli: Sequence[int] = MODULI,
    *,
    layers: int = 2,
    depth: int = 3,
    long_periods: bool = True,
    constraints: bool = False,
) -> KnownCode:
    """Stacks of up to `layers` two-dimensional models, in disguise.

    Without `long_periods`, a translation by two cells fixes every anyon of the models used.
    """
    seeds = _seeds(draw(st.sampled_from(moduli)), long_periods, constraints)
    code, theory = draw(seeds)
    for _ in range(draw(st.integers(0, layers - 1))):
        layer = draw(seeds)
        code, theory = code.stack(layer.code), theory + layer.theory
    return KnownCode(draw(disguises(code, depth)), theory)


@st.composite
def bicycle_codes(draw: st.DrawFn, moduli: Sequence[int] = MODULI, variables: str = "x y") -> LatticeCode:
    """Bicycle codes with checks of weight up to 6, topological or not."""
    ring = Ring(draw(st.sampled_from(moduli)), variables)
    f, g = (
        1 + draw(polynomials(ring, 1)) + draw(_units(ring.modulus)) * v for v in (ring.gens[0], ring.gens[-1])
    )
    return LatticeCode.bicycle(f, g)


@st.composite
def encoding_bicycle_codes(draw: st.DrawFn, variables: str = "x y") -> LatticeCode:
    """Bicycle codes whose polynomials vanish where each variable is 1. They encode something on any torus."""
    ring = Ring(draw(st.sampled_from(MODULI)), variables)
    f, g = (
        draw(polynomials(ring, 1)) + draw(_units(ring.modulus)) * v for v in (ring.gens[0], ring.gens[-1])
    )
    return LatticeCode.bicycle(f - sum(f.terms.values()), g - sum(g.terms.values()))


@st.composite
def lattice_codes(draw: st.DrawFn, moduli: Sequence[int] = MODULI, variables: str = "x y") -> LatticeCode:
    """Commuting codes, CSS or not: bicycle codes, or any combinations of their checks, in disguise."""
    code = draw(bicycle_codes(moduli, variables))
    if draw(st.booleans()):
        code = LatticeCode(code.stabilizers @ draw(matrices(code.ring, 2, terms=2)))
    return draw(disguises(code, 2))
