"""The command line."""

import argparse
import io
import sys
import warnings
from collections.abc import Sequence
from contextlib import nullcontext, redirect_stdout
from functools import partial
from importlib import import_module

from stabcas import __version__
from stabcas.proofs.process import INTERRUPTED, guarded

COMMANDS = {
    "certify": "compute a code's invariants and judge its claims",
    "check": "verify a certificate with the independent checker",
    "boundaries": "count, list, build and verify a code's gapped boundaries",
    "defects": "the same for defect lines, within one code or between two",
    "theorems": "try the papers' theorems on generated inputs, or on one code",
    "sweep": "certify a whole family of codes and rank it",
    "draw": "draw a code or a sweep as SVG, PNG or PDF",
    "export": "write a code in another tool's format",
    "regular": "list the codes of the regular maps of one type, up to a size",
    "routes": "build a product algebraically and from coupled layers, and compare",
    "list": "list the built-in codes, or print a sample code file",
}


def main(arguments: Sequence[str] | None = None) -> int:
    """The exit code. 0 and 1 are verdicts, so no failure of the program itself gives either."""
    return guarded(partial(_main, list(sys.argv[1:] if arguments is None else arguments)))


def _main(words: list[str]) -> int:
    parser = argparse.ArgumentParser(
        prog="stabcas",
        description="Certify quantum stabilizer codes with exact algebra.",
        epilog="example: stabcas certify gross",
    )
    parser.add_argument("--version", action="version", version=f"stabcas {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name, summary in COMMANDS.items():
        command = commands.add_parser(
            name, help=summary, formatter_class=argparse.RawDescriptionHelpFormatter
        )
        command.add_argument("--json", action="store_true", help="print one JSON object")
        # Only the command that runs is imported.
        if words[:1] == [name]:
            module = import_module(f"{__name__}.commands.{name}")
            command.description = module.__doc__
            module.configure(command)
            command.set_defaults(run=module.run)
    options = parser.parse_args(words)
    # The checker words its own errors, and loads nothing of the solver.
    return int(options.run(options)) if options.command == "check" else _run(options)


def _run(options: argparse.Namespace) -> int:
    """Prints the command's own JSON object or, if it stopped before it had one, the error as an object."""
    from stabcas.cli.terminal import complain, show_json

    printed = io.StringIO()
    try:
        with redirect_stdout(printed) if options.json else nullcontext():
            status, error = _attempt(options)
    finally:
        sys.stdout.write(printed.getvalue())
    if error is not None:
        complain(error)
        if options.json and not printed.tell():
            show_json({"error": error})
    return status


def _attempt(options: argparse.Namespace) -> tuple[int, str | None]:
    """Turns the package's errors into an exit code and one message."""
    from stabcas.cas import InputError, InputWarning, TimeLimitError
    from stabcas.cli.terminal import complain
    from stabcas.codes import InconsistentCodeError
    from stabcas.files.extras import MissingExtraError

    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", InputWarning)
            warnings.showwarning = lambda message, *_, **__: complain(f"warning: {message}")
            return int(options.run(options)), None
    except InconsistentCodeError as error:
        return 1, str(error)
    except (InputError, MissingExtraError) as error:
        return 2, str(error)
    except MemoryError:
        return 2, "this job needs more memory than the machine has"
    except TimeLimitError:
        return 3, "the time limit was reached before an answer; raise --time-limit"
    except KeyboardInterrupt:
        return INTERRUPTED, "interrupted"
