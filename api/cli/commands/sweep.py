"""Certify a family of codes, and print the best by kd²/n and their Pareto front.

A family is a folder of code files, or a code file with placeholders:

  kind = "bicycle"
  f = "1 + x + x^{a}*y^{b}"
  g = "1 + y + x^{c}*y^{d}"
  torus = ["{l}", 6]

  [parameters]
  l = [6, 12]
  a = "-3..3"
  ...

examples:
  stabcas sweep family.toml -o rows.jsonl             run it again to resume
  stabcas sweep codes/ --filter k=4.. --filter n=..150
  stabcas sweep family.toml --export 17 > best.toml
  stabcas sweep family.toml -o rows.jsonl --latex > table.tex

exit codes: 0 done, 1 a candidate's claim is refuted, 2 bad input or a lost scheduler,
3 a claim is undecided, 130 interrupted
"""

import argparse
import json
import time
import tomllib
import warnings
from collections.abc import Callable

from stabcas.cas import InputError
from stabcas.cas.errors import brief
from stabcas.cli import options as shared
from stabcas.cli.terminal import complain, show, show_json, status_line
from stabcas.files.families.values import FILTERS
from stabcas.sweeps import Ranking, export_row, load_family
from stabcas.sweeps.run import StoppedWarning, sweep


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "family", metavar="FAMILY", help="a code file with [parameters], or a folder of code files"
    )
    parser.add_argument(
        "-o", "--output", metavar="FILE", help="the results, as .jsonl or .csv; resumed if it exists"
    )
    parser.add_argument(
        "--filter",
        type=_filter,
        action="append",
        default=[],
        metavar="KEY=VALUES",
        help=f"such as k=4.. or n=..150; the keys are {', '.join(FILTERS)}",
    )
    parser.add_argument(
        "--top", type=shared.positive, default=10, metavar="N", help="how many of the best; default 10"
    )
    parser.add_argument("--latex", action="store_true", help="print the best as a LaTeX table")
    parser.add_argument("--no-skip", action="store_true", help="certify equivalent candidates too")
    shared.add_time_limit(parser)
    parser.add_argument(
        "--workers",
        "--threads",
        type=shared.positive,
        metavar="N",
        help="local processes, of one thread each; default: all cores",
    )
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster")
    parser.add_argument(
        "--export",
        type=shared.positive,
        metavar="CANDIDATE",
        help="only print this candidate's code file; with -o, its row there becomes its claims",
    )
    parser.epilog = "The time limit is for each candidate."


def _filter(text: str) -> tuple[str, object]:
    key, equals, value = (part.strip() for part in text.partition("="))
    if not (equals and key.isidentifier()):
        raise argparse.ArgumentTypeError(f"write KEY=VALUES, such as k=4.. or n=..150, not {brief(text)}")
    try:
        return key, json.loads(value)
    except (ValueError, RecursionError):
        return key, value


def run(options: argparse.Namespace) -> int:
    filters = dict(options.filter)
    if len(filters) < len(options.filter):
        raise InputError("--filter names a key twice; give both ends at once, as in k=4..12")
    if options.latex and (options.json or options.export):
        raise InputError("--latex prints the table of the best; give it without --json and --export")
    if options.output and options.output.lower().endswith(".tex"):
        raise InputError(
            f"-o holds every row, as .jsonl or .csv; for a table, add --latex > {options.output}"
        )
    family = load_family(options.family, filters)
    if options.export:
        text = export_row(family, options.export, options.output)
        if options.json:
            show_json(tomllib.loads(text))
        else:
            print(text, end="")
        return 0
    with status_line() as status, warnings.catch_warnings(action="ignore", category=StoppedWarning):
        ranking = sweep(
            family,
            output=options.output,
            skip_equivalent=not options.no_skip,
            time_limit=options.time_limit,
            workers=options.workers,
            scheduler=options.scheduler,
            progress=_progress(status),
        )
    if options.json:
        show_json(ranking.to_dict(options.top))
    elif options.latex and not ranking.best:
        complain(f"no code has a distance, so there is no table: {ranking._tally()[0]}")
    elif options.latex:
        print(ranking.latex(options.top), end="")
    else:
        show(ranking.report(options.top))
    if ranking._failure:
        raise InputError(ranking._failure)
    if not ranking.complete:
        complain(
            "run the same command to resume" if options.output else "with -o FILE, a sweep can be resumed"
        )
        raise KeyboardInterrupt
    if ranking.exit_code == 2:
        complain(
            f"{options.family}: every candidate is invalid; the first: {ranking._first['faults'][0].reason}"
        )
    return ranking.exit_code


def _progress(status: Callable[[str], None]) -> Callable[[Ranking], None]:
    start: list[tuple[float, int]] = []

    def update(ranking: Ranking) -> None:
        counts, now = ranking.counts, time.monotonic()
        done = sum(counts.values())
        start[:] = start or [(now, done)]
        text = f"{done:,} of {ranking.candidates:,} candidates"
        if done > start[0][1] and now > start[0][0] + 2:
            pace = (now - start[0][0]) / (done - start[0][1])
            text += f", about {pace * (ranking.candidates - done):,.0f} s left"
        if faults := ranking._first["faults"]:
            text += f"; {counts['invalid'] + counts['failed']:,} invalid or failed, as: {faults[0].reason}"
        status(text)

    return update
