"""The examples of arXiv:2603.08711, and the X-cube and Chamon models."""

from collections.abc import Callable, Sequence

import numpy as np

from stabcas.cas import Matrix, Ring
from stabcas.codes import FiniteCode, LatticeCode
from stabcas.codes.lattice import AnyCode
from stabcas.constructions import products
from stabcas.constructions.models.bulk import toric_code
from stabcas.constructions.models.model import Model
from stabcas.constructions.products import CodeComplex, CoupledLayers, FiniteGroup


def repetition_code(length: int, d: int = 2, *, periodic: bool = False) -> FiniteCode:
    """The classical code with a check Z·Z⁻¹ on each pair of neighbours, in a chain or in a ring."""
    ring, checks = Ring(d), np.arange(length if periodic else length - 1)
    here, there = (
        Matrix.from_terms(ring, (len(checks), length), checks, (checks + i) % length) for i in (0, 1)
    )
    return FiniteCode.css(None, here - there, symmetries=((checks + 1) % length,) * periodic)


def four_qubit_code() -> FiniteCode:
    check = Matrix(Ring(2), [[1, 1, 1, 1]])
    return FiniteCode.css(check, check, symmetries=(np.array([1, 2, 3, 0]),))


def _lattice(variables: str, x: Sequence[Sequence[str]] = (), z: Sequence[Sequence[str]] = ()) -> LatticeCode:
    ring, width = Ring(2, variables), len((x or z)[0])
    return LatticeCode.css(Matrix(ring, x, width), Matrix(ring, z, width))


def ising_model(variables: str) -> LatticeCode:
    """A bit on each vertex of a cubic lattice, and a check ZZ on each edge."""
    return _lattice(variables, z=[[f"1 + {name}"] for name in variables.split()])


def _x_type(code: AnyCode) -> CodeComplex:
    return CodeComplex.of(code).hadamard()


def shor_code(length: int = 3) -> AnyCode:
    return products.concatenated_code(repetition_code(length), _x_type(repetition_code(length)))


def toric_3d() -> AnyCode:
    """Layers of the toric code, with pairs of e condensed."""
    return products.tensor_product(toric_code(), ising_model("z"))


def toric_3d_times_ising() -> AnyCode:
    """Sec. III.2. The 3D toric code comes without its metachecks, so the product lacks the terms ν."""
    cubic = toric_3d()
    return products.tensor_product(LatticeCode(cubic.stabilizers), _x_type(ising_model("w")))


def twisted_toric_3d() -> AnyCode:
    """Sec. V.1: each layer of the toric code is joined to the next with a shift by one site."""
    return products.balanced_product(toric_code(), _lattice("x z", z=[["1 + x*z"]]))


def dihedral_product() -> AnyCode:
    """Sec. V.2: the cycle code of a double cover of a Cayley graph of D_6, times its transpose."""
    group = FiniteGroup.parse("<r, s | r^3, s^2, (s*r)^2>")
    ring, elements = Ring(2), np.arange(6)
    # Edge (t, g) joins g in the first sheet to t·g in the second.
    ends = [
        np.tile(elements, 3),
        6 + np.concatenate([group.left(group.element(t)) for t in ("r", "r^-1", "s")]),
    ]
    cycles = FiniteCode.css(None, Matrix.from_terms(ring, (12, 18), ends, np.tile(np.arange(18), 2)))
    moves = [np.concatenate([row, row + 6, row + 12]) for row in group.table]
    return products.balanced_product(
        cycles, _x_type(cycles), [(p, np.argsort(p)) for p in moves], group=group
    )


def _fractal_product(variables: str, z_check: str, x_check: str) -> AnyCode:
    return products.balanced_product(_lattice(variables, z=[[z_check]]), _lattice(variables, x=[[x_check]]))


def quantum_balanced_product() -> AnyCode:
    """Sec. V.5: the toric code times a ladder of [[4,2,2]] checks, balanced over translation along x."""
    return products.balanced_product(toric_code(), _lattice("x", x=[["1 + x"] * 2], z=[["1 + x"] * 2]))


def ising_product() -> AnyCode:
    """Sec. VI: the 3D toric code without its horizontal plaquettes."""
    return products.tensor_product(ising_model("x y"), _x_type(ising_model("z")))


def x_cube() -> LatticeCode:
    """arXiv:1603.04442: qubits on the edges, X on each cube, and Z on the three crosses at each vertex."""
    crosses = [["1 + x^-1", "1 + y^-1", "0"], ["0", "1 + y^-1", "1 + z^-1"], ["1 + x^-1", "0", "1 + z^-1"]]
    return _lattice("x y z", x=[["(1 + y)*(1 + z)", "(1 + x)*(1 + z)", "(1 + x)*(1 + y)"]], z=crosses)


def chamon_code() -> LatticeCode:
    """arXiv:1006.4871: qubits on the even sites of a cubic lattice, four to each cell of side 2.

    The check on an odd site has X, Y and Z on its neighbours along the first, second and third axis.
    """
    # These variables are the three face diagonals, which generate the even sites.
    ring = Ring(2, "x y z")
    x, y, z = ring.gens
    first, second, third = 1 + y * z / x, z + y / x, y + z / x
    check = LatticeCode(Matrix(ring, [[first + second], [second + third]]))
    return check.coarse_grain([[-1, 1, 1], [1, -1, 1], [1, 1, -1]])


def _on(build: Callable[[], AnyCode], *torus: int) -> Callable[[], AnyCode]:
    return lambda: build().with_torus(torus)


MODELS = {
    "four-qubit": Model("The [[4,2,2]] code", four_qubit_code),
    "shor": Model("Shor's code, by concatenating two repetition codes", shor_code),
    "hypergraph-surface": Model(
        "The [[13,1,3]] surface code, as a hypergraph product",
        lambda: products.hypergraph_product(repetition_code(3), repetition_code(3)),
    ),
    "toric-times-422": Model(
        "The toric code ⊗ [[4,2,2]] on a 3×3 torus",
        _on(lambda: products.tensor_product(toric_code(), four_qubit_code()), 3, 3),
    ),
    "toric-3d": Model("The 3D toric code on a 3×3×3 torus", _on(toric_3d, 3, 3, 3)),
    "toric-3d-twisted": Model(
        "The 3D toric code with a twisted boundary, on a 3×3×4 torus", _on(twisted_toric_3d, 3, 3, 4)
    ),
    "toric-4d": Model(
        "The 4D loop-only toric code, as toric ⊗ toric on a 2×2×2×2 torus",
        _on(lambda: products.tensor_product(toric_code(), toric_code()), 2, 2, 2, 2),
    ),
    "toric-4d-layers": Model(
        "The 4D loop-only toric code, from coupled layers of the 3D one",
        _on(lambda: CoupledLayers(toric_3d_times_ising()).switched, 2, 2, 2, 2),
    ),
    "rbh": Model(
        "The RBH cluster state, as toric ⊗ cluster chain", lambda: products.foliated_code(toric_code())
    ),
    "dihedral-product": Model("A balanced product over the dihedral group of order 6", dihedral_product),
    "color-balanced": Model(
        "The colour code, as a balanced product of Newman–Moore models",
        lambda: _fractal_product("x y", "1 + x + y", "1 + x + y"),
    ),
    "haah-balanced": Model(
        "Haah's cubic code, as a balanced product on a 4×4×4 torus",
        _on(lambda: _fractal_product("x y z", "1 + x^-1 + y^-1 + z^-1", "1 + x*y + y*z + x*z"), 4, 4, 4),
    ),
    "quantum-balanced": Model(
        "A balanced product of two quantum codes on a 3×3 torus", _on(quantum_balanced_product, 3, 3)
    ),
    "ising-product": Model("2D Ising ⊗ 1D Ising on a 5×5×5 torus", _on(ising_product, 5, 5, 5)),
    "x-cube": Model("The X-cube model on a 3×3×3 torus", _on(x_cube, 3, 3, 3)),
    "chamon": Model("Chamon's model on a torus of 2×2×2 cubic cells", _on(chamon_code, 2, 2, 2)),
}
