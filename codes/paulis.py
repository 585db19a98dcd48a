"""Pauli operators as columns (X | Z), over Z_d for a finite code and over a Laurent ring for a lattice."""

import warnings
from collections.abc import Callable, Sequence
from fractions import Fraction

import numpy as np

from stabcas.cas import InputError, InputWarning, Matrix, Ring, kernel
from stabcas.cas.rings import arrays
from stabcas.cas.rings.arrays import Array
from stabcas.cas.rings.inputs import MatrixLike, as_matrices, as_matrix

GAUGE_ADVICE = "; if they are gauge generators, give --subsystem, or subsystem = true"


class InconsistentCodeError(InputError):
    """The generators fix no state: two do not commute, or their signs contradict each other."""


def as_operators(value: MatrixLike, name: str, ring: Ring | int | None = None) -> Matrix:
    """A user's matrix of columns (X | Z). Papers print rows, so a wide array gets a warning."""
    operators = as_matrix(value, name, ring)
    if not isinstance(value, Matrix) and operators.width > operators.height and not operators.width % 2:
        warnings.warn(
            f"{name} has {operators.height} rows and {operators.width} columns, and each column is read as "
            "an operator (X | Z); if the rows are the operators, give the transpose",
            InputWarning,
            stacklevel=1,
        )
    return operators


def halves(operators: Matrix) -> tuple[Matrix, Matrix]:
    """The X and the Z parts of the columns."""
    n = operators.height // 2
    return operators[:n, :], operators[n:, :]


def syndrome_map(operators: Matrix) -> Matrix:
    """operators†·Λ, where Λ = [[0, I], [−I, 0]]. It takes a Pauli to its commutators with the columns."""
    n, (rows, columns, exponents, values) = operators.height // 2, operators.terms
    is_x = rows < n
    swapped, signed = np.where(is_x, rows + n, rows - n), np.where(is_x, values, -values)
    return Matrix.from_terms(operators.ring, (operators.width, 2 * n), columns, swapped, -exponents, signed)


def commutators(left: MatrixLike, right: MatrixLike) -> Matrix:
    """left†·Λ·right. Two columns commute in every relative position exactly if their entry is zero."""
    left, right = as_matrices(left=left, right=right)
    return syndrome_map(left) @ right


def require_commuting(operators: Matrix, names: Callable[[int, int], str], advice: str = "") -> None:
    """Refuses columns that do not commute. `names` words the first such pair, given its indices."""
    if table := commutators(operators, operators):
        i, j = int(table.terms.rows[0]), int(table.terms.columns[0])
        raise InconsistentCodeError(
            f"{names(i, j)} do not commute: their commutator is {table[i, j]}, not 0{advice}"
        )


def weights(operators: MatrixLike) -> Array:
    """The number of qudits that each column acts on."""
    operators = as_matrix(operators, "operators")
    terms, n = operators.terms, max(1, operators.height // 2)
    sites = np.unique(np.column_stack([terms.columns, terms.rows % n, terms.exponents]), axis=0)
    return np.bincount(sites[:, 0], minlength=operators.width)


def site_powers(operator: Matrix) -> dict[int, tuple[int, int]]:
    """The powers of X and Z on each qudit that a column acts on, in order."""
    n, found = operator.height // 2, dict[int, tuple[int, int]]()
    for row, power in zip(operator.terms.rows.tolist(), operator.terms.coefficients.tolist(), strict=True):
        found[row % n] = (power, 0) if row < n else (found.get(row - n, (0, 0))[0], power)
    return dict(sorted(found.items()))


def sparse_pauli(operator: Matrix) -> str:
    """A column up to phase, as in X0*Y3 for qubits and X0^2*X3*Z3 for qudits."""
    factors = []
    for index, pair in site_powers(operator).items():
        letters = [("Y", 1)] if operator.ring.modulus == 2 and all(pair) else zip("XZ", pair, strict=True)
        for letter, power in letters:
            if power:
                factors.append(f"{letter}{index}" if power == 1 else f"{letter}{index}^{power}")
    return "*".join(factors) or "I"


def css_split(operators: Matrix) -> tuple[Matrix, Matrix] | None:
    """The X parts of the X-type columns and the Z parts of the Z-type ones, if no column is mixed."""
    x, z = halves(operators)
    with_x, with_z = x.nonzero_columns(), z.nonzero_columns()
    return None if len(np.intersect1d(with_x, with_z, assume_unique=True)) else (x[:, with_x], z[:, with_z])


def direct_sum(first: Matrix, second: Matrix) -> Matrix:
    """The columns of both, with the second's acting on qudits that follow the first's."""
    return Matrix.vstack(*map(Matrix.block_diagonal, halves(first), halves(second)))


def require_code_space(operators: Matrix, phases: Sequence[Fraction]) -> None:
    """Refuses commuting operators exp(2πi·phase)·X^a·Z^b if a product of them is a scalar other than 1."""
    d, (x, z) = operators.ring.modulus, halves(operators)
    crossings = z.T @ x
    i, j, _, values = crossings.terms
    turns = dict(zip(i[i == j].tolist(), values[i == j].tolist(), strict=True))

    def phase_of_power(k: int, power: int) -> Fraction:
        return power * phases[k] + Fraction(turns.get(k, 0) * power * (power - 1), 2 * d)

    for k in range(operators.width):
        if phase := phase_of_power(k, d) % 1:
            raise InconsistentCodeError(
                f"stabilizer {k + 1} fixes no state: to the power {d} it is {_scalar(phase)}, not 1"
            )
    # The phase of a relation is a homomorphism, so it is enough to try generators.
    relations = kernel(operators)
    upper = Matrix.from_terms(crossings.ring, crossings.shape, *crossings.terms.select(i < j))
    for powers, crossed in zip(relations.T.to_array(), (upper @ relations).T.to_array(), strict=True):
        used = np.flatnonzero(powers).tolist()
        reordering = int(arrays.matmul(powers[None, used], crossed[used, None], d)[0, 0])
        if phase := (Fraction(reordering, d) + sum(phase_of_power(k, int(powers[k])) for k in used)) % 1:
            factors = ", ".join(
                f"{k + 1}" + (f" (to the power {powers[k]})" * int(powers[k] > 1)) for k in used
            )
            if len(used) == 1:
                raise InconsistentCodeError(f"stabilizer {factors} fixes no state: it is {_scalar(phase)}")
            raise InconsistentCodeError(
                f"the signs contradict each other: the product of stabilizers {factors} is {_scalar(phase)}, "
                "so no state is fixed; change the sign of one of them"
            )


def _scalar(phase: Fraction) -> str:
    return {"1/2": "-1", "1/4": "i", "3/4": "-i"}.get(str(phase), f"exp(2πi·{phase})")


def centre(gauge: Matrix) -> Matrix:
    """Columns that generate the products of these which commute with them all. For CSS ones, they are CSS."""
    products = gauge @ kernel(commutators(gauge, gauge))
    if css_split(gauge):
        products = Matrix.block_diagonal(*halves(products))
    return products[:, products.nonzero_columns()]
