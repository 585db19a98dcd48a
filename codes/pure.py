"""The pure distance, as the distance of a code in which only the identity is trivial."""

from stabcas.codes.finite import FiniteCode


class _Pure(FiniteCode):
    @property
    def has_distance(self) -> bool:
        return True


def pure(code: FiniteCode) -> FiniteCode:
    """For the search alone. Its logical operators are all that commute with the stabilizers, but for 1."""
    return _Pure(code.stabilizers, symmetries=code.symmetries, gauge=code.stabilizers[:, :0])
