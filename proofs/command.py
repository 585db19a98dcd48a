"""Verify a certificate with the independent checker.

examples:
  stabcas check gross.json
  stabcas check large.json --proof large.proof
  stabcas check large.json --replay

exit codes: 0 valid, 1 invalid, 2 malformed or past a limit
"""

import argparse
import json
import sys
from functools import partial
from pathlib import Path

from .audit import Prover
from .checker import check
from .process import guarded


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("certificate", metavar="CERTIFICATE", type=Path, help="from `stabcas certify -o`")
    parser.add_argument("--proof", metavar="FILE", type=Path, help="from `stabcas certify --proof`")
    parser.add_argument("--replay", action="store_true", help="prove the lower bounds that have no proof")


def run(options: argparse.Namespace, prover: Prover | None = None) -> int:
    progress = partial(print, file=sys.stderr)
    report = check(options.certificate, options.replay, progress=progress, proof=options.proof, prover=prover)
    if report.status == "refused":
        print(report, file=sys.stderr)
    if options.json:
        print(json.dumps(report.to_dict()))
    elif report.status != "refused":
        print(report)
    return report.exit_code


def main() -> int:
    parser = argparse.ArgumentParser(prog="proofs", description="Verify a stabcas certificate.")
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    configure(parser)
    return guarded(lambda: run(parser.parse_args()))
