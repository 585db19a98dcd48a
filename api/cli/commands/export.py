"""Write a code in another tool's format, as a code file, as LaTeX, or as a Stim circuit.

examples:
  stabcas export gross -o HX.mtx -o HZ.mtx
  stabcas export HX.mtx HZ.mtx -o code.toml
  stabcas export toric --torus 5x5 -o memory.stim --rounds 5 --noise 0.01
  stabcas export gross --format latex
  stabcas export gross --format board --author "A. Author" -o entry.json
  stabcas export rows.jsonl -o table.tex
"""

import argparse

from stabcas.cas import InputError
from stabcas.cas.deadline import time_left, time_limit
from stabcas.cli import options as shared
from stabcas.cli.terminal import show_json
from stabcas.files.disk import write_atomically
from stabcas.files.writing import FORMATS, TIME_LIMIT, export
from stabcas.pictures.drawing import is_sweep
from stabcas.sweeps import Ranking, read_rows


def configure(parser: argparse.ArgumentParser) -> None:
    shared.add_code(parser, matrices=True)
    parser.add_argument(
        "-o",
        "--output",
        action="append",
        default=[],
        metavar="FILE",
        help="default: standard output; give it twice for the X checks and the Z checks",
    )
    parser.add_argument(
        "--format", type=str.lower, choices=FORMATS, help="default: by the file's suffix, or toml"
    )
    shared.add_torus(parser)
    parser.add_argument(
        "--time-limit",
        type=shared.seconds,
        metavar="SECONDS",
        help=f"for loading and any search for the distance; default: {TIME_LIMIT:g} for the search alone",
    )
    circuit = parser.add_argument_group("Stim circuits")
    circuit.add_argument("--rounds", type=shared.positive, default=3, metavar="N", help="default 3")
    circuit.add_argument("--noise", type=float, default=0.001, metavar="P", help="default 0.001")
    entry = parser.add_argument_group("entries of the qLDPC challenge board")
    entry.add_argument(
        "--author", action="append", dest="authors", default=[], metavar="NAME", help="once for each author"
    )


def _code(options: argparse.Namespace) -> str | None:
    names = ("format", "torus", "rounds", "noise", "authors")
    choices = {name: getattr(options, name) for name in names}
    with time_limit(options.time_limit):
        code = shared.load_code(options)
        left = TIME_LIMIT if options.time_limit is None else time_left()
    return export(code, *options.output, time_limit=left, **choices)


def _table(options: argparse.Namespace) -> str | None:
    """A sweep's results, as a table of each [[n,k,d]] that was found."""
    if options.format not in (None, "latex") or not all(path.endswith(".tex") for path in options.output):
        raise InputError(
            f"{options.code}: a sweep's results export only as LaTeX, to a file that ends in .tex"
        )
    ranking = Ranking(read_rows(options.code))
    text = ranking.latex(len(ranking.best))
    for path in options.output:
        write_atomically(path, text)
    return None if options.output else text


def run(options: argparse.Namespace) -> int:
    text = _table(options) if is_sweep(options.code) else _code(options)
    if options.json:
        show_json({"files": options.output} if text is None else {"text": text})
    elif text is not None:
        print(text, end="")
    return 0
