"""Certifies a folder of code files, and tries the theorems on each. Run it with pytest."""

from pathlib import Path

from stabcas.testing import claim_tests, theorem_tests

CODES = Path(__file__).parent / "codes"

test_claims = claim_tests(CODES)
test_theorems = theorem_tests(CODES, examples=2)
