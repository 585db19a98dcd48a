"""What `stabcas boundaries` and `stabcas defects` share."""

import argparse
import itertools
import json
import re
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from stabcas.cas import InputError, LimitError, Matrix, QuadraticForm, Subgroup, TimeLimitError
from stabcas.cas.errors import brief
from stabcas.cli import options as shared
from stabcas.cli.terminal import show, show_json, status_line
from stabcas.codes.boundary.cut import SIDES
from stabcas.constructions.boundaries import (
    Boundaries,
    Boundary,
    BoundaryAlgebra,
    Defect,
    Defects,
    segment_ends,
)
from stabcas.constructions.boundaries.boundary import Choice
from stabcas.files.document import Document
from stabcas.files.kinds.lattice import describe_operators
from stabcas.text import labelled, number, plural

MAX_BUILT = 1000
"""Past this many, `--build` needs a choice or a limit."""
_LISTED = 8
Lines = Iterator[tuple[str, str]]


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--build", action="store_true", help="construct and verify the terms")
    parser.add_argument(
        "--condense",
        type=read_choice,
        action="append",
        metavar="WHICH",
        help="only this one: a name, a place in the list, or generators such as '[[1,0]]'; may be repeated",
    )
    parser.add_argument("--limit", type=shared.positive, metavar="N", help="only the first N")
    parser.add_argument("--strings", action="store_true", help="with --build, the bulk strings that can end")
    parser.add_argument("--algebra", action="store_true", help="the gauge operators and their Gram matrix")
    where = parser.add_mutually_exclusive_group()
    where.add_argument("--side", choices=SIDES, default="left", help="default left: the half-plane x ≥ 0")
    where.add_argument(
        "--normal", type=read_integers, dest="side", metavar="A,B", help="the half-plane Ax + By ≥ 0"
    )
    parser.add_argument(
        "--shifts", type=read_integers, default=(), metavar="S,…", help="the depth at which each qudit starts"
    )
    shared.add_time_limit(parser, 600)
    # A list such as -1,2 is a value and no flag.
    parser._negative_number_matcher = re.compile(r"-[0-9][-0-9, ]*$")


def read_integers(text: str) -> list[int]:
    try:
        return [int(word) for word in text.strip("[]()").split(",")]
    except ValueError:
        raise argparse.ArgumentTypeError(f"this must be integers such as 0,1, not {brief(text)}") from None


def read_choice(text: str) -> Choice:
    if not text.lstrip().startswith("["):
        return shared.positive(text) if text.isdigit() else text
    try:
        anyons = json.loads(text)
    except (ValueError, RecursionError):
        anyons = [None]
    if not all(isinstance(anyon, list) and set(map(type, anyon)) <= {int} for anyon in anyons):
        raise argparse.ArgumentTypeError(
            f"generators are lists of integers, as in '[[1,0]]', not {brief(text)}"
        )
    return list(anyons)


def run(
    options: argparse.Namespace, family: Boundaries | Defects, title: str, facts: Callable[[], dict[str, Any]]
) -> int:
    """Prints the count, the keys of `facts` and the chosen subgroups. Text is shown as it is made."""
    if options.strings and not options.build:
        raise InputError("--strings needs --build")
    with Document(options.code).at(("--condense",)):
        chosen = [family.choose(choice) for choice in options.condense or []]
    if not options.json:
        show(labelled(title, []))
    if options.build and family.count > MAX_BUILT and not (options.condense or options.limit):
        cause = f"{number(family.count)} are too many to build; choose with --condense, or give a --limit"
        if options.json:
            show_json({"count": family.count, "error": cause})
        raise InputError(f"{options.code}: {cause}")
    found = {"count": family.count, **facts(), **(_algebra(family.algebra) if options.algebra else {})}
    _say(options, _summary(found))
    limit = options.limit or len(chosen) or (MAX_BUILT if options.build else _LISTED)
    entries: list[dict[str, Any]] = []
    names = {subgroup: name for name, subgroup in reversed(family.names.items())}
    found["built" if options.build else "listed"] = entries
    try:
        with status_line() as status:
            for place, subgroup in enumerate(itertools.islice(chosen or family.subgroups(), limit), 1):
                entry = _entry(options, family, subgroup) | (
                    {"name": names[subgroup]} if subgroup in names else {}
                )
                entries.append(entry)
                _say(options, _lines("chosen" if chosen else f"{family.noun} {place}", entry))
                if options.json:
                    status(f"{place} of {number(min(limit, len(chosen) or family.count))} done")
    except (TimeLimitError, LimitError, KeyboardInterrupt):
        if options.json:
            show_json(found | {"error": "stopped before the list was complete"})
        raise
    if options.json:
        show_json(found)
    elif not chosen and len(entries) < family.count:
        _say(
            options,
            iter([("…", f"{number(family.count - len(entries))} more; --limit sets how many to show")]),
        )
    return 0 if all(entry.get("verified", True) for entry in entries) else 1


def theory(form: QuadraticForm) -> dict[str, Any]:
    return {
        "fusion_group": list(form.group.orders),
        "spins": [*map(str, form.spins)],
        "braiding": [[*map(str, row)] for row in form.braidings],
    }


def _algebra(algebra: BoundaryAlgebra) -> dict[str, Any]:
    return {
        "algebra": {
            "width": algebra.width,
            "bulk_terms": describe_operators(algebra.bulk_terms),
            "primary": describe_operators(algebra.primary),
            "secondary": describe_operators(algebra.secondary),
            "gram": [[*map(str, row)] for row in algebra.gram.tolist()],
            "from_bulk": algebra.from_bulk.T.tolist(),
            "isometry": algebra.is_isometry,
        }
    }


def _entry(options: argparse.Namespace, family: Boundaries | Defects, subgroup: Subgroup) -> dict[str, Any]:
    entry: dict[str, Any] = {"condensed": sorted(map(list, subgroup.generators), reverse=True)}
    if isinstance(family, Defects):
        permutation = family.permutation(subgroup)
        entry["invertible"] = permutation is not None
        entry["permutation"] = None if permutation is None else permutation.T.tolist()
    if options.build:
        built: Boundary = family.build(subgroup)
        entry |= {"period": built.period, "step": list(built.step), "weights": built.weights}
        entry |= {"terms": describe_operators(built.terms), "verified": built.verified}
        if not built.verified:
            entry["failures"] = built.verification.failures
        if options.strings:
            strings = [built.string(anyon) for anyon in built.condensed]
            entry["strings"] = describe_operators(Matrix.hstack(built.terms[:, :0], *strings))
        if isinstance(built, Defect) and options.segment:
            entry["ends"] = describe_operators(segment_ends(built, options.segment))
    return entry


def _say(options: argparse.Namespace, lines: Lines) -> None:
    if not options.json and (text := labelled("", lines).lstrip("\n")):
        show(text)


def _operators(label: str, operators: Sequence[dict[str, list[str]]]) -> Lines:
    for i, operator in enumerate(operators):
        parts = (f"{key} = [{', '.join(part)}]" for key, part in operator.items() if set(part) != {"0"})
        yield label * (i == 0), ", ".join(parts) or "the identity"
    if not operators:
        yield label, "none"


def _anyons(anyons: Sequence[Sequence[int]]) -> str:
    """Long coordinates are shown as sums of the generators a1, a2, …."""

    def shown(anyon: Sequence[int]) -> str:
        if len(anyon) <= _LISTED:
            return json.dumps(anyon, separators=(",", ":"))
        return "+".join(f"{a if a > 1 else ''}a{i}" for i, a in enumerate(anyon, 1) if a)

    return ", ".join(map(shown, anyons)) or "nothing"


def _summary(found: dict[str, Any]) -> Lines:
    if anyons := found.get("boundary_anyons"):
        group = QuadraticForm(anyons["fusion_group"], [0] * len(anyons["spins"])).group
        spins = f", with spins {', '.join(anyons['spins'])}" * (0 < group.rank <= _LISTED)
        yield "edge anyons", f"{group}{spins}" if group.rank else "only the trivial one"
    if algebra := found.get("algebra"):
        yield "strip", f"{plural(algebra['width'], 'layer')} deep"
        for key in ("primary", "secondary"):
            yield from _operators(key, algebra[key])
        yield from (("gram" * (i == 0), f"[{', '.join(row)}]") for i, row in enumerate(algebra["gram"]))
        verdict = "an isometry" if algebra["isometry"] else "no isometry"
        yield "from bulk", f"the generators become {_anyons(algebra['from_bulk'])}: {verdict}"


def _lines(label: str, entry: dict[str, Any]) -> Lines:
    yield (
        label,
        f"condenses {_anyons(entry['condensed'])}" + (f" ({entry['name']})" if "name" in entry else ""),
    )
    if "invertible" in entry:
        images = entry["permutation"]
        yield (
            "",
            "not invertible" if images is None else f"invertible: the generators become {_anyons(images)}",
        )
    if "terms" in entry:
        verdict = "verified" if entry["verified"] else f"FAILED: {', '.join(entry['failures'])}"
        yield (
            "",
            f"period {entry['period']}; weights {', '.join(map(str, entry['weights'])) or 'none'}; {verdict}",
        )
    for key in ("terms", "strings", "ends"):
        if key in entry:
            yield from _operators(f"  {key}", entry[key])
