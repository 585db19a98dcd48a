"""The checker has its own command line, so that a copy of it runs by itself."""

from stabcas.proofs import command
from stabcas.proofs.command import configure, run

__doc__ = command.__doc__
__all__ = ["configure", "run"]
