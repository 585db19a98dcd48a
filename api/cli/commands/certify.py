"""Compute a code's topological order, anyons and [[n,k,d]], and judge its claims.

examples:
  stabcas certify gross
  stabcas certify my-code.toml --torus 12x6 --json
  stabcas certify HX.mtx HZ.mtx
  stabcas certify gross -o gross.json

exit codes: 0 every claim holds, 1 one is refuted, 2 bad input, 3 one is undecided
"""

import argparse
import os
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path

from stabcas.cas import InputError
from stabcas.certification.certificate import certificate_text
from stabcas.certification.pipeline import certify
from stabcas.cli import options as shared
from stabcas.cli.terminal import show, show_json, status_line
from stabcas.codes.distance.parts import Executor
from stabcas.files.disk import write_atomically


def configure(parser: argparse.ArgumentParser) -> None:
    shared.add_code(parser, matrices=True)
    shared.add_torus(parser)
    parser.add_argument("-o", "--output", metavar="FILE", help="write a certificate, for `stabcas check`")
    parser.add_argument("--no-distance", action="store_true", help="skip the distance search")
    shared.add_time_limit(parser)
    shared.add_threads(parser)
    parser.add_argument(
        "--checkpoint", metavar="FILE", help="keep the search's progress here, and resume from it"
    )
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run a long search on this Dask cluster")


def run(options: argparse.Namespace) -> int:
    code = shared.load_code(options)
    if options.output is not None:
        _require_writable(options.output, [options.code, options.hz])
    with _cluster(options.scheduler) as executor, status_line() as status:
        result = certify(
            code,
            torus=options.torus,
            distance=not options.no_distance,
            time_limit=options.time_limit,
            threads=options.threads,
            progress=lambda found: status(found.status),
            checkpoint=options.checkpoint,
            executor=executor,
        )
    if options.json:
        show_json(result.to_dict())
    else:
        show(str(result))
    if options.output is not None:
        write_atomically(options.output, certificate_text(result.certificate()))
    return result.exit_code


def _cluster(address: str | None) -> AbstractContextManager[Executor | None]:
    if address is None:
        return nullcontext()
    from stabcas.sweeps import connect

    return connect(address)


def _require_writable(output: str, inputs: list[str | None]) -> None:
    """Finds a slip in the certificate's path before the search and not after it."""
    target = Path(output)
    if os.path.isdir(target) or not os.path.isdir(target.parent):
        cause = "it is a folder" if os.path.isdir(target) else "its folder does not exist"
        raise InputError(f"{target}: cannot be written: {cause}")
    if os.path.isfile(target) and any(
        name and os.path.isfile(name) and target.samefile(name) for name in inputs
    ):
        raise InputError(f"{target}: the certificate would replace the code's own file; give -o another name")
