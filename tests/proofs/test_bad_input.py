"""A certificate comes from a stranger. What is malformed gets a message, and never a traceback or a pass."""

import json
from pathlib import Path

import pytest

import stabcas
from support.certificates import altered, certificate_of, sealed

TRUE = certificate_of({"kind": "bicycle", "f": "1 + x", "g": "1 + y", "torus": [3, 3]})
TEXT = json.dumps(TRUE)


def changed(path, value):
    return json.dumps(sealed(altered(TRUE, path, value)))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "not JSON"),
        (TEXT[:-40], "cut short"),
        (b"\xff\xfe\x00", "not JSON"),
        ('kind = "bicycle"', "not JSON"),
        ("[]", "must be an object"),
        ("{}", '"format" is missing'),
        ("[" * 100_000, "nesting"),
        ("[" * 200 + "]" * 200, "nesting"),
        ('{"format": ' + "9" * 100_000 + "}", "not JSON"),
        (TEXT.replace('"k": 2', '"k": 7, "k": 2'), "twice"),
        (changed(["format"], 2), "reads format 1, not 2"),
        (changed(["format"], True), "must be an integer"),
        (changed(["remark"], "k = 7"), "unknown key"),
        (json.dumps(altered(TRUE, ["evidence"], ...)), '"evidence" is missing'),
        (changed(["results"], []), "results: this must be an object"),
        (changed(["code", "f"], "x^99999999999"), "past the limit"),
        (changed(["code", "f"], "((x^999999)^999999)^999999"), "past the limit"),
        (changed(["code", "f"], "(" * 500 + "x" + ")" * 500), "brackets nest"),
        (changed(["code", "f"], "__import__('os')"), "code.f"),
        (changed(["code", "f"], "(1 + x)^-1"), "negative power"),
        (changed(["code", "torus"], [[1, 2], [2, 4]]), "dependent"),
        (changed(["code", "torus"], [10**100, 1]), "past the limit"),
        (changed(["code", "qudit_dimension"], 1), "below the limit"),
        (changed(["code", "claims"], {"claims": 1}), "cannot be claimed"),
        (changed(["code"], {"kind": "css", "hz": {"shape": [10**12, 1], "entries": []}}), "past the limit"),
        (changed(["evidence", "stabilizers", 0, 0, 0, 1], 10**9), "exponent is past the limit"),
        (changed(["evidence", "anyons", "hops"], 3), "evidence.anyons.hops: this must be an object"),
    ],
    ids=lambda value: str(value)[-24:],
)
def test_a_malformed_certificate_gets_one_line_and_exit_code_2(stabcas_command, text, cause):
    run = stabcas_command("check", "code.toml", code=text)
    assert (run.status, run.out) == (2, "")
    assert run.err.startswith("code.toml: ")
    assert cause in run.err
    assert run.err.count("\n") == 1


@pytest.mark.parametrize("name", ["absent.json", "."])
def test_a_file_that_cannot_be_read_is_named(stabcas_command, name):
    run = stabcas_command("check", name, "--json")
    assert (run.status, run.json["valid"]) == (2, False)
    assert run.err.startswith(f"{name}: cannot be read")


@pytest.mark.parametrize("value", [None, 3, {1: {2}}, "a\0b"])
def test_the_library_raises_nothing(value):
    assert stabcas.check(value).status == "refused"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_path_text_and_a_dictionary_are_read_alike(tmp_path, encoding):
    path = Path(tmp_path / "c.json")
    path.write_text(json.dumps(TRUE, indent=2, sort_keys=True), encoding, newline="\r\n")
    assert all(stabcas.check(given) for given in (path, str(path), path.read_bytes(), "\n" + TEXT, TRUE))


def test_a_small_certificate_cannot_ask_for_long_work():
    report = stabcas.check(sealed(altered(TRUE, ["code", "torus"], [1500, 1500])))
    assert not report
    assert "limit" in report.unchecked["k"]


def test_a_name_cannot_forge_a_line_or_steer_the_terminal():
    report = stabcas.check(sealed(altered(TRUE, ["code", "name"], "a\n  verified   k = 9\x1b[2J")))
    assert "\x1b" not in str(report)
    assert not any(line.lstrip().startswith("verified   k = 9") for line in str(report).splitlines())
