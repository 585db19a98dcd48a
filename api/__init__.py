"""Certify quantum stabilizer codes with exact algebra.

>>> import stabcas
>>> result = stabcas.certify(stabcas.load("toric-z4"))
>>> result.n, result.k, result.distance, result.fusion_group
(18, 2, 3, [4, 4])
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from stabcas.cas import InputError as InputError
    from stabcas.cas import LimitError as LimitError
    from stabcas.certification.pipeline import certify as certify
    from stabcas.certification.result import Result as Result
    from stabcas.checking import check as check
    from stabcas.codes import FiniteCode as FiniteCode
    from stabcas.codes import InconsistentCodeError as InconsistentCodeError
    from stabcas.codes import LatticeCode as LatticeCode
    from stabcas.cuts import boundaries as boundaries
    from stabcas.cuts import defects as defects
    from stabcas.files.loading import load as load
    from stabcas.files.writing import export as export
    from stabcas.pictures.drawing import draw as draw
    from stabcas.sweeps.run import sweep as sweep

__version__ = "0.1.0"

# Names are imported on first use, so that `import stabcas` and the checker load no solver.
_HOMES = {
    "FiniteCode": "codes",
    "InconsistentCodeError": "codes",
    "InputError": "cas",
    "LatticeCode": "codes",
    "LimitError": "cas",
    "Result": "certification.result",
    "boundaries": "cuts",
    "certify": "certification.pipeline",
    "defects": "cuts",
    "draw": "pictures.drawing",
    "export": "files.writing",
    "check": "checking",
    "load": "files.loading",
    "sweep": "sweeps.run",
}
_LAYERS = ("cas", "codes", "constructions", "theorems", "proofs", "sweeps", "convert")
__all__ = sorted(_HOMES)


def __getattr__(name: str) -> Any:
    if name in _LAYERS:
        return import_module(f"{__name__}.{name}")
    if name not in _HOMES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    public = getattr(import_module(f"{__name__}.{_HOMES[name]}"), name)
    if name == "check":  # It loads no solver, and reports on a bad certificate instead of raising.
        return public
    from stabcas.cas.arguments import checked

    return checked(public, __name__)


def __dir__() -> list[str]:
    return [*__all__, *_LAYERS, "__version__"]
