"""One planted fault for each theorem on the algebra of a torus, and on excitations."""

from stabcas.codes import excitations
from stabcas.codes.torus import CodeSpace
from support import distort

lost_relations = distort(excitations, "prune", lambda relations: relations[:, :1])

FAULTS = {
    "staircases-count-the-code-space": distort(CodeSpace, "_is_free", lambda _: True),
    "excitations-ignore-circuits": lost_relations,
    "excitations-add-under-stacking": lost_relations,
    "mobile-charges-have-strings": lambda patch: patch.setattr(
        excitations, "torsion", lambda points, _: points
    ),
}
