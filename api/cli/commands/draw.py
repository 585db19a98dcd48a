"""Draw a code, or a sweep's results, as SVG, PNG or PDF.

examples:
  stabcas draw gross -o terms.svg
  stabcas draw double-semion --show string --anyon 0,1 -o string.pdf
  stabcas draw toric --show boundary --condense m -o boundary.png
  stabcas draw x-cube --no-title -o cube.pdf
  stabcas draw rows.jsonl -o front.svg
"""

import argparse

from stabcas.cas.deadline import time_left, time_limit
from stabcas.cli import cuts
from stabcas.cli import options as shared
from stabcas.cli.terminal import show_json
from stabcas.codes.boundary.cut import SIDES
from stabcas.pictures.drawing import PICTURES, draw, is_sweep


def configure(parser: argparse.ArgumentParser) -> None:
    shared.add_code(parser, matrices=True)
    parser.add_argument("-o", "--output", required=True, metavar="FILE", help="ending in .svg, .png or .pdf")
    parser.add_argument(
        "--show",
        choices=PICTURES,
        metavar="PICTURE",
        help=f"{', '.join(PICTURES)}; default: what fits the code",
    )
    shared.add_torus(parser)
    parser.add_argument(
        "--anyon", type=cuts.read_integers, metavar="A,B,…", help="of the string; default 1,0,…"
    )
    parser.add_argument("--length", type=shared.positive, metavar="CELLS", help="of the string")
    parser.add_argument(
        "--side", choices=SIDES, default="left", help="of the boundary or defect; default left"
    )
    parser.add_argument(
        "--condense",
        type=cuts.read_choice,
        default=1,
        metavar="WHICH",
        help="as in `stabcas boundaries`; default 1",
    )
    title = parser.add_mutually_exclusive_group()
    title.add_argument("--title", metavar="TEXT", help="in place of the picture's own")
    title.add_argument("--no-title", dest="title", action="store_const", const="", help="leave the title out")
    shared.add_time_limit(parser)


def run(options: argparse.Namespace) -> int:
    with time_limit(options.time_limit):
        subject = options.code if is_sweep(options.code) else shared.load_code(options)
        left = time_left()
    choices = ("show", "torus", "anyon", "length", "side", "condense", "title")
    draw(subject, options.output, time_limit=left, **{choice: getattr(options, choice) for choice in choices})
    if options.json:
        show_json({"files": [options.output]})
    return 0
