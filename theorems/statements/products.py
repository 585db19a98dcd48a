"""Product codes, coupled layers and condensation."""

import itertools
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import numpy as np
from hypothesis import strategies as st

from stabcas.cas import Matrix, Ring, Submodule, is_isometric, kernel
from stabcas.cas.rings.integers import is_prime, is_squarefree
from stabcas.codes import FiniteCode, LatticeCode, commutators
from stabcas.codes.interval import Sector
from stabcas.codes.lattice import AnyCode
from stabcas.constructions import condensation, products
from stabcas.constructions.products import CodeComplex, CoupledLayers, FiniteGroup
from stabcas.theorems.statements.bulk import about_anyons
from stabcas.theorems.statements.searches import bare, searched_distance
from stabcas.theorems.strategies.lattices import topological_codes
from stabcas.theorems.strategies.products import (
    DIMENSIONS,
    SQUAREFREE,
    GroupAction,
    classical_codes,
    css_codes,
    css_lattice_codes,
    detecting_classical_codes,
    detecting_css_codes,
    encoding_css_codes,
    encoding_group_actions,
    group_actions,
)
from stabcas.theorems.theorem import Theorem, agree, require, theorem

Pair: TypeAlias = tuple[FiniteCode, FiniteCode]
Codes: TypeAlias = Callable[[Sequence[int]], st.SearchStrategy[FiniteCode]]
_PAPER = "arXiv:2603.08711"
_SECTORS: tuple[Sector, ...] = ("x", "z")
_PRIMES = (2, 3, 5)
_COUPLED = "one factor has X checks and the other has Z checks, so that the layers are coupled"


def about_pairs(
    codes: Codes,
    wider: Codes,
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

    def pairs(factors: Codes) -> st.SearchStrategy[Pair]:
        return st.sampled_from(moduli).flatmap(lambda d: st.tuples(factors([d]), factors([d])))

    return theorem(pairs(codes), wider=pairs(wider), on=on, **options)


def _squarefree(code: FiniteCode) -> bool:
    return is_squarefree(code.qudit_dimension)


def _checks(code: AnyCode) -> tuple[Matrix, Matrix]:
    """The X and the Z checks as columns."""
    whole = CodeComplex.of(code).complex
    return whole.differential(-1), whole.differential(0).dagger


def _coupled(left: AnyCode, right: AnyCode) -> bool:
    (a1, b1), (a2, b2) = _checks(left), _checks(right)
    return bool((a1 and b2) or (b1 and a2))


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


@about_pairs(
    encoding_css_codes,
    css_codes,
    DIMENSIONS,
    2000,
    real=_COUPLED,
    source=f"{_PAPER}, main text and Sec. III.2",
    examples=40,
)
def coupled_layers(case: Pair) -> bool:
    """Switching the coupled layers gives the tensor product's stabilizers, and the terms μ and ν that come
    from the relations among the left factor's checks."""
    _require_tensor_routes_agree(*case)
    return _coupled(*case)


def _with_chain(code: LatticeCode) -> st.SearchStrategy[tuple[LatticeCode, LatticeCode]]:
    return st.tuples(st.just(code), css_lattice_codes([code.qudit_dimension], "w"))


def _with_coupled_chain(code: LatticeCode) -> st.SearchStrategy[tuple[LatticeCode, LatticeCode]]:
    """The chain has checks of both types."""
    chains = css_lattice_codes([code.qudit_dimension], "w").filter(lambda chain: all(_checks(chain)))
    return st.tuples(st.just(code), chains)


@theorem(
    css_lattice_codes().flatmap(_with_coupled_chain),
    wider=css_lattice_codes().flatmap(_with_chain),
    real=_COUPLED,
    on=lambda code: (
        _with_coupled_chain(LatticeCode(code.terms)) if code.ring.dimension and code.is_css else None
    ),
    source=f"{_PAPER}, Secs. III.2 and VI",
    examples=15,
)
def coupled_lattice_layers(case: tuple[LatticeCode, LatticeCode]) -> bool:
    """Over the Laurent ring the same holds, with μ and ν from the local relations alone."""
    _require_tensor_routes_agree(*case)
    return _coupled(*case)


@about_pairs(
    encoding_css_codes,
    css_codes,
    _PRIMES,
    2000,
    lambda code: is_prime(code.qudit_dimension),
    source=f"{_PAPER}, Sec. III.2",
    examples=30,
    real=f"each factor encodes something, and {_COUPLED}",
)
def switched_logical_count(case: Pair) -> bool:
    """For prime d, the switched code has k₁k₂ logical qudits."""
    left, right = case
    switched = CoupledLayers(products.tensor_product(left, right)).switched
    agree(bare(switched.on_torus()).k, len(left.logical_dimensions) * len(right.logical_dimensions), "k")
    return bool(left.logical_dimensions and right.logical_dimensions) and _coupled(left, right)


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


def _moves_qudits(case: GroupAction) -> bool:
    return all(any(pair[side][0] != sorted(pair[side][0]) for pair in case.generators) for side in (0, 1))


@theorem(
    encoding_group_actions().filter(lambda case: _coupled(case.left, case.right)),
    wider=group_actions(),
    real=f"the group moves qudits of each factor, and {_COUPLED}",
    source=f"{_PAPER}, Secs. V and VI.1",
    examples=25,
)
def balanced_coupled_layers(case: GroupAction) -> bool:
    """For any action, free or not, switching the quotient layers gives the balanced product's stabilizers,
    and the terms μ and ν that come from the relations among the checks of the quotient layers."""
    (a1, b1), (a2, b2), ring = _checks(case.left), _checks(case.right), case.left.ring
    # The quotient layers' X checks, for each orbit of the right factor's Z checks, and the other way round.
    x_checks = _classes(case, 0, 1)[0] @ a1.kron(Matrix.identity(ring, b2.width)) @ _classes(case, -1, 1)[1]
    z_checks = (
        _classes(case, 1, -1)[0] @ b1.T.kron(Matrix.identity(ring, a2.width)) @ _classes(case, 0, -1)[1]
    )
    _require_switched_group(case.product(), kernel(x_checks), kernel(z_checks.T))
    return _moves_qudits(case) and _coupled(case.left, case.right)


def _require_all_logicals(code: FiniteCode) -> None:
    plain, logicals = bare(code), products.kunneth_logicals(code)
    require(logicals is not None, "the Künneth formula applies")
    assert logicals is not None
    require(not commutators(plain.stabilizers, logicals), "each product of logical operators is one")
    whole = Submodule(Matrix.hstack(plain.stabilizers, logicals))
    agree(
        whole.size,
        plain.group.size * plain.degeneracy**2,
        "the number of operators that commute with the checks",
    )


@about_pairs(
    encoding_css_codes,
    css_codes,
    SQUAREFREE,
    2000,
    _squarefree,
    real="each factor has a check and encodes something",
    source=f"{_PAPER}, Definition 7",
    examples=30,
)
def kunneth(case: Pair) -> bool:
    """For squarefree d, the logical operators of a tensor product, at any degree, are the products of the
    factors' logical operators and relations."""
    whole = CodeComplex.of(products.tensor_product(*case))
    for degree in (n for n in whole.complex.degrees if whole.complex.rank(n)):
        code = whole.finite_code(degree)
        agree(code.logical_dimensions, bare(code).logical_dimensions, "the logical qudits")
        _require_all_logicals(code)
    return all(factor.stabilizers and factor.logical_dimensions for factor in case)


_COPRIME = {2: ["<r | r^3>"], 3: ["<r | r^2>", "<r | r^4>"], 5: ["<r, s | r^3, s^2, (r*s)^2>", "<r | r^2>"]}


@theorem(
    st.sampled_from(list(_COPRIME)).flatmap(lambda d: encoding_group_actions([d], _COPRIME[d])),
    wider=st.sampled_from(list(_COPRIME)).flatmap(lambda d: group_actions([d], _COPRIME[d])),
    real="the group moves qudits of each factor, and the product has a check and encodes something",
    hypotheses=lambda case: (
        _squarefree(case.left) and np.gcd(case.left.qudit_dimension, FiniteGroup.parse(case.group).order) == 1
    ),
    source=f"{_PAPER}, Sec. V.5",
)
def balanced_kunneth(case: GroupAction) -> bool:
    """For squarefree d coprime to the group's order, the same products give all the logical operators of a
    balanced product."""
    product = case.product().on_torus()
    _require_all_logicals(product)
    return _moves_qudits(case) and bool(product.stabilizers and product.logical_dimensions)


def _checked_bounds(code: FiniteCode, *, exact: bool) -> list[int]:
    """Tries the construction's bounds, and returns the two lower ones. They are 0 if nothing is encoded."""
    if not bare(code).logical_dimensions:
        return [0, 0]
    lowers = []
    for sector in _SECTORS:
        true, known = searched_distance(code, sector), code.structure.distance_bounds(sector)
        assert known is not None
        require(
            known.witness is not None and code.is_logical(known.witness),
            "the product of witnesses is logical",
        )
        require(known.lower <= true <= known.upper, f"the {sector} distance, {true}, lies within {known}")
        require(not exact or known.exact, f"the bounds {known} meet")
        lowers.append(known.lower)
    return lowers


@about_pairs(
    detecting_classical_codes,
    classical_codes,
    SQUAREFREE,
    12,
    lambda code: code.classical and _squarefree(code),
    source="arXiv:0903.0566; arXiv:2007.12152",
    examples=30,
    real="the X and Z distances are 2 or more",
)
def hypergraph_distance(case: Pair) -> bool:
    """For squarefree d, each distance of a hypergraph product is the least distance of a factor or of its
    transpose whose partner encodes something."""
    return min(_checked_bounds(products.hypergraph_product(*case).on_torus(), exact=True)) >= 2


def _small_codes(moduli: Sequence[int]) -> st.SearchStrategy[FiniteCode]:
    return css_codes(moduli, 3) | detecting_css_codes(moduli)


@about_pairs(
    lambda moduli: detecting_css_codes(moduli) | detecting_classical_codes(moduli),
    _small_codes,
    (2, 3, 6),
    12,
    _squarefree,
    source="arXiv:2007.12152",
    examples=20,
    real="the lower bound on the X or the Z distance is 2 or more",
)
def product_distance_bounds(case: Pair) -> bool:
    """For squarefree d, each distance of a tensor product lies between the larger of the factors' distances
    and their product, both taken at their least over the summands of the Künneth formula."""
    return max(_checked_bounds(products.tensor_product(*case).on_torus(), exact=False)) >= 2


@about_pairs(
    detecting_css_codes,
    _small_codes,
    (2, 3, 6),
    12,
    _squarefree,
    source=f"{_PAPER}, Sec. II",
    examples=20,
    real="the X and Z distances are 4 or more",
)
def concatenation(case: Pair) -> bool:
    """For squarefree d, a concatenated code has n₁n₂ qudits and k₁k₂ logical ones for each prime, and its X
    and Z distances are the products of the factors'. Enforcing logical operators on the layers gives it."""
    code = products.concatenated_code(*case).on_torus()
    agree(code.n, case[0].n * case[1].n, "n")
    agree(code.logical_dimensions, bare(code).logical_dimensions, "the logical qudits")
    require(CoupledLayers(code).switched.group == code.group, "the layers give the concatenated code")
    return min(_checked_bounds(code, exact=True)) >= 4


def _redundant_codes(moduli: Sequence[int]) -> st.SearchStrategy[FiniteCode]:
    return encoding_css_codes(moduli).filter(lambda code: any(map(kernel, _checks(code))))


@about_pairs(
    _redundant_codes,
    css_codes,
    _PRIMES,
    0,
    real="there is a term μ or ν",
    source=f"{_PAPER}, Sec. VI",
    examples=25,
)
def metachecks(case: Pair) -> bool:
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
    return bool(mu or nu)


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
    topological_codes(layers=1, depth=2, long_periods=False),
    source=f"{_PAPER}, motivating example",
    examples=25,
    real="the boson is not the trivial anyon",
)
def boson_condensation(case: tuple[LatticeCode, tuple[int, ...]]) -> bool:
    """Condensing a boson b gives a topological code whose anyons are b^⊥/⟨b⟩."""
    code, boson = case
    condensed, form = condensation.condense(code, [boson]), code.anyons.form
    require(condensed.topological, "the condensed code is topological")
    expected = form.condense(form.group.subgroup([boson]))
    require(is_isometric(condensed.anyons.form, expected), f"{condensed.anyons.form} is {expected}")
    return any(boson)
