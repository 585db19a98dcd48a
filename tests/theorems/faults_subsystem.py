"""One planted fault for each theorem on subsystem codes, error models and the pure distance."""

from stabcas.codes import FiniteCode, LatticeCode, error_model, paulis
from stabcas.theorems.statements import subsystem
from support import distort

lost_stabilizer = distort(paulis, "centre", lambda columns: columns[:, 1:])

FAULTS = {
    "generalized-bacon-shor": lost_stabilizer,
    "subsystem-decomposition": lost_stabilizer,
    "gauging-out-an-anyon": distort(LatticeCode, "subsystem", lambda code: LatticeCode(code.gauge[:, :2])),
    "distance-of-an-error-model": distort(error_model, "_as_operators", lambda columns: columns[:, 1:]),
    "pure-distance": distort(subsystem, "pure", lambda code: FiniteCode(code.stabilizers)),
}
