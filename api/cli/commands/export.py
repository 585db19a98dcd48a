"""Write a code in another tool's format, as a code file, as LaTeX, or as a Stim circuit.

examples:
  stabcas export gross -o HX.mtx -o HZ.mtx
  stabcas export HX.mtx HZ.mtx -o code.toml
  stabcas export toric --torus 5x5 -o memory.stim --rounds 5 --noise 0.01
  stabcas export gross --format latex
"""

import argparse

from stabcas.cli import options as shared
from stabcas.cli.terminal import show_json
from stabcas.files.writing import FORMATS, export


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
    parser.add_argument("--format", choices=FORMATS, help="default: by the file's suffix, or toml")
    shared.add_torus(parser)
    circuit = parser.add_argument_group("Stim circuits")
    circuit.add_argument("--rounds", type=shared.positive, default=3, metavar="N", help="default 3")
    circuit.add_argument("--noise", type=float, default=0.001, metavar="P", help="default 0.001")


def run(options: argparse.Namespace) -> int:
    text = export(
        shared.load_code(options),
        *options.output,
        format=options.format,
        torus=options.torus,
        rounds=options.rounds,
        noise=options.noise,
    )
    if options.json:
        show_json({"files": options.output} if text is None else {"text": text})
    elif text is not None:
        print(text, end="")
    return 0
