"""Sweeps over families of codes, and their results. `stabcas.sweep` runs one."""

from stabcas.cas.arguments import check_public
from stabcas.files.families.family import Family, load_family
from stabcas.sweeps.execution.cluster import connect
from stabcas.sweeps.export import export_row
from stabcas.sweeps.ranking import Ranking
from stabcas.sweeps.results import read_rows
from stabcas.sweeps.row import Row

__all__ = ["Family", "Ranking", "Row", "connect", "export_row", "load_family", "read_rows"]

check_public(globals())
