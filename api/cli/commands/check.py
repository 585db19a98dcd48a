"""The checker has its own command line, so that a copy of it runs by itself."""

from functools import partial

from stabcas.checking import prover
from stabcas.proofs import command

__doc__ = command.__doc__
configure = command.configure
run = partial(command.run, prover=prover)
