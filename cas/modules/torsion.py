"""What a polynomial in one variable kills. The polynomial must be nonzero modulo each prime of d.

Call such a polynomial regular. One of them kills an element exactly if some x^n − 1 does.
"""

from collections.abc import Iterator
from dataclasses import replace

from stabcas.cas.modules.groebner import LocalBasis
from stabcas.cas.modules.ideals import annihilator, axes, eliminate, saturation
from stabcas.cas.modules.order import TermOrder
from stabcas.cas.modules.quotient import Quotient, quotient
from stabcas.cas.modules.submodule import Submodule, join
from stabcas.cas.rings.integers import prime_powers, valuation
from stabcas.cas.rings.matrix import Matrix
from stabcas.cas.rings.polynomial import Polynomial, Ring


def torsion(module: Quotient, variable: str) -> Quotient:
    """The elements of `module` that some polynomial in `variable` alone kills, where the polynomial is
    nonzero modulo each prime of d. The result has the same denominator, and no generators if it is zero.

    >>> module = cokernel(Matrix(Ring(2, "x y"), [["(1 + x)*(1 + x + y)"]]))
    >>> torsion(module, "x").module_generators, torsion(module, "y").module_generators.width
    ([[1 + x + y]], 0)
    """
    ring, [axis] = module.ring, axes(module.ring, [variable])
    order = coefficient_order(ring.dimension, axis)
    # See the relations as having coefficients in Z_{p^e}[x^±]. Each leading coefficient is a power of p times
    # a regular polynomial. Once those are inverted, the module is built of rings Z_{p^k}[x^±, 1/h], in which
    # a regular polynomial kills nothing. So their powers kill all that any regular polynomial does.
    parts = []
    for basis in Submodule(module.relations.span, order=order).bases:
        killed = Submodule(module.relations.span.over(basis.ring))
        for polynomial in dict.fromkeys(regular_factors(basis, axis)):
            if not polynomial.is_unit():
                killed = saturation(killed, polynomial)
        parts.append(killed.span)
    return quotient(module.module_generators @ join(parts, ring), module.denominator)


def coefficient_order(variables: int, axis: int) -> TermOrder:
    """The order that compares one variable last, as if it belonged to the coefficients."""
    others = [other for other in range(variables) if other != axis]
    return replace(TermOrder.eliminating(variables, others), position_before_degree=True)


def regular_factors(basis: LocalBasis, axis: int) -> Iterator[Polynomial]:
    """Each element's leading coefficient, a polynomial in one variable, without its power of p."""
    p, elements, leads = basis.part.prime, basis.elements(), basis.leads()
    for j in range(elements.width):
        [row], _, [lead], _ = leads[:, j].terms
        rest = [a for other, a in enumerate(lead.tolist()) if other != axis]
        terms = {m: c for m, c in elements[int(row), j].terms.items() if [*m[:axis], *m[axis + 1 :]] == rest}
        power = p ** min(valuation(c, p) for c in terms.values())
        regular = Polynomial(basis.ring, {m: c // power % p for m, c in terms.items()})
        yield regular / basis.ring.monomial(min(regular.terms))


def killing_polynomial(module: Quotient, vectors: Matrix, variable: str) -> Polynomial | None:
    """A polynomial in `variable` alone, nonzero modulo each prime of d, that kills the class of each column
    of `vectors` in `module`. None if there is none.

    >>> ring = Ring(2, "x y")
    >>> module = cokernel(Matrix(ring, [["1 + x + y", "1 + y^3"]]))
    >>> killing_polynomial(module, Matrix(ring, [[1]]), "x")
    1 + x + x^2
    """
    ring, _ = module.ring, axes(module.ring, [variable])
    ideal = eliminate(annihilator(module, vectors), [name for name in ring.variables if name != variable])
    parts = []
    for part in prime_powers(ring.modulus):
        regular = ideal.basis.over(Ring(part.prime, [variable])).nonzero_columns()
        if not len(regular):
            return None
        candidates = ideal.basis[:, regular].over(Ring(part.modulus, [variable]))
        low, high = candidates.extents()
        parts.append(candidates.shift(-low)[:, int((high - low).argmin())])
    return join(parts, ideal.ring).over(ring)[0, 0]
