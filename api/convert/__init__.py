"""Other libraries' objects, in and out. Each library is imported on use.

`from_…` takes the ring where the object does not carry it, and refuses one that contradicts the object.
"""

from stabcas.cas.arguments import check_public
from stabcas.convert.arrays import from_numpy, from_scipy, to_numpy, to_scipy
from stabcas.convert.flint_and_pari import from_flint, from_pari, to_flint, to_pari
from stabcas.convert.peers import from_qldpc, from_stim, to_qldpc, to_stim, to_stim_circuit
from stabcas.convert.sage_objects import from_sage, to_sage
from stabcas.convert.sympy_objects import from_sympy, to_sympy

__all__ = [
    "from_flint",
    "from_numpy",
    "from_pari",
    "from_qldpc",
    "from_sage",
    "from_scipy",
    "from_stim",
    "from_sympy",
    "to_flint",
    "to_numpy",
    "to_pari",
    "to_qldpc",
    "to_sage",
    "to_scipy",
    "to_stim",
    "to_stim_circuit",
    "to_sympy",
]

check_public(globals())
