"""Sage's Laurent and polynomial rings over Z_d, their elements, and matrices over them."""

from typing import Any

from stabcas.cas import InputError, Matrix, Polynomial, Ring
from stabcas.cas.errors import brief
from stabcas.cas.rings.integers import is_prime
from stabcas.convert.common import polynomial, refuse, settle_ring
from stabcas.files.extras import require


def _sage(module: str) -> Any:
    packages = "passagemath-modules passagemath-singular"
    require("sage", packages)
    try:
        require("sage.all", packages)
    except ImportError:
        require("sage.all__sagemath_modules", packages)
    return require(f"sage.{module}", packages)


def from_sage(value: Any, ring: Ring | None = None) -> Ring | Polynomial | Matrix:
    """From a ring, an element or a matrix. One over ZZ needs `ring`."""
    if isinstance(value, _sage("structure.parent").Parent):
        return settle_ring(ring, *_modulus_and_names(value))
    if not isinstance(value, _sage("structure.element").Element):
        refuse(value, "a ring, a polynomial or a matrix of Sage")
    is_matrix = isinstance(value, _sage("structure.element").Matrix)
    modulus, names = _modulus_and_names(value.base_ring() if is_matrix else value.parent())
    ring = settle_ring(ring, modulus, names)
    if not is_matrix:
        return _polynomial(value, names, ring)
    entries = ((i, j, _polynomial(entry, names, ring)) for (i, j), entry in value.dict().items())
    terms = [(i, j, m, c) for i, j, entry in entries for m, c in entry.terms.items()]
    shape = (int(value.nrows()), int(value.ncols()))
    return Matrix.from_terms(ring, shape, *zip(*terms, strict=True)) if terms else Matrix.zeros(ring, *shape)


def _modulus_and_names(parent: Any) -> tuple[int, tuple[str, ...]]:
    polynomials = isinstance(
        parent,
        (
            _sage("rings.polynomial.laurent_polynomial_ring_base").LaurentPolynomialRing_generic,
            _sage("rings.polynomial.multi_polynomial_ring_base").MPolynomialRing_base,
            _sage("rings.polynomial.polynomial_ring").PolynomialRing_commutative,
        ),
    )
    scalars = parent.base_ring() if polynomials else parent
    if scalars is _sage("rings.integer_ring").ZZ:
        modulus = 0
    elif isinstance(scalars, _sage("rings.abc").IntegerModRing):
        modulus = int(scalars.characteristic())
    else:
        raise InputError(
            f"{brief(str(parent), 120)} is not Z, Z_d, or a polynomial or Laurent ring over them"
        )
    return modulus, tuple(parent.variable_names()) if polynomials else ()


def _polynomial(value: Any, names: tuple[str, ...], ring: Ring) -> Polynomial:
    if not names:
        return ring(int(value))
    terms = ((m if hasattr(m, "__len__") else [m], c) for m, c in value.dict().items())
    return polynomial(terms, names, ring)


def to_sage(value: Ring | Polynomial | Matrix) -> Any:
    """A `LaurentPolynomialRing` over `GF(d)` for a prime d or else `Zmod(d)`, an element, or a matrix."""
    if isinstance(value, Ring):
        if is_prime(value.modulus):
            scalars = _sage("rings.finite_rings.finite_field_constructor").GF(value.modulus)
        else:
            scalars = _sage("rings.finite_rings.integer_mod_ring").IntegerModRing(value.modulus)
            if value.dimension > 1:
                raise InputError(
                    f"Sage has no Laurent ring in several variables modulo the composite {value.modulus}"
                )
        laurent = _sage("rings.polynomial.laurent_polynomial_ring").LaurentPolynomialRing
        return laurent(scalars, list(value.variables)) if value.dimension else scalars
    parent = to_sage(value.ring)

    def term(exponents: tuple[int, ...], coefficient: int) -> Any:
        return parent.prod(x**a for x, a in zip(parent.gens(), exponents, strict=False)) * coefficient

    if isinstance(value, Polynomial):
        return parent.sum(term(m, c) for m, c in value.terms.items())
    entries: dict[tuple[int, int], Any] = {}
    for i, j, m, c in zip(*(array.tolist() for array in value.terms), strict=True):
        entries[i, j] = entries.get((i, j), 0) + term(m, c)
    return _sage("matrix.constructor").matrix(parent, *value.shape, entries, sparse=False)
