"""The claim `parameters = "[[n,k,d]]"`, which stands for claims of n, k and the distance."""

import re
from typing import Any

from stabcas.cas import InputError
from stabcas.codes.lattice import AnyCode
from stabcas.results import distances, forms, size
from stabcas.results.key import Absent, Findings, Judgement, Key

_NUMBER = "([0-9]{1,1000})"
_PARAMETERS = re.compile(rf"(\[\[?){_NUMBER},{_NUMBER}(?:,(<=|>=)?{_NUMBER})?(\]\]?)(?:_{_NUMBER})?")
_SPELLINGS = {
    "⟦": "[[",
    "⟧": "]]",
    "≤": "<=",
    "≥": ">=",
    "\\leq": "<=",
    "\\geq": ">=",
    "\\le": "<=",
    "\\ge": ">=",
}


def _read(claim: object) -> str:
    """A TOML file without the quotes gives a list, which is as clear."""
    text = re.sub(r"[\s${}]|\\[!,]", "", str(claim) if isinstance(claim, str | list) else "")
    for typed, plain in _SPELLINGS.items():
        text = text.replace(typed, plain)
    found = _PARAMETERS.fullmatch(text)
    if not found or len(found[1]) != len(found[6]):
        raise TypeError
    return text


def _fit(claim: str, code: AnyCode) -> str:
    text, _, dimension = claim.partition("_")
    if dimension and int(dimension) != code.qudit_dimension:
        raise InputError(
            f"this is over Z_{dimension}, but the code's qudit_dimension is {code.qudit_dimension}"
        )
    if text.startswith("[[") == code.classical:
        sort, wanted = ("classical", "[n,k,d]") if code.classical else ("quantum", "[[n,k,d]]")
        raise InputError(f"this code is {sort}, so its parameters are written {wanted}")
    return text


def parts(claim: str) -> list[tuple[Key[Any], object]]:
    found = _PARAMETERS.fullmatch(claim)
    assert found
    n, k, relation, d = int(found[2]), int(found[3]), found[4], int(found[5] or 0)
    claims: list[tuple[Key[Any], object]] = [(size.N, n), (size.K, k)]
    if relation:
        claims.append((distances.BOUNDS, [0, d] if relation == "<=" else [d, max(n, d)]))
    elif found[5]:
        claims.append((distances.DISTANCE, d))
    return claims


def _no_value(findings: Findings) -> None:
    raise Absent


def _judge(findings: Findings, _: Key[None], claim: str) -> Judgement:
    judgements = [(key.name, key.verdict(findings, part)) for key, part in parts(claim)]
    for name, (verdict, reason) in judgements:
        if verdict == "refuted":
            return Judgement(verdict, f"for {name.removesuffix('_bounds')}, {reason}")
    return Judgement("proved" if all(found.verdict == "proved" for _, found in judgements) else "undecided")


_FORM = forms.Form('text such as "[[90,8,10]]", "[[90,8]]" or "[[360,12,≤24]]"', _read, _fit)
PARAMETERS = Key(
    "parameters", distances.SEARCH, size.needs_torus, _no_value, _FORM, _judge, optional=True, parts=parts
)
