"""The examples of arXiv:2603.08711, and what products do with their factors."""

import pickle

import numpy as np
import pytest
from scipy import sparse

import stabcas
from stabcas.cas import InputError, LimitError, Matrix, Ring, Sublattice, Submodule, is_isometric
from stabcas.cas.complexes import Complex
from stabcas.codes import FiniteCode, LatticeCode, find_distance, weights
from stabcas.constructions import products
from stabcas.constructions.models import products as models
from stabcas.constructions.models.bulk import toric_code
from stabcas.constructions.models.products import four_qubit_code, ising_model, repetition_code
from stabcas.constructions.products import (
    CodeComplex,
    CoupledLayers,
    FiniteGroup,
    balanced_product,
    concatenated_code,
    group_lifted_product,
    homological_product,
    hypergraph_product,
    koszul_code,
    kunneth_logicals,
    lifted_product,
    tensor_product,
    two_block_code,
)

Z2 = Ring(2)


def parameters(code):
    found = find_distance(code, threads=1)
    return code.n, code.k, found and found.overall.exact


def counts(whole):
    """n^X, n, n^Z, k^X, k and k^Z of Definition 2."""
    three = Complex([whole.complex.differential(-1), whole.complex.differential(0)], -1)
    return [three.rank(n) for n in (-1, 0, 1)], [len(three.homology(n).invariant_factors) for n in (-1, 0, 1)]


def x_type(code):
    return CodeComplex.of(code).hadamard()


def test_example_1_gauges_the_open_chain():
    chain = CodeComplex.of(repetition_code(5))
    assert counts(chain) == ([0, 5, 4], [0, 1, 0])
    assert counts(chain.gauge()) == ([5, 4, 0], [1, 0, 0])
    assert chain.gauge().ungauge() == chain


def test_example_2_gauges_the_ising_model_into_the_toric_code():
    ising = CodeComplex.of(ising_model("x y").on_torus([5, 5]))
    assert counts(ising) == ([0, 25, 50], [0, 1, 26])
    gauged = ising.with_metachecks(4).gauge()
    assert counts(gauged) == ([25, 50, 25], [1, 2, 1])
    assert parameters(gauged.code()) == (50, 2, 5)


def test_example_3_takes_three_products_of_the_open_chain():
    chain = repetition_code(3)
    ising = tensor_product(chain, chain)
    assert ising.classical
    assert parameters(ising) == (9, 1, 9)
    assert parameters(homological_product(chain, chain)) == (12, 0, None)
    assert parameters(hypergraph_product(chain, chain)) == (13, 1, 3)


def test_the_transpose_is_the_hadamard_of_the_gauged_code():
    chain = CodeComplex.of(repetition_code(4))
    assert chain.transpose().complex == Complex([chain.complex.differential(0).T])
    assert chain.ungauge().hadamard() == chain.hadamard().gauge()
    assert not chain.ungauge().hadamard().complex.rank(0)


def test_a_term_at_degree_one_ungauges():
    chain = CodeComplex.of(repetition_code(4))
    assert chain.complex.tensor(Complex([Matrix.zeros(Z2, 0, 1)], 1)) == chain.ungauge().complex


def test_the_toric_code_times_four_qubits_is_two_toric_codes():
    code = stabcas.load("toric-times-422")
    assert (code.anyons.toric_copies, code.on_torus().k) == (2, 4)
    layers = CoupledLayers(code)
    assert layers.stack.anyons.toric_copies == 4
    assert weights(layers.condensed).tolist() == [6] * 4
    assert layers.switched.group == code.group


def test_shors_code_is_concatenated_and_the_surface_code_gauges_it():
    shor = models.shor_code(4)
    assert parameters(shor) == (16, 1, 4)
    assert weights(shor.stabilizers).max() == 8
    surface = tensor_product(repetition_code(4), x_type(repetition_code(4)))
    assert parameters(surface) == (25, 1, 4)
    assert weights(surface.stabilizers).max() == 4
    # Its checks on the layers alone are the heavy X checks of Shor's code.
    heavy = shor.css_checks[0].T
    assert Submodule(surface.css_checks[0].T).contains(Matrix.vstack(Matrix.zeros(Z2, 9, heavy.width), heavy))


def test_concatenating_in_either_order_gives_equal_parameters_and_other_checks():
    toric = toric_code().with_torus([2, 2])
    inner, outer = concatenated_code(toric, four_qubit_code()), concatenated_code(four_qubit_code(), toric)
    assert parameters(inner) == parameters(outer.on_torus()) == (32, 4, 4)
    assert outer.anyons.toric_copies == 2
    swap = np.arange(32).reshape(4, 8).T.ravel()
    assert Submodule(outer.on_torus().stabilizers[np.concatenate([swap, swap + 32]), :]) != inner.group
    assert all(map(inner.is_symmetry, inner.symmetries))


def test_the_4d_toric_code_comes_both_ways():
    square, cubic = stabcas.load("toric-4d"), stabcas.load("toric-4d-layers")
    assert square.topological
    assert cubic.topological
    assert parameters(square.on_torus()) == parameters(cubic.on_torus()) == (96, 6, 4)
    assert CoupledLayers(square).switched.on_torus().k == 6
    assert CoupledLayers(square.on_torus()).switched.k == 4


def test_without_its_metachecks_the_3d_toric_code_times_ising_has_distance_6_or_its_side():
    product = models.toric_3d_times_ising()
    assert weights(CoupledLayers(product).extra).tolist() == [6]
    assert [parameters(product.on_torus([3, 3, 3, side]))[2] for side in (3, 7)] == [3, 6]
    kept = tensor_product(models.toric_3d(), x_type(ising_model("w")))
    assert kept.group == CoupledLayers(product).switched.group
    assert find_distance(kept.on_torus([3] * 4), threads=1).overall.exact == 9


def test_the_resource_state_is_a_graph_state_up_to_hadamards():
    rbh = stabcas.load("rbh").on_torus([3, 3, 3])
    hx, hz = rbh.css_checks
    # The cell holds the plaquette ancilla, each edge at an even and an odd step, and the vertex ancilla.
    even = np.isin(np.arange(rbh.n) // 27, [0, 1, 3])
    x = Matrix.block_diagonal(hx[:, ~even], hz[:, even])
    z = Matrix.block_diagonal(hx[:, even], hz[:, ~even])[:, np.roll(np.arange(rbh.n), rbh.n // 2)]
    adjacency = (z.T @ Submodule(x.T).solve(Matrix.identity(Z2, rbh.n))).to_array()
    assert rbh.k == 0
    assert (adjacency == adjacency.T).all()
    assert set(adjacency.sum(axis=0)) == {4}


def test_a_cluster_chain_with_ends_holds_the_code_on_each_end():
    x, z = [[1, 1, 1, 0, 0, 0], [0, 0, 1, 1, 1, 0]], [[0, 1, 1, 1, 0, 0], [0, 0, 0, 1, 1, 1]]
    chain = FiniteCode.css(Matrix(Z2, x), Matrix(Z2, z))
    assert (chain.k, tensor_product(toric_code().on_torus([3, 3]), chain).k) == (2, 4)


def test_a_cluster_chain_with_x_on_the_odd_site_before_does_not_commute():
    ring = Ring(2, "z")
    with pytest.raises(stabcas.InconsistentCodeError):
        LatticeCode.css(Matrix(ring, [["1 + z", "z^-1"]]), Matrix(ring, [["1", "1 + z^-1"]]))


def test_the_twisted_3d_toric_code_is_the_plain_one_on_a_sheared_torus():
    twisted, plain = models.twisted_toric_3d(), models.toric_3d()
    assert twisted.group == Submodule(plain.stabilizers.substitute([[1, 0, 0], [0, 1, 0], [1, 0, 1]]))
    assert parameters(twisted.on_torus([3, 3, 2])) == parameters(
        plain.on_torus([[3, 0, 0], [0, 3, 0], [-2, 0, 2]])
    )
    assert CoupledLayers(twisted).switched.group == twisted.group


def test_the_dihedral_product_has_three_layers_and_the_layers_add_one_term():
    code = models.dihedral_product()
    layers = CoupledLayers(code)
    assert parameters(code) == (3 * 18 + 2 * 12, 10, 4)
    assert weights(code.stabilizers).tolist() == [5] * 72
    # The checks of a connected graph multiply to 1, so ν is a Z on all the ancillas of one kind.
    assert (weights(layers.extra).tolist(), layers.switched.k) == ([12], 9)
    assert code.is_logical(layers.extra)


def test_the_colour_code_and_haahs_code_are_balanced_products():
    colour, haah = stabcas.load("color-balanced"), stabcas.load("haah-balanced")
    assert is_isometric(colour.anyons.form, stabcas.load("color").anyons.form)
    x, z = CodeComplex.of(colour).complex.maps
    assert x == z.dagger
    assert haah.group == stabcas.load("haah-cubic").group
    assert all(CoupledLayers(code).switched.group == code.group for code in (colour, haah))


def test_the_quantum_balanced_product_disentangles_into_two_toric_codes_and_two_ising_models():
    code = models.quantum_balanced_product()
    assert [code.on_torus([size, size]).k for size in (3, 4, 5)] == [6, 6, 6]
    # The cell holds the plaquette ancilla, each of the two edges in both layers, and the vertex ancilla.
    ring, circuit = code.ring, Matrix.identity(code.ring, 6)
    for control, target, shift in ((0, 3, "x"), (0, 4, "x"), (1, 5, "1"), (2, 5, "1")):
        gate = Matrix.from_terms(ring, (6, 6), [target], [control]) * ring(shift)
        circuit = (Matrix.identity(ring, 6) + gate) @ circuit
    after = code.transform(
        Matrix.block_diagonal(circuit, Submodule(circuit).solve(Matrix.identity(ring, 6)).dagger)
    )
    layers = toric_code().stack(toric_code())
    apart = x_type(ising_model("x y")).code().stack(layers).stack(ising_model("x y"))
    order = np.array([0, 1, 3, 2, 4, 5])
    assert after.group == Submodule(apart.stabilizers[np.concatenate([order, order + 6]), :])


def test_any_lattice_product_can_be_switched_on_any_torus():
    twisted = stabcas.load("toric-4d").with_torus([[2, 0, 1, 0], [0, 2, 0, 0], [0, 0, 2, 0], [0, 0, 0, 2]])
    for code in (stabcas.load("quantum-balanced"), twisted):
        layers = CoupledLayers(code, on_torus=True)
        assert layers.switched.group == Submodule(Matrix.hstack(layers.product.stabilizers, layers.extra))
        assert (layers.product.k, layers.switched.k) == (6, 4)


def test_the_three_codes_of_2d_ising_times_1d_ising():
    product = models.ising_product()
    finite = product.on_torus([5, 5, 5])
    local = tensor_product(CodeComplex.of(ising_model("x y")).with_metachecks(4), x_type(ising_model("z")))
    assert parameters(finite) == (375, 27, 4)
    assert local.group == CoupledLayers(product).switched.group
    assert parameters(local.on_torus([5, 5, 5])) == (375, 3, 5)
    assert parameters(CoupledLayers(product.on_torus([4, 4, 4])).switched) == (192, 1, 4)
    assert parameters(product.on_torus([3, 3, 3]))[2] == 3


def test_a_balanced_product_takes_the_metachecks_that_the_group_permutes():
    ring, torus = Ring(3, "x y"), Sublattice([5, 5])
    ising = LatticeCode.css(Matrix.zeros(ring, 0, 1), Matrix(ring, [["1 - x"], ["1 - y"]])).on_torus(torus)
    shift, cycle = torus.translation([1, 0]), repetition_code(5, 3, periodic=True)
    generators = [(shift, cycle.symmetries[0])]
    bare, extended = (balanced_product(ising, x_type(cycle), generators, metachecks=w) for w in (None, 4))
    assert bare.group <= extended.group <= CoupledLayers(bare).switched.group
    assert (bare.n, extended.n, extended.k) == (75, 75, 3)
    assert bare.k > 3


def test_kunneth_averages_over_classes_of_different_sizes():
    chain = FiniteCode.css(None, Matrix(Ring(5), [[1, -1, 0], [0, -1, 1]]))
    code = balanced_product(chain, x_type(chain), [([2, 1, 0], [2, 1, 0])])
    logicals = kunneth_logicals(code)
    assert (code.n, code.k, logicals.width) == (7, 1, 2)
    assert all(code.is_logical(logicals[:, j]) for j in range(2))


def test_over_z4_homology_is_not_given_by_kunneth():
    two = Matrix(Ring(4), [[2]])
    product = tensor_product(FiniteCode.css(two, two), FiniteCode.css(two, two))
    assert product.logical_dimensions == (4,)
    assert kunneth_logicals(product) is None
    assert product.structure.distance_bounds("x") is None


@pytest.mark.parametrize(
    ("left", "right", "expected"),
    [
        (repetition_code(2), repetition_code(3), (8, 1, 2)),
        (repetition_code(3, periodic=True), repetition_code(3, periodic=True), (18, 2, 3)),
        (repetition_code(3, 3, periodic=True), repetition_code(3, 3, periodic=True), (18, 2, 3)),
        (FiniteCode.css(None, Matrix(Z2, [[1, 1, 0], [0, 1, 1], [1, 1, 0]])), repetition_code(3), (15, 1, 3)),
        (FiniteCode.css(None, Matrix(Z2, [[1, 1], [0, 0]])), repetition_code(2, periodic=True), (8, 2, 1)),
    ],
)
def test_hypergraph_products_with_redundant_checks(left, right, expected):
    code = hypergraph_product(left, right)
    assert parameters(code) == parameters(FiniteCode(code.stabilizers)) == expected


def test_a_zero_check_keeps_its_type():
    zero, chain = Matrix.zeros(Z2, 1, 2), repetition_code(3)
    assert tensor_product(FiniteCode.css(zero, zero[:0, :]), chain).n == 8
    assert tensor_product(FiniteCode.css(zero[:0, :], zero), chain).n == 6


def test_a_large_hypergraph_product_gets_k_and_its_distance_without_elimination():
    cycle = repetition_code(100, periodic=True)
    code = hypergraph_product(cycle, cycle)
    assert code.k == 2
    assert code.structure.distance_bounds("z").exact == 100
    assert "group" not in vars(code)


def test_a_product_of_lattice_codes_on_a_torus_is_the_product_of_their_tori():
    ring = Ring(6, "x")
    cyclic = LatticeCode.css(Matrix.zeros(ring, 0, 1), Matrix(ring, [["1 + x + x^2"]]))
    code = hypergraph_product(cyclic.with_torus([3]), cyclic.with_torus([6]))
    finite, plain = code.on_torus(), LatticeCode(code.stabilizers).on_torus([3, 6])
    assert (code.ring.variables, finite.stabilizers) == (("x", "y"), plain.stabilizers)
    assert finite.logical_dimensions == plain.logical_dimensions
    assert parameters(finite) == parameters(plain)
    assert plain.is_logical(finite.structure.distance_bounds("x").witness)
    assert code.on_torus([[3, 1], [0, 6]]).structure.distance_bounds("x") is None


def test_products_carry_their_factors_symmetries():
    group = FiniteGroup.parse("<r, s | r^4, s^2, (r*s)^2>")
    cycle = repetition_code(3, 3, periodic=True)
    for code, count in (
        (tensor_product(hypergraph_product(cycle, cycle), cycle), 3),
        (stabcas.load("toric-times-422").on_torus(), 3),
        (two_block_code(group, "1 + r", "1 + s"), 1),
    ):
        assert len(code.symmetries) == count
        assert all(map(code.is_symmetry, code.symmetries))


def test_a_product_survives_pickling():
    code = pickle.loads(pickle.dumps(stabcas.load("toric-4d")))
    assert CoupledLayers(code.on_torus()).switched.k == 4


def test_the_short_forms_agree_with_bicycle_codes():
    ring = Ring(3, "x y")
    f, g = ring("1 + x + 2*y"), ring("1 + x*y")
    bicycle = LatticeCode.bicycle(f, g, [4, 2])
    assert (
        koszul_code([f, g]).group
        == lifted_product(Matrix(ring, [[f]]), Matrix(ring, [[g]])).group
        == bicycle.group
    )
    group = FiniteGroup.parse("<x, y | x^4, y^2, [x, y]>")
    assert parameters(two_block_code(group, str(f), str(g), 3)) == parameters(bicycle.on_torus())


def test_a_lifted_product_over_a_cyclic_group_is_the_one_over_polynomials():
    a, b, ring = (
        [["1", "x", "x^2"], ["1", "x^3", "x"]],
        [["1", "1"], ["x", "x^4"], ["1 + x", "0"]],
        Ring(2, "x"),
    )
    over_group = group_lifted_product(FiniteGroup.parse("<x | x^5>"), a, b)
    assert parameters(over_group) == parameters(
        lifted_product(Matrix(ring, a), Matrix(ring, b), [5]).on_torus()
    )


def test_a_product_past_the_limit_is_refused_before_it_is_built():
    chain = repetition_code(20_000)
    with pytest.raises(LimitError, match="799,960,001 qudits, past the limit"):
        hypergraph_product(chain, chain)
    with pytest.raises(LimitError, match="past the limit"):
        concatenated_code(chain, chain)


def test_factors_of_different_dimensions_are_refused():
    with pytest.raises(InputError, match="qudit dimensions differ: 2 in the left factor and 3"):
        tensor_product(repetition_code(2), repetition_code(2, 3))


@pytest.mark.parametrize("convert", [list, np.array, lambda rows: np.array(rows, float), sparse.csr_array])
@pytest.mark.parametrize(
    "multiply", [tensor_product, hypergraph_product, products.homological_product, products.concatenated_code]
)
def test_a_matrix_is_the_classical_code_with_those_checks(multiply, convert):
    rows = [[1, -1, 0], [0, 1, -1]]
    bits, trits = repetition_code(3), repetition_code(3, 3)
    assert multiply(convert(rows), convert(rows)) == multiply(bits, bits)
    assert multiply(convert(rows), trits) == multiply(trits, trits)
    assert multiply(Matrix(Ring(3), rows), convert(rows)) == multiply(trits, trits)


def test_a_matrix_of_polynomials_is_a_classical_lattice_code():
    line = Matrix(Ring(2, "x"), [["1 + x"]])
    assert hypergraph_product(line, line).anyons.toric_copies == 1


def test_text_takes_the_ring_of_the_polynomials_beside_it():
    x, y = Ring(3, "x y").gens
    assert products.koszul_code([1 - x, "1 - y"]) == products.koszul_code([1 - x, 1 - y])
    assert products.lifted_product([["1 - x"]], [[1 - y]]).ring == x.ring


@pytest.mark.parametrize(
    ("call", "name"),
    [
        (lambda: hypergraph_product("H", [[1, 1]]), "left"),
        (lambda: tensor_product([[1, 1]], None), "right"),
        (lambda: tensor_product([[1, 1]], [1, 1]), "right"),
        (lambda: products.concatenated_code([[1, 1]], [[1, 1]], logicals=3), "logicals"),
        (lambda: products.foliated_code(3), "code"),
        (lambda: products.foliated_code([[1, 1]], "3"), "layers"),
        (lambda: products.lifted_product([["x"]], 3), "b"),
        (lambda: products.koszul_code("1 + x"), "polynomials"),
        (lambda: products.kunneth_logicals([[1, 1]]), "product"),
    ],
)
def test_an_argument_of_the_wrong_type_is_named(call, name):
    with pytest.raises(stabcas.InputError, match=rf"^{name}\b"):
        call()
