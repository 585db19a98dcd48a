from stabcas.cas import Matrix
from stabcas.cas.groups import lagrangian
from stabcas.codes.boundary import algebra, anyons, cut, strip
from stabcas.codes.boundary.frame import HalfPlane
from stabcas.constructions.boundaries import evidence, finite, glued, search, segments
from support import distort


def replace(owner, name, change):
    """The cached property `owner.name` has `change` applied to its value."""

    def plant(monkeypatch):
        original = getattr(owner, name).func
        monkeypatch.setattr(owner, name, property(lambda self: change(original(self))))

    return plant


mirrored_spins = replace(anyons.BoundaryAnyons, "form", lambda form: -form)
narrow_strip = replace(HalfPlane, "strip", lambda wide: strip.Strip(max(1, wide.width - 1)))
dropped_term = distort(search._Edge, "terms", lambda terms: terms[:, :-1])
no_primaries = replace(
    HalfPlane, "primary_and_secondary", lambda both: (both[0][:, :0], Matrix.hstack(*both))
)


def lost_anyon(monkeypatch):
    original = anyons.quotient
    monkeypatch.setattr(anyons, "quotient", lambda valid, local: original(valid[:, :0], local))


def doubled_on_other_cuts(monkeypatch):
    original = algebra.BoundaryAlgebra.edge_form.fget

    def form(self):
        true = original(self)
        return true if self.cut == cut.Cut() else true + true

    monkeypatch.setattr(algebra.BoundaryAlgebra, "edge_form", property(form))


def unglued(monkeypatch):
    """Half of the terms are lost, and the construction does not notice."""

    def unchecked(bulk, region, placed, degeneracy, period):
        lines = Matrix.hstack(*(line for line, _ in placed))
        return glued.assemble(bulk, region, region.wrap(lines[:, : lines.width // 2]))

    monkeypatch.setattr(glued, "_checked", unchecked)


FAULTS = {
    "bulk-boundary-correspondence": mirrored_spins,
    "boundary-spins-and-braiding": distort(anyons.BoundaryAnyons, "string", lambda string: string * 2),
    "mobility-along-the-boundary": distort(anyons.BoundaryAnyons, "string", lambda string: string.shift([1])),
    "mobility-into-the-bulk": distort(cut.Layer, "crossing_strings", lambda strings: strings * 0),
    "commutant-of-truncated-stabilizers": no_primaries,
    "strip-holds-the-gauge-operators": narrow_strip,
    "primary-syndromes-determine-anyons": no_primaries,
    "strings-of-primary-operators": no_primaries,
    "violations-are-torsion": lost_anyon,
    "lagrangian-condensation": dropped_term,
    "topological-order-completion": dropped_term,
    "independence-of-the-cut": doubled_on_other_cuts,
    "lagrangian-count": distort(lagrangian, "_children", lambda children: iter(())),
    "boundaries-of-toric-stacks": distort(lagrangian, "_count", lambda count: 2 * count),
    "cylinder-degeneracy": dropped_term,
    "defect-line-degeneracy": distort(finite, "defect_degeneracy", lambda count: count + 1),
    "completeness-in-a-strip": distort(evidence, "evidence", lambda found: found._replace(suffices=True)),
    "klein-bottle-degeneracy": unglued,
    "interface-degeneracy": unglued,
    "strings-end-on-segments": distort(segments._Segment, "string", lambda string: string.shift([0, -1])),
}
