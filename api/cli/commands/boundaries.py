"""Count and list the gapped boundaries of a 2D topological code, or build and verify their terms.

examples:
  stabcas boundaries color
  stabcas boundaries toric-fish --side bottom --algebra --build
  stabcas boundaries gross --build --condense e --condense m
  stabcas boundaries color --build --condense 4 -o boundary.json

exit codes: 0 done, 1 a boundary failed verification, 2 bad input, 3 the time limit was reached
"""

import argparse

from stabcas.cas import QuadraticForm, time_limit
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
        return cuts.run(options, family, title, lambda: _edge_anyons(algebra.edge_form))


def _edge_anyons(form: QuadraticForm) -> cuts.Output:
    group, spins, braiding = form.group, [*map(str, form.spins)], [[*map(str, b)] for b in form.braidings]
    out = cuts.Output(boundary_anyons={"fusion_group": [*group.orders], "spins": spins, "braiding": braiding})
    shown = f"{group}, with spins {', '.join(spins)}" if group.rank <= cuts.LISTED else str(group)
    out.say("edge anyons", shown if group.rank else "only the trivial one")
    return out
