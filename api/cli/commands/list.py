"""List the built-in codes. Any of these names can stand where a command takes a code.

example:
  stabcas list
"""

import argparse

from stabcas.cli.terminal import show, show_json
from stabcas.constructions.models import models


def configure(parser: argparse.ArgumentParser) -> None:
    """This command has no arguments of its own."""


def run(options: argparse.Namespace) -> int:
    known = models()
    if options.json:
        show_json({"codes": [{"name": name, "summary": model.summary} for name, model in known.items()]})
    else:
        width = max(map(len, known))
        show("\n".join(f"{name:<{width}}  {model.summary}" for name, model in known.items()))
    return 0
