"""Each published code in the cookbook proves its claims, with a certificate that checks."""

import re
import tomllib

import pytest

import stabcas
from support import ROOT

FILES = sorted((ROOT / "examples" / "cookbook").glob("*.toml"))
PAGE = (ROOT / "docs" / "cookbook.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_the_claims_are_proved_and_the_certificate_checks(path):
    result = stabcas.certify(path, threads=1)
    assert set(result.claims.values()) == {"proved"}
    report = stabcas.check(result.certificate())
    assert report, str(report)


def test_the_page_lists_each_file_with_the_parameters_that_it_claims():
    listed = dict(re.findall(r"cookbook/([\w-]+)\.toml\) \|.*?\| (.*?) \|", PAGE))
    assert sorted(listed) == sorted(path.stem for path in FILES)
    for path in FILES:
        claims = tomllib.loads(path.read_text(encoding="utf-8"))["claims"]
        assert claims.get("parameters", listed[path.stem]) == listed[path.stem]
