"""List the built-in codes, or print a sample code file to start from.

The name of a built-in code can stand wherever a command takes a code.

examples:
  stabcas list
  stabcas list --sample
  stabcas list --sample lifted-product > my-code.toml
"""

import argparse

from stabcas.cas import InputError
from stabcas.cas.errors import brief
from stabcas.cli.terminal import show, show_json
from stabcas.constructions.models import models
from stabcas.files.samples import SAMPLES, summary


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--sample",
        nargs="?",
        const="",
        metavar="NAME",
        help="print this sample file; with no name, list them",
    )


def run(options: argparse.Namespace) -> int:
    if options.sample is None:
        _show_names("codes", {name: model.summary for name, model in models().items()}, options.json)
    elif not options.sample:
        _show_names("samples", {name: summary(name) for name in SAMPLES}, options.json)
    elif (name := options.sample.lower()) not in SAMPLES:
        raise InputError(f"unknown sample {brief(options.sample)}; the choices are {', '.join(SAMPLES)}")
    elif options.json:
        show_json({"name": name, "text": SAMPLES[name] + "\n"})
    else:
        show(SAMPLES[name])
    return 0


def _show_names(key: str, summaries: dict[str, str], as_json: bool) -> None:
    if as_json:
        show_json({key: [{"name": name, "summary": text} for name, text in summaries.items()]})
    else:
        width = max(map(len, summaries))
        show("\n".join(f"{name:<{width}}  {text}" for name, text in summaries.items()))
