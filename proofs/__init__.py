"""The certificate checker. It uses the standard library alone, and a copy of this folder runs by itself.

Read checker.py first, then registry.py, which names the check of each result. docs/certificates.md
gives the format and the arguments.
"""

from .checker import check
from .report import Report

__all__ = ["Report", "check"]
