"""What the titles and comments of a matrix file say of it: a field, a layout, a size, or n, k and d."""

import math
import re
from typing import NamedTuple

from stabcas.cas import InputError, Ring
from stabcas.cas.errors import brief
from stabcas.cas.rings.integers import is_prime
from stabcas.files.formats.contents import LAYOUTS, Parameters, field_dimension

_FIELD_SIZE = r" ?([0-9]{1,30})(?: ?\^ ?([0-9]{1,2}))? ?"
_FIELD = rf"(?:GF|FiniteField|GaloisField) ?\({_FIELD_SIZE}[,)]"
_MODULUS = (
    r"(?:qudit[ _]dimension|qudits of dimension)\W{1,4}([0-9]{1,400})"
    r"|\b(?:Zmod|ZmodnZ|Integers|IntegerModRing|IntegerRing) ?\( ?([0-9]{1,400}) ?\)"
    r"|(?:integers modulo|Modulus ?->) ?([0-9]{1,400})"
)
PARAMETERS = re.compile(
    r"(?:(\[\[|⟦)|\[) ?([0-9]{1,9}), ?([0-9]{1,9})(?(1)(?:, ?[0-9]{1,9})?|, ?[0-9]{1,9}) ?(?(1)(?:\]\]|⟧)|\])"
)
SIZE = re.compile(
    r"(?<![\w.])([0-9]{1,9})(?: rows)?[ -]?(?:[x×]|by)[ -]?([0-9]{1,9})\b"
    r"( columns|:?$| (?:(?:dense|sparse|logical|double|u?int\d+|binary|parity|check)[ -])*"
    r"\w*(?:matrix|array))?"
    r"|(?:shape|size)\W{1,4}([0-9]{1,9}), ?([0-9]{1,9})\b|rows: ([0-9]{1,9})\s+columns: ([0-9]{1,9})",
    re.IGNORECASE | re.MULTILINE,
)


class Remark(NamedTuple):
    """Text that is no row. A title parts two matrices and must not look like a row; a comment is free."""

    line: int
    text: str
    is_title: bool = False


def stated_dimension(remarks: str) -> int | None:
    """The qudit dimension that comments or titles give, as a field or in so many words."""
    if found := re.search(_MODULUS, remarks, re.IGNORECASE):
        return Ring(int(found[found.lastindex or 1])).modulus
    # codetables.de names the field of the additive code, whose size is the square of the dimension.
    if squares := re.findall(rf"quantum code over {_FIELD}", remarks, re.IGNORECASE):
        square = _size(*squares[-1])
        root = math.isqrt(square)
        return field_dimension(*((root, f"GF({root})") if root**2 == square else (square, f"GF({square})")))
    named = rf"(?:field\W{{1,4}}|linear code over |\( ?)((?:GF|FiniteField) ?\({_FIELD_SIZE}[,)])"
    for pattern in (named, rf"(field of size|\border=){_FIELD_SIZE}"):
        if found := re.search(pattern, remarks, re.IGNORECASE):
            name = f"GF({found[2]}^{found[3]})" if found[3] else f"GF({found[2]})"
            return field_dimension(_size(found[2], found[3]), name)
    if found := re.search(r"^\W*field ?: ?(?:Z ?\( ?([0-9]{1,400}) ?\)|(\S+))", remarks, re.I | re.MULTILINE):
        if found[2]:
            raise InputError(f"the field {brief(found[2])} is not of the form GF(p)")
        return Ring(int(found[1])).modulus  # QDistRnd writes Z(d) for the integers modulo d.
    # In passing, an extension field may be where the code came from. A prime field is where it lies.
    primes = {size for found in re.findall(_FIELD, remarks) if is_prime(size := _size(*found))}
    if len(primes) > 1:
        raise InputError(f"the file names both GF({min(primes)}) and GF({max(primes)})")
    return max(primes, default=None)


def _size(base: str, power: str | None) -> int:
    size: int = int(base) ** int(power or 1)
    return Ring(max(size, 2)).modulus if size > 1 else size


def stated_layout(remarks: str) -> str | None:
    if found := re.search(rf"layout\W{{1,4}}({'|'.join(LAYOUTS)})\b", remarks, re.IGNORECASE):
        return found[1].lower()
    return None


def stated_parameters(remarks: str) -> tuple[Parameters, ...]:
    """Each [n,k,d] and [[n,k,d]] in the text."""
    return tuple(
        Parameters(found[0], int(found[2]), int(found[3]), "quantum" if found[1] else "classical")
        for found in PARAMETERS.finditer(remarks)
    )


def require_stated_size(remarks: str, shape: tuple[int, int]) -> None:
    """A bare 3×3 may be a lattice's, so it counts only if it gives the number of columns."""
    stated = {}
    for found in SIZE.finditer(remarks):
        height, width = (int(side) for side in found.group(1, 2, 4, 5, 6, 7) if side)
        if not found[1] or width == shape[1] or (found[3] or "").strip(":") or _is_whole_line(found):
            stated[height, width] = found[0]
    if stated and shape not in stated:
        raise InputError(
            f"the file says {brief([*stated.values()][-1])}, and the matrix that follows is "
            f"{shape[0]}×{shape[1]}: it is cut short, or that size is wrong"
        )


def _is_whole_line(found: re.Match[str]) -> bool:
    return found[3] is not None and not found.string[: found.start()].rpartition("\n")[2].strip()


def stated_side(remark: str) -> str | None:
    """x or z, if the text names just one of them, as in Hx, H_Z = or X checks."""
    pattern = r"\bH_?\{?([xz])\b|\b([xz])[ _-]?(?:type )?(?:checks|stabili[sz]ers)|^\W*([xz])\W*$"
    sides = {"".join(found).lower() for found in re.findall(pattern, remark, re.IGNORECASE)}
    return sides.pop() if len(sides) == 1 else None
