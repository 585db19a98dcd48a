"""Boundaries and defects, in finite form."""

import itertools
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import partial, wraps

import numpy as np
from hypothesis import strategies as st

from stabcas.cas import (
    Matrix,
    QuadraticForm,
    Subgroup,
    Submodule,
    count_lagrangians,
    is_isometric,
    kernel,
    lagrangian_subgroups,
)
from stabcas.cas.groups.abelian import Element
from stabcas.codes import FiniteCode, LatticeCode, commutators, paulis
from stabcas.codes.boundary import strip as strips
from stabcas.codes.boundary.frame import HalfPlane
from stabcas.codes.boundary.strip import Strip
from stabcas.codes.lattice import AnyCode
from stabcas.constructions.boundaries import (
    Boundaries,
    Boundary,
    BoundaryAlgebra,
    Cut,
    Defect,
    DefectAlgebra,
    Defects,
    finite,
    interface,
    klein_bottle,
    segment_ends,
    segment_strings,
)
from stabcas.constructions.boundaries import evidence as sliding
from stabcas.constructions.boundaries.region import Region
from stabcas.constructions.models.bulk import toric_code
from stabcas.theorems.strategies.boundaries import (
    NORMALS,
    Edge,
    doubled_forms,
    edges,
    edges_of,
    with_secondary,
)
from stabcas.theorems.strategies.lattices import toric_theory
from stabcas.theorems.theorem import Theorem, agree, require, theorem

_PAPER = "arXiv:2410.11942"
_UPRIGHT = [(1, 0)]
_LONGEST_PERIOD = 12


def about_edges(
    source: str,
    *,
    secondary: bool = False,
    tails: bool = False,
    builds: bool = False,
    constraints: bool = False,
    normals: Sequence[tuple[int, int]] = NORMALS,
    examples: int = 9,
    small: bool = False,
) -> Callable[[Callable[[Edge], None]], Theorem[Edge]]:
    """`theorem` for a cut through a topological code. Building is tried only where periods are short.

    A real test has anyons. With `secondary` it must also have secondary gauge operators, and with `tails`
    most inputs have them though none needs to. `small` keeps to short terms and low dimensions.
    """
    axes = [normal for normal in normals if 0 in normal]

    def on(code: AnyCode) -> st.SearchStrategy[Edge] | None:
        if not (isinstance(code, LatticeCode) and code.has_anyons):
            return None
        if not code.anyons.form.is_nondegenerate or (code.constraints and not constraints):
            return None
        if builds and math.lcm(*(period.value for period in code.anyons.periods)) > _LONGEST_PERIOD:
            return None
        cuts = edges_of(code, normals)
        return with_secondary(edges_of(code, axes)) | cuts if secondary else cuts

    def define(check: Callable[[Edge], None]) -> Theorem[Edge]:
        @wraps(check)
        def marked(edge: Edge) -> bool:
            check(edge)
            return edge.code.anyons.group.size > 1 and (not secondary or edge.has_secondary())

        inputs = partial(edges, normals=normals, long_periods=not builds, constraints=constraints)
        if small:
            inputs = partial(inputs, moduli=(2, 3, 4), depth=1)
        # A slanted cut widens the strip, so costly checks meet it only among the wider inputs.
        main = axes if builds or secondary or tails else normals
        return theorem(
            inputs(normals=main, anyons=True, secondary=secondary or tails),
            wider=inputs(),
            real="there are anyons and secondary gauge operators" if secondary else "there are anyons",
            source=f"{_PAPER}, {source}",
            on=on,
            examples=examples,
        )(marked)

    return define


def _commutator(first: Matrix, second: Matrix) -> int:
    return int(commutators(first, second).constant_term().to_array()[0, 0])


def _reach(operators: Matrix) -> int:
    return int(np.abs(operators.terms.exponents).max(initial=0))


def _generators(frame: HalfPlane) -> list[list[int]]:
    """The first generators of the boundary anyons, and the sum of all."""
    rank = frame.anyons.group.rank
    return [*np.eye(rank, dtype=int)[:3].tolist(), [1] * rank]


def _in_a_wider_strip(frame: HalfPlane) -> tuple[Strip, Matrix, Matrix]:
    """A strip wider than the derived one by the terms' reach, with its bulk terms and their commutant."""
    wide = Strip(frame.strip.width + strips.depth(frame.bulk) + 2)
    meeting = wide.flatten(strips.translates(frame.bulk, wide.width, (1, 0)))
    return wide, wide.flatten(frame.bulk_within(wide.width)), Submodule(paulis.syndrome_map(meeting)).syzygies


@about_edges("Theorem 4", constraints=True, examples=12)
def bulk_boundary_correspondence(edge: Edge) -> None:
    """Strings to the cut map the bulk's anyons one to one onto the boundary's, and keep every spin."""
    require(edge.boundaries.algebra.is_isometry, "the map to a boundary is an isometry")
    require(edge.defects.algebra.is_isometry, "the map to a defect is an isometry")


@about_edges("Theorems 5 and 6")
def boundary_spins_and_braiding(edge: Edge) -> None:
    """Long boundary strings that meet end to end commute up to the bulk's spin, and overlapping ones up to
    its braiding."""
    algebra = edge.boundaries.algebra
    frame, anyons, d = algebra.frame, algebra.anyons, edge.code.qudit_dimension
    hops = Matrix.hstack(*(anyons.string(a, 1) for a in anyons.group.identity().tolist() or [[]]))
    length = 2 * (_reach(hops) + _reach(frame.gram) + _reach(anyons.syndromes)) + 2

    def string(bulk_anyon: list[int], start: int, stop: int) -> Matrix:
        here = anyons.group.apply(algebra.from_bulk, algebra.bulk_form.group.columns([bulk_anyon]))
        anyon = anyons.group.apply(anyons.translation(-start * length), here)[:, 0].tolist()
        return frame.gauge @ anyons.string(anyon, (stop - start) * length).shift([start * length])

    for a in _generators(frame):
        agree(
            Fraction(_commutator(-string(a, -1, 0), string(a, 0, 1)), d),
            algebra.bulk_form.spin(a),
            "the spin",
        )
        b = _generators(frame)[0]
        agree(
            Fraction(-_commutator(string(a, 0, 2), string(b, 1, 3)) % d, d),
            algebra.bulk_form.braiding(a, b),
            "the braiding",
        )


@about_edges("Lemma 2 and Corollary 2.1")
def mobility_along_the_boundary(edge: Edge) -> None:
    """A boundary string of any length violates gauge operators only as its anyon does at its two ends."""
    frame, length = edge.boundaries.algebra.frame, 1 + edge.pick
    anyons = frame.anyons
    for a in _generators(frame):
        column = anyons.group.columns([a])
        arrived = anyons.group.apply(anyons.translation(-length), column)
        start, end = (anyons.syndromes @ Matrix(frame.gram.ring, each, 1) for each in (column, arrived))
        string = frame.gauge @ anyons.string(a, length)
        agree(commutators(frame.gauge, string), end.shift([length]) - start, "the string's syndrome")


@about_edges("Lemma 3")
def mobility_into_the_bulk(edge: Edge) -> None:
    """Each boundary anyon is the end of a string that violates bulk terms only at its other end, however
    deep that is."""
    frame = edge.boundaries.algebra.frame
    depth = frame.strip.width + edge.pick
    strings = frame.arriving_strings(depth + strips.depth(frame.bulk))
    violated = commutators(frame.bulk, strings).terms.exponents[:, 0]
    require(
        not ((violated >= 0) & (violated < depth)).any(), "the strings commute with the shallow bulk terms"
    )
    ends = frame.anyons.types(commutators(frame.gauge, frame.strip.flatten(strings)))
    agree(Subgroup(frame.anyons.group, ends).size, frame.anyons.group.size, "the anyons that are reached")


@about_edges("Theorem 14 and Corollary 14.1", secondary=True)
def commutant_of_truncated_stabilizers(edge: Edge) -> None:
    """In a strip, what commutes with the bulk terms and the primary operators is a product of bulk terms."""
    frame = edge.boundaries.algebra.frame
    wide, bulk, commutant = _in_a_wider_strip(frame)
    primary = wide.flatten(frame.strip.unflatten(frame.primary_and_secondary[0], frame.ring))
    central = commutant @ Submodule(commutators(primary, commutant)).syzygies
    require(Submodule(central) == Submodule(bulk), "the commutant is the group of bulk terms")


@about_edges("Sec. 2.2", tails=True, examples=12)
def strip_holds_the_gauge_operators(edge: Edge) -> None:
    """A strip wider than the derived one holds no further gauge operator."""
    frame = edge.boundaries.algebra.frame
    wide, bulk, commutant = _in_a_wider_strip(frame)
    gauge = wide.flatten(frame.strip.unflatten(frame.gauge, frame.ring))
    require(Submodule(commutant) == Submodule(gauge, modulo=bulk), "the gauge operators span the commutant")


@about_edges("Theorem 7", secondary=True)
def primary_syndromes_determine_anyons(edge: Edge) -> None:
    """A finite violation of the gauge operators that spares every primary one is no violation."""
    frame = edge.boundaries.algebra.frame
    valid = kernel(kernel(frame.gram).dagger)
    count = frame.primary_and_secondary[0].width
    require(not valid @ Submodule(valid[:count, :]).syzygies, "no violation is of secondary operators alone")


@about_edges("Theorem 8", secondary=True)
def strings_of_primary_operators(edge: Edge) -> None:
    """Each boundary anyon is moved by a product of primary operators, up to gauge operators at its ends."""
    frame = edge.boundaries.algebra.frame
    count, anyons = frame.primary_and_secondary[0].width, frame.anyons
    # A syndrome φ has an infinite primary string if it is torsion modulo the primary operators' syndromes.
    primary = frame.gram[:, :count]
    closure = kernel(kernel(primary.dagger).dagger)
    require(Submodule(closure, modulo=frame.gram).contains(anyons.syndromes), "every anyon is so moved")


@about_edges("Theorems 1 and 15", tails=True)
def violations_are_torsion(edge: Edge) -> None:
    """Translates of any violation add up to that of one gauge operator, with a polynomial whose
    coefficients have no common factor with d. Its inverse series makes the violation alone."""
    frame = edge.boundaries.algebra.frame
    valid, local = kernel(kernel(frame.gram).dagger), frame.anyons
    for j in range(valid.width):
        annihilators = Submodule(valid[:, j], modulo=frame.gram).syzygies
        content = math.gcd(edge.code.qudit_dimension, *annihilators.terms.coefficients.tolist())
        agree(content, 1, "the common factor of the polynomials that make a violation local")
    require(Submodule(valid) == Submodule(local.syndromes, modulo=frame.gram), "every violation is an anyon")


@about_edges("Theorem 9", builds=True, constraints=True, examples=6)
def lagrangian_condensation(edge: Edge) -> None:
    """A Lagrangian subgroup has commuting short strings, and then exactly its anyons' strings can end."""
    for family in (edge.boundaries, edge.defects):
        if family.count:
            held = family.build(edge.later_place(family.count)).verification
            require(held.commuting, "the terms commute")
            require(held.condensing, "exactly the subgroup's strings end")


@about_edges("Theorem 10", tails=True, builds=True, constraints=True, examples=6)
def topological_order_completion(edge: Edge) -> None:
    """After completion, whatever commutes with the terms is a product of them, in a wider strip too."""
    family = edge.boundaries if edge.boundaries.count and edge.pick % 2 else edge.defects
    built = family.build(edge.later_place(family.count))
    wider = family.verifier(family.algebra.width + 2)
    require(wider.ends(built.framed, built.period).complete, "the terms are their own commutant")


@about_edges("Theorem 10", tails=True, builds=True, examples=6)
def completeness_in_a_strip(edge: Edge) -> None:
    """The strip that a certificate slides into the bulk shows terms to be complete exactly if they are their
    own commutant among the gauge operators. That is tried with all the terms, and with one less."""
    family = edge.boundaries if edge.boundaries.count else edge.defects
    built = family.build(edge.place(family.count))
    width = sliding.least_evidence(built, sliding.listed_terms(built)).width
    for each in (built, replace(built, framed=built.framed[:, 1:])):
        shown = sliding.evidence(each, sliding.listed_terms(each), width).suffices
        agree(shown, each.verification.complete, "completeness")


@about_edges("Secs. 2.2 and 5.1", constraints=True)
def independence_of_the_cut(edge: Edge) -> None:
    """Every direction and truncation gives the same boundary anyons."""
    other = Cut("bottom" if edge.normal == (1, 0) else "left")
    first, second = edge.boundaries.algebra.edge_form, BoundaryAlgebra(edge.code, other).edge_form
    require(is_isometric(first, second), f"{first} and {second} are one theory")


@theorem(
    doubled_forms(gappable=True),
    wider=doubled_forms(),
    real="there are two Lagrangian subgroups or more",
    source=f"{_PAPER}, Appendix E",
    examples=12,
)
def lagrangian_count(form: QuadraticForm) -> bool:
    """The formula counts the Lagrangian subgroups that the listing finds, and each is listed once."""
    listed = list(lagrangian_subgroups(form))
    require(
        all(form.orthogonal(each) == each and form.is_isotropic(each) for each in listed),
        "each is Lagrangian",
    )
    agree((count_lagrangians(form),) * 2, (len(listed), len(set(listed))), "the number of subgroups")
    return len(listed) > 1


@theorem(
    st.tuples(st.sampled_from([2, 3, 5]), st.integers(2, 12)),
    wider=st.tuples(st.sampled_from([2, 3, 5]), st.integers(0, 2)),
    real="there are two toric codes or more",
    source=f"{_PAPER}, Theorem 20",
)
def boundaries_of_toric_stacks(case: tuple[int, int]) -> bool:
    """n Z_p toric codes have one boundary for each subgroup of Z_p^n and each 2-cocycle on it."""
    p, n = case
    subspaces = [
        math.prod(p**n - p**i for i in range(k)) // math.prod(p**k - p**i for i in range(k))
        for k in range(n + 1)
    ]
    cocycles = sum(count * p ** math.comb(k, 2) for k, count in enumerate(subspaces))
    agree(count_lagrangians(toric_theory(p, n)), cocycles, "the number of boundaries")
    return n > 1


def _room(*algebras: BoundaryAlgebra) -> int:
    return sum(algebra.width + strips.depth(algebra.frame.bulk) + 1 for algebra in algebras)


def _degeneracy(code: LatticeCode, region: Region, walls: Sequence[Boundary], interior: Region) -> int:
    """By elimination, with every stabilizer of the interior and the walls' terms.

    A bulk term across a defect stays out: around a short period it can commute, and be a logical operator.
    """
    terms = [region.translates(wall.terms, (0, wall.period)) for wall in walls]
    terms += [interior.translates(wall.algebra.bulk_terms) for wall in walls]
    return FiniteCode(region.wrap(Matrix.hstack(interior.translates(code.terms), *terms))).degeneracy


@about_edges("Sec. 2.3", builds=True, normals=_UPRIGHT, examples=6)
def cylinder_degeneracy(edge: Edge) -> None:
    """A wide cylinder has one state for each anyon that condenses on both sides and that its turn fixes."""
    code, near = edge.code, edge.boundaries
    width = _room(near.algebra, BoundaryAlgebra(code, Cut("right"))) + edge.pick % 3
    far = Boundaries(BoundaryAlgebra(code, Cut("right", [1 - width] * code.cell_size)))
    walls = near.build(edge.place(near.count)), far.build(1 + edge.pick // 2 % far.count)
    around = math.lcm(*(wall.period for wall in walls)) * (1 + edge.pick % 2)
    region = finite.open_region(code, (width, around), ("left", "right"), {"left": edge.shifts})
    fixed = walls[0].subgroup & walls[1].subgroup & code.anyons.fixed((0, around))
    agree(_degeneracy(code, region, walls, region), fixed.size, "the degeneracy")


@about_edges("Sec. 2.3 and Appendix F.2", builds=True, normals=_UPRIGHT, examples=6)
def defect_line_degeneracy(edge: Edge) -> None:
    """A torus with a closed defect line has one state for each anyon that passes it and returns as itself.
    For an invertible defect, those are the fixed points of its permutation joined with a turn."""
    code, family = edge.code, edge.defects
    defect: Defect = family.build(edge.later_place(family.count))
    size = (2 * _room(family.algebra) + edge.pick % 3, defect.period * (1 + edge.pick % 2))
    torus = Region.box(code.cell_size, size, (True, True))
    between = Region(torus.low + np.outer(edge.shifts, [1, 0]), torus.sides, (False, True))
    found, anyons = _degeneracy(code, torus, [defect], between), code.anyons
    periods = np.diag(size).tolist()
    agree(found, finite.defect_degeneracy(code, defect.subgroup, periods, closed=True), "the degeneracy")
    if defect.permutation is not None:
        twist = anyons.group.apply(anyons.translation((-size[0], 0)), defect.permutation)
        agree(found, anyons.group.fixed(twist, anyons.translation((0, size[1]))).size, "the fixed anyons")


def _carried_around(code: LatticeCode, columns: int, rows: int) -> dict[Element, Element]:
    """For each anyon that `rows` steps along y fix, what it is `columns` steps to the left. Both come from
    moving its syndrome."""
    anyons, every = code.anyons, list(code.anyons.group.elements())
    syndromes = anyons.syndromes @ Matrix(code.ring, anyons.group.columns(every), len(every))
    above, left = (
        map(tuple, anyons.types(syndromes.shift(v)).T.tolist()) for v in ((0, rows), (-columns, 0))
    )
    return {a: c for a, b, c in zip(every, above, left, strict=True) if a == b}


@about_edges("Sec. 5.4", builds=True, normals=_UPRIGHT, examples=6)
def klein_bottle_degeneracy(edge: Edge) -> None:
    """A Klein bottle has one state for each anyon that its circumference fixes, and that comes back as itself
    through the defect that reverses orientation."""
    code, family = edge.code, Defects(DefectAlgebra(edge.code, reverse=True))
    defect = family.build(edge.place(family.count))
    columns, rows = 2 * _room(family.algebra) + edge.pick % 3, defect.period * (1 + edge.pick % 2)
    carried = _carried_around(code, columns, rows)
    returning = [a for a in carried if (*carried[a], *(-k for k in a)) in defect.subgroup]
    agree(klein_bottle(code, (columns, rows), defect.subgroup).degeneracy, len(returning), "the degeneracy")


@about_edges("Sec. 2.3", builds=True, normals=_UPRIGHT, examples=6)
def interface_degeneracy(edge: Edge) -> None:
    """A torus that is part one code and part a toric code has one state for each pair of their anyons that
    the circumference fixes, and that turn into each other at both defects."""
    left, right = edge.code, toric_code(2 + edge.pick % 2)
    families = Defects(DefectAlgebra(left, right)), Defects(DefectAlgebra(right, left))
    there, back = (family.build(edge.later_place(family.count)) for family in families)
    half, rows = _room(*(family.algebra for family in families)), math.lcm(there.period, back.period)
    carried = _carried_around(left, 2 * half, rows)
    pairs = itertools.product(carried, right.anyons.group.elements())
    around = [(a, b) for a, b in pairs if (*b, *a) in back.subgroup and (*carried[a], *b) in there.subgroup]
    found = interface(left, right, (2 * half, rows), there.subgroup, back.subgroup)
    agree(found.degeneracy, len(around), "the degeneracy")


@about_edges("Appendix F.2", builds=True, normals=_UPRIGHT, examples=6, small=True, constraints=True)
def strings_end_on_segments(edge: Edge) -> None:
    """If (a, b) condenses on a defect, a string of a + b can end at either end of a segment of it. The string
    violates none of the segment's terms, and the bulk terms that it violates make that anyon."""
    code, family = edge.code, edge.defects
    defect, rank = family.build(edge.later_place(family.count)), code.anyons.group.rank
    length = 4 * (defect.period + int(np.ptp(Matrix.hstack(code.terms, defect.terms).terms.exponents[:, 1])))
    rows = Region.box(code.cell_size, (1, length), (True, False))
    terms = Matrix.hstack(rows.translates(defect.terms, (0, defect.period)), segment_ends(defect, length))
    removed = {(j, *cell) for j, cell in _places(code.excitation_map @ terms)}
    pairs = defect.subgroup.columns
    anyons = code.anyons.group.reduce(pairs[:rank] + pairs[rank:]).T.tolist()
    strings = segment_strings(defect, length, anyons)
    require(not commutators(terms, strings).constant_term(), "the strings commute with the segment")
    violated = code.excitation_map @ strings
    kept = np.array([(j, *cell) not in removed for j, cell in _places(violated)], bool)
    far = Matrix.from_terms(code.ring, violated.shape, *violated.terms.select(kept))
    places, is_last = far.terms.exponents[:, 1], far.terms.columns % 2
    require(np.where(is_last, places >= length, places < 0).all(), "the far ends lie beyond the segment")
    agree(code.anyons.types(far).T.tolist(), [a for a in anyons for _ in range(2)], "the anyons left there")


def _places(syndromes: Matrix) -> Iterator[tuple[int, list[int]]]:
    return zip(syndromes.terms.rows.tolist(), syndromes.terms.exponents.tolist(), strict=True)
