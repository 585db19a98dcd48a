"""Compute a code's topological order, anyons and [[n,k,d]], and judge its claims.

To write a code file, start from one that `stabcas list --sample` names.

examples:
  stabcas certify gross
  stabcas certify my-code.toml --torus 12x6 --json
  stabcas certify gross --claim parameters=[[144,12,12]]
  stabcas certify family.toml --claim "k=4 if L % 3 == 0 else 0"
  stabcas certify HX.mtx HZ.mtx
  stabcas certify circuit.dem
  stabcas certify gross -o gross.json
  stabcas certify large.toml -o large.json --proof large.proof --time-limit inf

exit codes: 0 every claim holds, 1 one is refuted, 2 bad input, 3 one is undecided
"""

import argparse
import os
import tomllib
from contextlib import AbstractContextManager, nullcontext

from stabcas.cas import InputError, time_limit
from stabcas.cas.deadline import time_left
from stabcas.cas.errors import brief
from stabcas.certification.certificate import certificate_text
from stabcas.certification.operators import Operators, find_operators
from stabcas.certification.pipeline import certify
from stabcas.cli import options as shared
from stabcas.cli.terminal import show, show_json, status_line
from stabcas.codes.distance.parts import Executor
from stabcas.codes.lattice import AnyCode
from stabcas.files.disk import write_atomically
from stabcas.files.families.family import family_in
from stabcas.text import aligned


def configure(parser: argparse.ArgumentParser) -> None:
    shared.add_code(parser, matrices=True)
    shared.add_torus(parser)
    parser.add_argument(
        "--claim", action="append", default=[], metavar="KEY=VALUE", help="a further claim, such as k=12"
    )
    parser.add_argument("-o", "--output", metavar="FILE", help="write a certificate, for `stabcas check`")
    parser.add_argument(
        "--proof", metavar="FILE", help="write the proof of the distance here, whatever its size"
    )
    parser.add_argument("--no-distance", action="store_true", help="skip the distance search")
    parser.add_argument("--logicals", action="store_true", help="also print the logical operators, in pairs")
    parser.add_argument(
        "--strings", action="store_true", help="also print each anyon's syndrome and hops, and the e–m pairs"
    )
    shared.add_time_limit(parser)
    shared.add_threads(parser)
    parser.add_argument(
        "--checkpoint", metavar="FILE", help="keep the search's progress here, and resume from it"
    )
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run a long search on this Dask cluster")


def run(options: argparse.Namespace) -> int:
    if options.output is not None:
        shared.require_writable(options.output, [options.code, options.hz])
    if options.proof is not None:
        shared.require_writable(options.proof, [options.code, options.hz], "proof", "--proof")
    named = [os.path.realpath(name) for name in (options.output, options.proof, options.checkpoint) if name]
    if any(named.count(name) > 1 and name != os.devnull for name in named):
        raise InputError("-o, --proof and --checkpoint each need a file of their own")
    with time_limit(options.time_limit):
        code = options.code if _is_family(options) else shared.load_code(options)
        operators = _operators(code, options)
        left = time_left()
    with _cluster(options.scheduler) as executor, status_line() as status:
        result = certify(
            code,
            claims=_claims(options.claim),
            torus=options.torus,
            distance=not options.no_distance,
            time_limit=left,
            threads=options.threads,
            progress=lambda found: status(found.status),
            checkpoint=options.checkpoint,
            executor=executor,
            proof=options.proof,
        )
    if options.json:
        show_json(result.to_dict() | operators.values)
    else:
        show("\n".join([str(result), *aligned(operators.lines)]))
    if options.output is not None:
        write_atomically(options.output, certificate_text(result.certificate()))
    return result.exit_code


def _is_family(options: argparse.Namespace) -> bool:
    if family_in(options.code, _claims(options.claim)) is None:
        return False
    if options.hz is not None or options.subsystem or options.qudit_dimension is not None:
        raise InputError(f"{options.code}: this is a family, whose file must say all about its codes")
    return True


def _operators(code: AnyCode | str, options: argparse.Namespace) -> Operators:
    if not isinstance(code, str):
        return find_operators(code, options.torus, logicals=options.logicals, strings=options.strings)
    if options.logicals or options.strings:
        raise InputError(f"{code}: this is a family, and --logicals and --strings are for one code")
    return Operators()


def _claims(texts: list[str]) -> dict[str, object]:
    """A value is read as in a TOML file, and is otherwise text."""
    claims: dict[str, object] = {}
    for text in texts:
        key, equals, value = (part.strip() for part in text.partition("="))
        if not equals or key in claims:
            cause = "this key is claimed twice" if equals else "write KEY=VALUE, as in k=12"
            raise InputError(f"--claim {brief(text)}: {cause}")
        try:
            claims[key] = None if value == "null" else tomllib.loads(f"value = {value}")["value"]
        except (ValueError, RecursionError):
            claims[key] = value
    return claims


def _cluster(address: str | None) -> AbstractContextManager[Executor | None]:
    if address is None:
        return nullcontext()
    from stabcas.sweeps import connect

    return connect(address)
