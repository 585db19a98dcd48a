"""Count and list the defect lines within one code or between two, or build and verify their terms.

CODE lies on the left of the cut and OTHER on the right. An anyon has CODE's coordinates, then OTHER's.

examples:
  stabcas defects toric --build --segment 4 --strings
  stabcas defects double-semion --reverse
  stabcas defects toric color --build --limit 3
  stabcas defects toric --build --condense 6 -o twist.json

exit codes: 0 done, 1 a defect failed verification, 2 bad input, 3 the time limit was reached
"""

import argparse

from stabcas.cas import InputError, time_limit
from stabcas.cli import cuts
from stabcas.cli import options as shared
from stabcas.cuts import defects
from stabcas.files.loading import load
from stabcas.text import plural


def configure(parser: argparse.ArgumentParser) -> None:
    shared.add_code(parser)
    parser.add_argument("other", metavar="OTHER", nargs="?", help="the code on the right, if it is another")
    cuts.configure(parser)
    parser.add_argument("--reverse", action="store_true", help="turn the code on the left upside down")
    parser.add_argument(
        "--segment",
        type=shared.positive,
        metavar="LENGTH",
        help="with --build, the terms at a segment's ends",
    )


def run(options: argparse.Namespace) -> int:
    if options.segment and not options.build:
        raise InputError("--segment needs --build")
    with time_limit(options.time_limit):
        codes = [shared.load_code(options), *([load(options.other)] if options.other else [])]
        family = defects(*codes, side=options.side, shifts=options.shifts, reverse=options.reverse)
        noun = "orientation-reversing defect" if options.reverse else "defect"
        where = family.algebra.cut.inequality(codes[-1].ring.variables)
        names = " | ".join(code.name for code in codes)
        title = f"{names}: {plural(family.count, noun)} on the edge of {where}"
        return cuts.run(options, family, title, cuts.Output)
