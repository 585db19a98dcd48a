"""The pictures that each sort of subject has."""

from collections.abc import Callable, Sequence
from typing import NamedTuple, TypeAlias

from matplotlib.figure import Figure

from stabcas.cas import InputError, Sublattice
from stabcas.codes import FiniteCode, LatticeCode, find_distance
from stabcas.codes.base import Periods
from stabcas.constructions.boundaries import Boundary, Layout
from stabcas.constructions.boundaries.boundary import Choice
from stabcas.constructions.surfaces import Surface
from stabcas.cuts import boundaries, defects
from stabcas.pictures import charts, lattices, patches
from stabcas.pictures.cubes import cubes
from stabcas.pictures.protograph import lifted_factors, protograph
from stabcas.pictures.surfaces import surface
from stabcas.pictures.tanner import tanner
from stabcas.sweeps import Ranking

Pictures: TypeAlias = dict[str, Callable[[], Figure]]
"""By name, with the default first."""
_LARGEST_TORUS = (18, 18)


class Options(NamedTuple):
    name: str
    torus: Periods | None
    anyon: Sequence[int] | None
    length: int | None
    side: str | Sequence[int]
    condense: Choice


def pictures_of(subject: object, options: Options) -> tuple[str, Pictures]:
    """What a message calls the subject, and its pictures."""
    if isinstance(subject, LatticeCode | FiniteCode):
        subject.require_stabilizer_code(f"{subject.source.path or subject.name}: a picture")
    match subject:
        case LatticeCode():
            return subject.source.path or subject.name, _of_lattice_code(subject, options)
        case FiniteCode():
            return subject.source.path or subject.name, _of_finite_code(subject)
        case Boundary():
            return subject.family.noun, {subject.family.noun: lambda: lattices.boundary(subject)}
        case Ranking():
            return options.name, {"front": lambda: charts.pareto_front(subject, options.name)}
    raise InputError(f"an object of type {type(subject).__name__} has no picture")


def _of_lattice_code(code: LatticeCode, options: Options) -> Pictures:
    _, torus, anyon, length, side, condense = options
    pictures: Pictures = {
        "terms": lambda: cubes(code) if code.ring.dimension > 2 else lattices.terms(code),
        "string": lambda: lattices.string(code, anyon, length),
        "anyons": lambda: charts.anyon_table(code),
        "degeneracy": lambda: charts.degeneracy_map(
            code, Sublattice(_LARGEST_TORUS if torus is None else torus)
        ),
        "boundary": lambda: lattices.boundary(boundaries(code, side=side).build(condense)),
        "defect": lambda: lattices.boundary(defects(code, side=side).build(condense)),
        "tanner": lambda: tanner(code.on_torus(torus).with_source(code.source)),
    }
    if not (factors := lifted_factors(code)):
        return pictures
    lifted: Pictures = {"protograph": lambda: protograph(code, *factors)}
    # The terms say more of a bicycle code, which is the product of two 1×1 matrices, and of a code in space.
    return pictures | lifted if code.cell_size == 2 or code.ring.dimension > 2 else lifted | pictures


def _of_finite_code(code: FiniteCode) -> Pictures:
    pictures: Pictures = {}
    match structure := code.structure:
        case Layout():
            pictures["patch"] = lambda: patches.patch(code, structure, find_distance(code))
        case Surface() if columns := patches.rotated_columns(code):
            pictures["surface"] = lambda: patches.rotated_surface(code, columns)
        case Surface():
            pictures["surface"] = lambda: surface(code, structure)
    return pictures | {"tanner": lambda: tanner(code)}
