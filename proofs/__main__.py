"""Runs as `python proofs CERTIFICATE` or as `python -m proofs CERTIFICATE`."""

import importlib.util
import sys
from pathlib import Path

if __name__ == "__main__":
    # A folder that is run by its path is no package yet, and it may have been given any name.
    spec = importlib.util.spec_from_file_location("proofs", Path(__file__).with_name("__init__.py"))
    if not __package__ and spec and spec.loader:
        sys.modules["proofs"] = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(sys.modules["proofs"])
    sys.exit(importlib.import_module(".command", __package__ or "proofs").main())
