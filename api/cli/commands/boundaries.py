"""Count and list the gapped boundaries of a 2D topological code, or build and verify their terms.

examples:
  stabcas boundaries color
  stabcas boundaries toric-fish --side bottom --algebra --build
  stabcas boundaries gross --build --condense e --condense m

exit codes: 0 done, 1 a boundary failed verification, 2 bad input, 3 the time limit was reached
"""

import argparse

from stabcas.cas import time_limit
from stabcas.cli import cuts
from stabcas.cli import options as shared
from stabcas.cuts import boundaries
from stabcas.text import number


def configure(parser: argparse.ArgumentParser) -> None:
    shared.add_code(parser)
    cuts.configure(parser)


def run(options: argparse.Namespace) -> int:
    with time_limit(options.time_limit):
        family = boundaries(shared.load_code(options), side=options.side, shifts=options.shifts)
        algebra, noun = family.algebra, "boundary" if family.count == 1 else "boundaries"
        where = algebra.cut.inequality(algebra.code.ring.variables)
        title = f"{algebra.code.name}: {number(family.count)} gapped {noun} of the half-plane {where}"
        return cuts.run(options, family, title, lambda: {"boundary_anyons": cuts.theory(algebra.edge_form)})
