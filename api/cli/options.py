"""Arguments that several commands take."""

import argparse
import json
import os
import re
from pathlib import Path

from stabcas.cas import InputError, Sublattice
from stabcas.cas.errors import brief
from stabcas.codes.lattice import AnyCode
from stabcas.files.formats.contents import ALIST_ORDERS, LAYOUTS
from stabcas.files.loading import load


def add_code(parser: argparse.ArgumentParser, matrices: bool = False) -> None:
    """With `matrices`, also a file of Z checks and the flags that say how to read a matrix file."""
    parser.add_argument(
        "code", metavar="CODE", help="a code file, a matrix file, or a name from `stabcas list`"
    )
    if not matrices:
        return
    parser.add_argument("hz", metavar="HZ", nargs="?", help="a file of Z checks, if CODE holds the X checks")
    group = parser.add_argument_group("matrix files")
    group.add_argument("--qudit-dimension", type=positive, metavar="D", help="default: the file's, or 2")
    group.add_argument("--layout", type=str.lower, choices=LAYOUTS, help="what the rows and columns are")
    group.add_argument(
        "--alist-order", type=str.lower, choices=ALIST_ORDERS, help="which side an alist gives first"
    )
    group.add_argument("--select", metavar="WHICH", help="one of a file's matrices: its number, n,k or name")
    group.add_argument(
        "--first-qudit",
        type=int,
        choices=(0, 1),
        help="where sparse Paulis such as X1*Z3 count from; default 0",
    )


def load_code(options: argparse.Namespace) -> AnyCode:
    choices = (
        ("hz", "qudit_dimension", "layout", "alist_order", "select", "first_qudit") if "hz" in options else ()
    )
    return load(options.code, **{choice: getattr(options, choice) for choice in choices})


def add_torus(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--torus", type=torus, help="a box such as 12x6, or periods such as '[[0,12],[6,4]]'")


def add_time_limit(parser: argparse.ArgumentParser, default: float = 60) -> None:
    parser.add_argument(
        "--time-limit",
        type=seconds,
        default=default,
        metavar="SECONDS",
        help=f"default {default:g}; inf for none",
    )


def add_threads(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--threads", type=positive, metavar="N", help="default: all cores")


def require_writable(
    output: str, inputs: list[str | None], noun: str = "certificate", flag: str = "-o"
) -> None:
    """Finds a slip in the certificate's path before the search and not after it."""
    target = Path(output)
    if os.path.isdir(target) or not os.path.isdir(target.parent):
        cause = "it is a folder" if os.path.isdir(target) else "its folder does not exist"
        raise InputError(f"{target}: cannot be written: {cause}")
    if os.path.isfile(target) and any(
        name and os.path.isfile(name) and target.samefile(name) for name in inputs
    ):
        raise InputError(f"{target}: the {noun} would replace the code's own file; give {flag} another name")


def torus(text: str) -> Sublattice:
    try:
        periods = json.loads(text) if text.startswith("[") else [*map(int, re.split("[x×X,]", text))]
        return Sublattice(periods)
    except InputError as error:
        raise argparse.ArgumentTypeError(str(error)) from None
    except (ValueError, RecursionError):
        raise argparse.ArgumentTypeError(
            f"{brief(text)} is no torus; write 12x6 or '[[0,12],[6,4]]'"
        ) from None


def seconds(text: str) -> float:
    if not float(text) >= 0:
        raise argparse.ArgumentTypeError(f"this must be a number of seconds from 0 up, not {brief(text)}")
    return float(text)


def positive(text: str) -> int:
    if not re.fullmatch("0*[1-9][0-9]{0,17}", text):
        raise argparse.ArgumentTypeError(f"this must be an integer from 1 up, not {brief(text)}")
    return int(text)
