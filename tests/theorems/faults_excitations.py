"""One planted fault for each theorem on the algebra of a torus, and on excitations."""

from stabcas.codes.torus import CodeSpace
from support import distort

FAULTS = {
    "staircases-count-the-code-space": distort(CodeSpace, "_is_free", lambda _: True),
}
