"""A memory experiment for a qubit code, as the text of a Stim circuit."""

from stabcas.cas import InputError, Matrix
from stabcas.codes import FiniteCode
from stabcas.codes.paulis import halves

MAX_ROUNDS = 10**9


def memory_circuit(code: FiniteCode, rounds: int = 3, noise: float = 0.001) -> str:
    """`rounds` noisy measurements of every stabilizer, between two perfect ones.

    Each detector compares a stabilizer with its last value. Logical qubit i is entangled with a noiseless
    reference qubit n + i, so that X̄ᵢ and Z̄ᵢ are both observables, numbers i and k + i. A classical code
    has bit flips and Z̄ᵢ alone. `noise` is the chance of an error on each qubit and each measurement.
    """
    if code.qudit_dimension != 2:
        raise InputError(f"Stim simulates qubits, and these qudits have dimension {code.qudit_dimension}")
    if not (type(rounds) is int and 1 <= rounds <= MAX_ROUNDS and 0 <= noise <= 0.5):
        raise InputError(f"rounds must be 1 to {MAX_ROUNDS:,} and noise 0 to 0.5, not {rounds} and {noise}")
    checks, basis = [product for product in _products(code.stabilizers) if product], code.logical_basis
    logicals = _products(basis.z)
    if not code.classical:
        logicals = [
            f"{product}*{letter}{code.n + i}"
            for letter, operators in (("X", basis.x), ("Z", basis.z))
            for i, product in enumerate(_products(operators))
        ]
    m, count, chance = len(checks), len(logicals), f"({float(noise)!r})" if noise else ""

    def measure(products: list[str], flips: str = "") -> list[str]:
        return [f"MPP{flips} {' '.join(products)}"] * bool(products)

    observe = measure(logicals) + [f"OBSERVABLE_INCLUDE({i}) rec[{i - count}]" for i in range(count)]
    compare = ["SHIFT_COORDS(0, 1)", *(f"DETECTOR({i}, 0) rec[{i - m}] rec[{i - 2 * m}]" for i in range(m))]
    channel = "X_ERROR" if code.classical else "DEPOLARIZE1"
    errors = [f"{channel}{chance} {' '.join(map(str, range(code.n)))}"] * bool(noise)
    body = ("    " + line for line in ["TICK", *errors, *measure(checks, chance), *compare])
    lines = [*observe, *measure(checks), f"REPEAT {rounds} {{", *body, "}", "TICK"]
    return "\n".join([*lines, *measure(checks), *compare, *observe]) + "\n"


def _products(operators: Matrix) -> list[str]:
    letters: list[dict[int, str]] = [{} for _ in range(operators.width)]
    for letter, half in zip("XZ", halves(operators), strict=True):
        for qubit, j in zip(half.terms.rows.tolist(), half.terms.columns.tolist(), strict=True):
            letters[j][qubit] = "Y" if qubit in letters[j] else letter
    return ["*".join(f"{letter}{qubit}" for qubit, letter in sorted(found.items())) for found in letters]
