"""Claims for every size: a formula for all tori, and a range of tori taken one by one."""

import json
import tempfile
from collections.abc import Iterator
from pathlib import Path

from harness import Measurement, run_command

_ALL_BOXES = {"kind": "bicycle", "torus": ["{L}", "{M}"], "parameters": {"L": "1..", "M": "1.."}}
FAMILIES = {
    "The gross code's k for all L × M": _ALL_BOXES | {"f": "x^3 + y + y^2", "g": "y^3 + x + x^2"},
    "k for all L × M of a Z_1000003 code of period 1,000,002": _ALL_BOXES
    | {"qudit_dimension": 1000003, "f": "1 - 2*x", "g": "1 - 2*y"},
    "k of Haah's code for every L from 2 to 200, as one family": {
        "kind": "bicycle",
        "variables": ["x", "y", "z"],
        "f": "1 + x + y + z",
        "g": "1 + x*y + y*z + x*z",
        "torus": ["{L}"] * 3,
        "parameters": {"L": "2..200"},
        # A family computes only what is claimed. This formula holds over this range.
        "claims": {"k": "2^(valuation(L, 2) + 2) * (1 + 12*(L % 15 == 0) + 60*(L % 63 == 0)) - 2"},
    },
}


def measure() -> Iterator[Measurement]:
    with tempfile.TemporaryDirectory() as folder:
        family, certificate = Path(folder, "family.json"), Path(folder, "certificate.json")
        for work, keys in FAMILIES.items():
            family.write_text(json.dumps(keys))
            certified = run_command("certify", family, "-o", certificate, "--time-limit", "inf")
            yield Measurement(
                work, f"certified in {certified}; checked in {run_command('check', certificate)}"
            )
