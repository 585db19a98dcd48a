"""What `stabcas boundaries` and `stabcas defects` share."""

import argparse
import functools
import itertools
import json
import re
from collections.abc import Callable, Sequence

from stabcas.cas import InputError, LimitError, Matrix, Subgroup, TimeLimitError
from stabcas.cas.errors import brief
from stabcas.certification.certificate import certificate_text
from stabcas.cli import options as shared
from stabcas.cli.terminal import show, show_json, status_line
from stabcas.codes.boundary.cut import SIDES
from stabcas.constructions.boundaries import BoundaryAlgebra, segment_ends, segment_strings
from stabcas.constructions.boundaries.boundary import Choice
from stabcas.cuts import Boundaries, Boundary, Defect, Defects
from stabcas.files.disk import write_atomically
from stabcas.files.document import Document
from stabcas.text import labelled, number, plural
from stabcas.text.pauli_text import describe_operators

MAX_BUILT = 1000
"""Past this many, `--build` needs a choice or a limit."""
LISTED = 8


class Output:
    """A part of what the command says, both as JSON and as labelled lines."""

    def __init__(self, **data: object) -> None:
        self.data, self.lines = data, list[tuple[str, str]]()

    def say(self, label: str, *texts: str) -> None:
        self.lines += zip([label, *[""] * len(texts)], texts, strict=False)

    def add_operators(self, key: str, operators: Matrix, indent: str = "") -> None:
        self.data[key] = described = describe_operators(operators)
        halves = (
            [f"{k} = [{', '.join(v)}]" for k, v in each.items() if set(v) != {"0"}] for each in described
        )
        self.say(
            indent + key.replace("_", " "),
            *[", ".join(parts) or "the identity" for parts in halves] or ["none"],
        )

    def show(self, options: argparse.Namespace) -> None:
        if self.lines and not options.json:
            show(labelled("", self.lines).lstrip("\n"))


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
    parser.add_argument(
        "-o", "--output", metavar="FILE", help="with --build of one, write a certificate for `stabcas check`"
    )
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
    options: argparse.Namespace, family: Boundaries | Defects, title: str, facts: Callable[[], Output]
) -> int:
    """Prints the count, the `facts` and the chosen subgroups. Text is shown as it is made."""
    if not options.build and (options.strings or options.output is not None):
        raise InputError(f"{'--strings' if options.strings else '-o'} needs --build")
    with Document(options.code).at(("--condense",)):
        chosen = [family.choose(choice) for choice in options.condense or []]
    limit = options.limit or len(chosen) or (MAX_BUILT if options.build else LISTED)
    build = functools.lru_cache(1)(family.build)
    if options.output is not None:
        if min(limit, len(chosen) or family.count) > 1:
            raise InputError(f"a certificate is of one {family.noun}; choose it with one --condense")
        shared.require_writable(options.output, [options.code, vars(options).get("other")])
        # It is written before anything is printed, so that a closed pipe does not lose it.
        if (built := build(chosen[0] if chosen else family.choose(1))).verified:
            write_atomically(options.output, certificate_text(built.certificate()))
    if not options.json:
        show(labelled(title, []))
    if options.build and family.count > MAX_BUILT and not (options.condense or options.limit):
        cause = f"{number(family.count)} are too many to build; choose with --condense, or give a --limit"
        if options.json:
            show_json({"count": family.count, "error": cause})
        raise InputError(f"{options.code}: {cause}")
    found = facts()
    if options.algebra:
        algebra = _algebra(family.algebra)
        found.data["algebra"] = algebra.data
        found.lines += algebra.lines
    found.show(options)
    entries: list[dict[str, object]] = []
    report = {"count": family.count, **found.data, "built" if options.build else "listed": entries}
    try:
        with status_line() as status:
            for place, subgroup in enumerate(itertools.islice(chosen or family.subgroups(), limit), 1):
                entry = _listed(family, subgroup, "chosen" if chosen else f"{family.noun} {place}")
                if options.build:
                    _add_terms(entry, options, build(subgroup))
                entries.append(entry.data)
                entry.show(options)
                if options.json:
                    status(f"{place} of {number(min(limit, len(chosen) or family.count))} done")
    except (TimeLimitError, LimitError, KeyboardInterrupt):
        if options.json:
            show_json(report | {"error": "stopped before the list was complete"})
        raise
    if options.json:
        show_json(report)
    elif not chosen and len(entries) < family.count:
        more = f"{number(family.count - len(entries))} more; --limit sets how many to show"
        show(labelled("", [("…", more)]).lstrip("\n"))
    return 0 if all(entry.get("verified", True) for entry in entries) else 1


def _algebra(algebra: BoundaryAlgebra) -> Output:
    out = Output(width=algebra.width, bulk_terms=describe_operators(algebra.bulk_terms))
    out.say("strip", f"{plural(algebra.width, 'layer')} deep")
    out.add_operators("primary", algebra.primary)
    out.add_operators("secondary", algebra.secondary)
    gram, images = [[*map(str, row)] for row in algebra.gram.tolist()], algebra.from_bulk.T.tolist()
    out.data |= {"gram": gram, "from_bulk": images, "isometry": algebra.is_isometry}
    out.say("gram", *(f"[{', '.join(row)}]" for row in gram))
    verdict = "an isometry" if out.data["isometry"] else "no isometry"
    out.say("from bulk", f"the generators become {_anyons(images)}: {verdict}")
    return out


def _listed(family: Boundaries | Defects, subgroup: Subgroup, label: str) -> Output:
    condensed = sorted(map(list, subgroup.generators), reverse=True)
    name = next((name for name, named in family.names.items() if named == subgroup), None)
    out = Output(condensed=condensed, **({"name": name} if name else {}))
    out.say(label, f"condenses {_anyons(condensed)}" + (f" ({name})" if name else ""))
    if isinstance(family, Defects):
        permutation = family.permutation(subgroup)
        images = None if permutation is None else permutation.T.tolist()
        out.data |= {"invertible": images is not None, "permutation": images}
        out.say(
            "", "not invertible" if images is None else f"invertible: the generators become {_anyons(images)}"
        )
    return out


def _add_terms(out: Output, options: argparse.Namespace, built: Boundary) -> None:
    failures, weights = built.verification.failures, ", ".join(map(str, built.weights)) or "none"
    verdict = f"FAILED: {', '.join(failures)}" if failures else "verified"
    out.data |= {"period": built.period, "step": list(built.step), "weights": built.weights}
    out.say("", f"period {built.period}; weights {weights}; {verdict}")
    out.add_operators("terms", built.terms, "  ")
    out.data |= {"verified": False, "failures": failures} if failures else {"verified": True}
    if options.strings:
        strings = Matrix.hstack(built.terms[:, :0], *map(built.string, built.condensed))
        out.add_operators("strings", strings, "  ")
    if isinstance(built, Defect) and options.segment:
        out.add_operators("ends", segment_ends(built, options.segment), "  ")
        if options.strings:
            out.data["absorbed"] = absorbed = sorted(map(list, built.absorbed.generators), reverse=True)
            out.say("", f"each end absorbs {_anyons(absorbed)}")
            out.add_operators("end_strings", segment_strings(built, options.segment, absorbed), "  ")


def _anyons(anyons: Sequence[Sequence[int]]) -> str:
    """Long coordinates are shown as sums of the generators a1, a2, …."""

    def shown(anyon: Sequence[int]) -> str:
        if len(anyon) <= LISTED:
            return json.dumps(anyon, separators=(",", ":"))
        return "+".join(f"{a if a > 1 else ''}a{i}" for i, a in enumerate(anyon, 1) if a)

    return ", ".join(map(shown, anyons)) or "nothing"
