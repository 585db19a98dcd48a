"""Free resolutions and Ext."""

from stabcas.cas.complexes.complex import MAX_MAPS, Complex
from stabcas.cas.errors import InputError, brief
from stabcas.cas.modules.quotient import Quotient, quotient
from stabcas.cas.modules.submodule import kernel
from stabcas.cas.rings.matrix import Matrix


def free_resolution(module: Quotient, length: int | None = None) -> Complex:
    """The first `length` maps of a free resolution of `module`; by default one more than the variables.

    Its degrees run up to 0, where the basis is `module.module_generators` and the homology is the module. It
    is exact at each other degree above −length. Over Z_4, for one, a resolution need not end.

    >>> free_resolution(cokernel(Matrix(Ring(2, "x y z"), [["1 + x", "1 + y", "1 + z"]])))
    <complex 1 → 3 → 3 → 1 over Z_2[x^±, y^±, z^±], from degree -3>
    """
    length = module.ring.dimension + 1 if length is None else length
    if not 1 <= length <= MAX_MAPS:
        raise InputError(f"a resolution has a length from 1 to {MAX_MAPS}, not {brief(length)}")
    maps = [module.relations.span]
    while len(maps) < length and maps[-1].width:
        maps.append(kernel(maps[-1]))
    return Complex.unchecked(reversed(maps), -len(maps))


def ext(module: Quotient, degree: int, target: Quotient | None = None) -> Quotient:
    """Ext^degree(module, target). With no `target`, it is the ring.

    The maps of `free_resolution(module)` are transposed. For adjoints, take its `dual().homology(degree)`.

    >>> point = cokernel(Matrix(Ring(3, "x y"), [["1 - x", "1 - y"]]))
    >>> [ext(point, degree).invariant_factors for degree in range(3)]
    [(), (), (3,)]
    """
    if degree < 0:
        raise InputError(f"Ext has degrees from 0 up, not {brief(degree)}")
    ring, resolution = module.ring, free_resolution(module, degree + 1)
    relations = Matrix.zeros(ring, 1, 0) if target is None else target.relations.span
    unit = Matrix.identity(ring, relations.height)
    outgoing, incoming = (resolution.differential(n).T.kron(unit) for n in (-degree - 1, -degree))
    after, here = (Matrix.identity(ring, resolution.rank(n)).kron(relations) for n in (-degree - 1, -degree))
    return quotient(kernel(outgoing, modulo=after), Matrix.hstack(incoming, here))
