"""All normal subgroups of low index, by the method of Firth and Holt.

A finite quotient G has a minimal normal subgroup M, and G/M is a smaller quotient. If M is abelian, G is
one of that quotient's abelian covers. If not, then at these orders M is simple, and G embeds in the product
of G/M with the almost simple group that G induces on M.
"""

import numpy as np

from stabcas.cas.errors import InputError, LimitError, brief
from stabcas.cas.presentations.cayley import generated
from stabcas.cas.presentations.covers import abelian_covers
from stabcas.cas.presentations.presentation import Presentation
from stabcas.cas.presentations.simple import MAX_INDEX, almost_simple_quotients
from stabcas.cas.rings.arrays import Array

_LEAST_SIMPLE_ORDER = 60


def finite_quotients(group: Presentation, max_order: int) -> list[Array]:
    """The quotient by each normal subgroup of index up to `max_order`, by increasing order.

    Row i of a quotient is right multiplication by generator i, and the identity is 0.

    >>> modular = Presentation.parse("ab", ["a^2", "b^3"])
    >>> [table.shape[1] for table in finite_quotients(modular, 24)]
    [1, 2, 3, 6, 6, 12, 18, 24, 24]
    """
    if max_order < 1:
        raise InputError(f"the order must be at least 1, not {brief(max_order)}")
    if max_order > MAX_INDEX:
        raise LimitError(f"quotients of order {brief(max_order)} are past the limit of {MAX_INDEX:,}")
    simple = list(almost_simple_quotients(len(group.generators), group.relators, max_order))
    found = [np.zeros((len(group.generators), 1), np.int64)]
    seen = set()
    for table in found:
        larger: list[Array | None] = list(abelian_covers(table, group.relators, max_order))
        if table.shape[1] * _LEAST_SIMPLE_ORDER <= max_order:
            larger += [_joint(table, other, max_order) for other in simple]
        for quotient in larger:
            if quotient is not None and quotient.tobytes() not in seen:
                seen.add(quotient.tobytes())
                found.append(quotient)
    return sorted(found, key=lambda table: (table.shape[1], table.tolist()))


def _joint(one: Array, other: Array, limit: int) -> Array | None:
    """The quotient by the intersection of two kernels."""
    left, right = one.T.tolist(), other.T.tolist()
    return generated((0, 0), lambda pair: zip(left[pair[0]], right[pair[1]], strict=True), limit)
