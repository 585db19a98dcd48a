"""sympy's expressions and matrices."""

from typing import Any

from stabcas.cas import InputError, Matrix, Polynomial, Ring
from stabcas.cas.errors import brief
from stabcas.convert.common import refuse, require_variables, settle_ring


def from_sympy(value: Any, ring: Ring | None = None) -> Polynomial | Matrix:
    """From an expression, a `Poly` or a matrix. Symbols go by name, and text is refused."""
    import sympy

    if isinstance(value, sympy.MatrixBase):
        ring = settle_ring(ring, None)
        return Matrix(
            ring, [[_polynomial(entry, ring) for entry in row] for row in value.tolist()], value.cols
        )
    if isinstance(value, sympy.Poly):
        names = dict.fromkeys(symbol.name for gen in value.gens for symbol in gen.free_symbols)
        ring, value = settle_ring(ring, int(value.domain.characteristic()), list(names)), value.as_expr()
    if not isinstance(value, sympy.Expr):
        refuse(value, "a sympy expression or matrix")
    return _polynomial(value, settle_ring(ring, None))


def _polynomial(node: Any, ring: Ring) -> Polynomial:
    if node.is_Integer or (node.is_Float and abs(node) < 1 << 53 and float(node).is_integer()):
        return ring(int(node))
    if node.is_Rational:
        return ring(int(node.p)) / int(node.q)
    if node.is_Symbol:
        require_variables([node.name], ring)
        return ring.gens[ring.variables.index(node.name)]
    if node.is_Pow and node.exp.is_Integer:
        return _polynomial(node.base, ring) ** int(node.exp)
    if node.is_Mul:
        product = ring(1)
        for factor in node.args:
            product *= _polynomial(factor, ring)
        return product
    if not node.is_Add:
        raise InputError(f"{brief(str(node))} is not a Laurent polynomial with integer coefficients")
    total: dict[tuple[int, ...], int] = {}
    for term in node.args:
        for exponents, coefficient in _polynomial(term, ring).terms.items():
            total[exponents] = total.get(exponents, 0) + coefficient
    return Polynomial(ring, total)


def to_sympy(value: Polynomial | Matrix) -> Any:
    """An expression or a matrix, with coefficients in [0, d). sympy does not remember the modulus."""
    import sympy

    if isinstance(value, Matrix):
        return sympy.Matrix(*value.shape, [to_sympy(entry) for row in value.tolist() for entry in row])
    symbols = [sympy.Symbol(name) for name in value.ring.variables]
    return sympy.Add(*(sympy.Mul(c, *map(sympy.Pow, symbols, m)) for m, c in value.terms.items()))
