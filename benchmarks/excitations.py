"""Three and more dimensions: the logical qudits of large tori, and excitations."""

from collections.abc import Iterator

from harness import Measurement, run_python, timed

_HAAH_FAMILY = """
import stabcas
code = stabcas.load({"kind": "bicycle", "variables": ["x", "y", "z"],
                     "f": "1 + x + y + z", "g": "1 + x*y + y*z + x*z"})
for side in range(2, 201):
    result = stabcas.certify(code, torus=[side] * 3, distance=False)
    assert result.k and (not %s or stabcas.check(result.certificate()).valid)
"""
_X_CUBE = """
import stabcas
code = stabcas.LatticeCode(stabcas.load("x-cube").stabilizers)
assert stabcas.certify(code, torus=[64] * 3, distance=False).k == 381
"""


def measure() -> Iterator[Measurement]:
    for work, is_checked in (
        ("k of Haah's code for every L from 2 to 200", False),
        ("The same, checked", True),
    ):
        yield Measurement(work, str(run_python("-c", _HAAH_FAMILY % is_checked)))
    usage = run_python("-c", _X_CUBE)
    yield Measurement("k of the X-cube model on 64³, start to exit", str(usage))
    names = ("toric-3d", "toric-4d", "toric-4d-layers", "rbh", "x-cube", "haah-cubic", "chamon")
    seconds = max(map(_excitation_seconds, names))
    yield Measurement("`charge_groups` and `mobility` of the slowest built-in code", f"{seconds:.2f} s")


def _excitation_seconds(name: str) -> float:
    import stabcas

    return timed(lambda: stabcas.certify(name, distance=False), 3)
