"""Product codes, coupled layers and condensation."""

import itertools
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import numpy as np
from hypothesis import strategies as st

from stabcas.cas import Matrix, Ring, Submodule, is_isometric, kernel
from stabcas.cas.rings.integers import is_prime, is_squarefree
from stabcas.codes import Distance, FiniteCode, LatticeCode, commutators, find_distance
from stabcas.codes.lattice import AnyCode
from stabcas.constructions import condensation, products
from stabcas.constructions.models import products as models
from stabcas.constructions.products import CodeComplex, CoupledLayers, FiniteGroup
from stabcas.theorems.statements.bulk import about_anyons
from stabcas.theorems.strategies.lattices import topological_codes
from stabcas.theorems.strategies.products import (
    DIMENSIONS,
    SQUAREFREE,
    GroupAction,
    classical_codes,
    css_codes,
    css_lattice_codes,
    group_actions,
)
from stabcas.theorems.theorem import Theorem, agree, require, theorem

Pair: TypeAlias = tuple[FiniteCode, FiniteCode]
_PAPER = "arXiv:2603.08711"
_PRIMES = (2, 3, 5)


def about_pairs(
    codes: Callable[[Sequence[int]], st.SearchStrategy[FiniteCode]],
    moduli: Sequence[int],
    largest: int,
    fits: Callable[[FiniteCode], bool] = lambda _: True,
    **options: Any,
) -> Callable[[Callable[[Pair], object]], Theorem[Pair]]:
    """`theorem` for two finite codes. A user's, of up to `largest` qudits, is the left factor."""

    def on(code: AnyCode) -> st.SearchStrategy[Pair] | None:
        if not code.is_css or not code.qudit_count or code.qudit_count > largest:
            return None
        whole = CodeComplex.of(code).on_torus().complex
        plain = FiniteCode.css(whole.differential(-1).T if whole.rank(-1) else None, whole.differential(0))
        return st.tuples(st.just(plain), codes([code.qudit_dimension])) if fits(plain) else None

    pairs = st.sampled_from(moduli).flatmap(lambda d: st.tuples(codes([d]), codes([d])))
    return theorem(pairs, on=on, **options)


def _squarefree(code: FiniteCode) -> bool:
    return is_squarefree(code.qudit_dimension)


def _plain(code: AnyCode) -> FiniteCode:
    """The same generators, with nothing known of where they came from."""
    return FiniteCode(code.stabilizers)


def _checks(code: AnyCode) -> tuple[Matrix, Matrix]:
    """The X and the Z checks as columns."""
    whole = CodeComplex.of(code).complex
    return whole.differential(-1), whole.differential(0).dagger


def _require_switched_group(product: AnyCode, mu: Matrix, nu: Matrix) -> None:
    """μ lies on the X ancillas, which are the last qudits, and ν on the Z ancillas, which are the first."""
    n = product.stabilizers.height // 2
    x = Matrix.vstack(Matrix.zeros(mu.ring, n - mu.height, mu.width), mu)
    z = Matrix.vstack(nu, Matrix.zeros(nu.ring, n - nu.height, nu.width))
    expected = Submodule(Matrix.hstack(product.stabilizers, Matrix.block_diagonal(x, z)))
    require(
        CoupledLayers(product).switched.group == expected, "the switched group is the product's with μ and ν"
    )


def _require_tensor_routes_agree(left: AnyCode, right: AnyCode) -> None:
    product = products.tensor_product(left, right)
    (a1, b1), (a2, b2) = _checks(left), _checks(right)
    mu, nu = (
        kernel(own).over(product.ring).kron(Matrix.identity(product.ring, other.width))
        for own, other in ((a1, b2), (b1, a2))
    )
    _require_switched_group(product, mu, nu)


@about_pairs(css_codes, DIMENSIONS, 2000, source=f"{_PAPER}, main text and Sec. III.2", examples=40)
def coupled_layers(case: Pair) -> None:
    """Switching the coupled layers gives the tensor product's stabilizers, and the terms μ and ν that come
    from the relations among the left factor's checks."""
    _require_tensor_routes_agree(*case)


def _with_chain(code: LatticeCode) -> st.SearchStrategy[tuple[LatticeCode, LatticeCode]]:
    return st.tuples(st.just(code), css_lattice_codes([code.qudit_dimension], "w"))


@theorem(
    css_lattice_codes().flatmap(_with_chain),
    on=lambda code: _with_chain(LatticeCode(code.terms)) if code.ring.dimension and code.is_css else None,
    source=f"{_PAPER}, Secs. III.2 and VI",
    examples=15,
)
def coupled_lattice_layers(case: tuple[LatticeCode, LatticeCode]) -> None:
    """Over the Laurent ring the same holds, with μ and ν from the local relations alone."""
    _require_tensor_routes_agree(*case)


@about_pairs(
    css_codes,
    _PRIMES,
    2000,
    lambda code: is_prime(code.qudit_dimension),
    source=f"{_PAPER}, Sec. III.2",
    examples=30,
)
def switched_logical_count(case: Pair) -> None:
    """For prime d, the switched code has k₁k₂ logical qudits."""
    left, right = case
    switched = CoupledLayers(products.tensor_product(left, right)).switched
    agree(_plain(switched).k, len(left.logical_dimensions) * len(right.logical_dimensions), "k")


def _classes(case: GroupAction, i: int, j: int) -> tuple[Matrix, Matrix]:
    """By listing orbits: the map from left^i ⊗ right^j to its classes, and a pair from each class."""
    ring, (left, right) = case.left.ring, case.generators[0]
    shape = len(left[i]), len(right[j])
    names = np.arange(shape[0] * shape[1]).reshape(shape[::-1]).T
    for _, (on_v, on_w) in itertools.product(range(FiniteGroup.parse(case.group).order), case.generators):
        # v·g ⊗ w and v ⊗ g·w are one class, which is named by its least w and then its least v.
        least = np.minimum(names[on_v[i], :], names[:, on_w[j]])
        names[on_v[i], :] = least
        names[:, on_w[j]] = np.minimum(names[:, on_w[j]], least)
    w, v = np.divmod(names.ravel(), max(1, shape[0]))
    chosen, labels = np.unique(v * shape[1] + w, return_inverse=True)
    projection = Matrix.from_terms(ring, (len(chosen), names.size), labels, np.arange(names.size))
    return projection, Matrix.identity(ring, names.size)[:, chosen]


@theorem(group_actions(), source=f"{_PAPER}, Secs. V and VI.1", examples=25)
def balanced_coupled_layers(case: GroupAction) -> None:
    """For any action, free or not, switching the quotient layers gives the balanced product's stabilizers,
    and the terms μ and ν that come from the relations among the checks of the quotient layers."""
    (a1, b1), (a2, b2), ring = _checks(case.left), _checks(case.right), case.left.ring
    # The quotient layers' X checks, for each orbit of the right factor's Z checks, and the other way round.
    x_checks = _classes(case, 0, 1)[0] @ a1.kron(Matrix.identity(ring, b2.width)) @ _classes(case, -1, 1)[1]
    z_checks = (
        _classes(case, 1, -1)[0] @ b1.T.kron(Matrix.identity(ring, a2.width)) @ _classes(case, 0, -1)[1]
    )
    _require_switched_group(case.product(), kernel(x_checks), kernel(z_checks.T))


def _require_all_logicals(code: AnyCode) -> None:
    plain, logicals = _plain(code), products.kunneth_logicals(code)
    require(logicals is not None, "the Künneth formula applies")
    assert logicals is not None
    require(not commutators(plain.stabilizers, logicals), "each product of logical operators is one")
    whole = Submodule(Matrix.hstack(plain.stabilizers, logicals))
    agree(
        whole.size,
        plain.group.size * plain.degeneracy**2,
        "the number of operators that commute with the checks",
    )


@about_pairs(css_codes, SQUAREFREE, 2000, _squarefree, source=f"{_PAPER}, Definition 7", examples=30)
def kunneth(case: Pair) -> None:
    """For squarefree d, the logical operators of a tensor product, at any degree, are the products of the
    factors' logical operators and relations."""
    whole = CodeComplex.of(products.tensor_product(*case))
    for degree in (n for n in whole.complex.degrees if whole.complex.rank(n)):
        code = whole.finite_code(degree)
        agree(code.logical_dimensions, _plain(code).logical_dimensions, "the logical qudits")
        _require_all_logicals(code)


_COPRIME = {2: ["<r | r^3>"], 3: ["<r | r^2>", "<r | r^4>"], 5: ["<r, s | r^3, s^2, (r*s)^2>", "<r | r^2>"]}


@theorem(
    st.sampled_from(list(_COPRIME)).flatmap(lambda d: group_actions([d], _COPRIME[d])),
    hypotheses=lambda case: (
        _squarefree(case.left) and np.gcd(case.left.qudit_dimension, FiniteGroup.parse(case.group).order) == 1
    ),
    source=f"{_PAPER}, Sec. V.5",
)
def balanced_kunneth(case: GroupAction) -> None:
    """For squarefree d coprime to the group's order, the same products give all the logical operators of a
    balanced product."""
    _require_all_logicals(case.product())


def _distances(code: AnyCode) -> tuple[Distance | None, Distance | None]:
    found = find_distance(_plain(code), threads=1)
    return (found.x, found.z) if found else (None, None)


def _require_bounds(code: FiniteCode, *, exact: bool) -> None:
    for sector, true in zip(("x", "z"), _distances(code), strict=True):
        if true is None:
            continue
        known = code.structure.distance_bounds("x" if sector == "x" else "z")
        assert known is not None
        require(
            known.witness is not None and code.is_logical(known.witness),
            "the product of witnesses is logical",
        )
        require(
            known.lower <= true.upper <= known.upper, f"the {sector} distance, {true}, lies within {known}"
        )
        require(not exact or known.exact, f"the bounds {known} meet")


@about_pairs(
    classical_codes,
    SQUAREFREE,
    12,
    lambda code: code.classical and _squarefree(code),
    source="arXiv:0903.0566; arXiv:2007.12152",
    examples=30,
)
def hypergraph_distance(case: Pair) -> None:
    """For squarefree d, each distance of a hypergraph product is the least distance of a factor or of its
    transpose whose partner encodes something."""
    _require_bounds(products.hypergraph_product(*case).on_torus(), exact=True)


def _small_products(moduli: Sequence[int]) -> st.SearchStrategy[FiniteCode]:
    """Random codes, and surface codes, whose distances are above 1."""
    chains = st.builds(models.repetition_code, st.integers(2, 3), st.sampled_from(moduli))
    surfaces = chains.map(
        lambda chain: _plain(
            products.hypergraph_product(models.repetition_code(2, chain.qudit_dimension), chain)
        )
    )
    return css_codes(moduli, 3) | surfaces


@about_pairs(_small_products, (2, 3, 6), 12, _squarefree, source="arXiv:2007.12152", examples=20)
def product_distance_bounds(case: Pair) -> None:
    """For squarefree d, each distance of a tensor product lies between the larger of the factors' distances
    and their product, both taken at their least over the summands of the Künneth formula."""
    _require_bounds(products.tensor_product(*case).on_torus(), exact=False)


@about_pairs(_small_products, (2, 3, 6), 12, _squarefree, source=f"{_PAPER}, Sec. II", examples=20)
def concatenation(case: Pair) -> None:
    """For squarefree d, a concatenated code has n₁n₂ qudits and k₁k₂ logical ones for each prime, and its X
    and Z distances are the products of the factors'. Enforcing logical operators on the layers gives it."""
    code = products.concatenated_code(*case).on_torus()
    agree(code.n, case[0].n * case[1].n, "n")
    agree(code.logical_dimensions, _plain(code).logical_dimensions, "the logical qudits")
    require(CoupledLayers(code).switched.group == code.group, "the layers give the concatenated code")
    _require_bounds(code, exact=True)


@about_pairs(css_codes, _PRIMES, 0, source=f"{_PAPER}, Sec. VI", examples=25)
def metachecks(case: Pair) -> None:
    """Extending the left factor by its relations up to a weight adds the terms μ and ν up to that weight.
    With all its relations, the product is the switched code."""
    left, right = case
    product, ring = products.tensor_product(left, right), Ring(left.qudit_dimension)
    (a1, b1), (a2, b2) = _checks(left), _checks(right)
    n = product.stabilizers.height // 2
    for weight in (1, 2, max(3, a1.width, b1.width)):
        mu, nu = (
            _relations_up_to(own, weight).kron(Matrix.identity(ring, other.width))
            for own, other in ((a1, b2), (b1, a2))
        )
        x = Matrix.vstack(Matrix.zeros(ring, n - mu.height, mu.width), mu)
        z = Matrix.vstack(nu, Matrix.zeros(ring, n - nu.height, nu.width))
        extended = products.tensor_product(CodeComplex.of(left).with_metachecks(weight), right)
        expected = Submodule(Matrix.hstack(product.stabilizers, Matrix.block_diagonal(x, z)))
        require(extended.group == expected, f"the extended product has the terms up to weight {weight}")
    require(
        extended.group == CoupledLayers(product).switched.group, "with every relation it is the switched code"
    )


def _relations_up_to(checks: Matrix, weight: int) -> Matrix:
    unit = Matrix.identity(checks.ring, checks.width)
    supports = itertools.combinations(range(checks.width), min(weight, checks.width))
    return Matrix.hstack(*(unit[:, np.array(s, int)] @ kernel(checks[:, np.array(s, int)]) for s in supports))


def _with_boson(code: LatticeCode) -> st.SearchStrategy[tuple[LatticeCode, tuple[int, ...]]]:
    form = code.anyons.form
    small = itertools.product(*(range(min(order, 4096)) for order in form.group.orders))
    found = itertools.islice((a for a in itertools.islice(small, 1, 4096) if not form.spin(a)), 64)
    return st.tuples(st.just(code), st.sampled_from(list(found) or [(0,) * form.group.rank]))


@about_anyons(
    _with_boson,
    topological_codes(layers=1, depth=2, long_periods=False, constraints=True),
    source=f"{_PAPER}, motivating example",
    examples=25,
)
def boson_condensation(case: tuple[LatticeCode, tuple[int, ...]]) -> None:
    """Condensing a boson b gives a topological code whose anyons are b^⊥/⟨b⟩."""
    code, boson = case
    condensed, form = condensation.condense(code, [boson]), code.anyons.form
    require(condensed.topological, "the condensed code is topological")
    expected = form.condense(form.group.subgroup([boson]))
    require(is_isometric(condensed.anyons.form, expected), f"{condensed.anyons.form} is {expected}")
