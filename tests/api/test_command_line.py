"""What every command has in common."""

import pytest

import stabcas
from stabcas.cas import TimeLimitError
from stabcas.constructions.boundaries import Boundaries


@pytest.mark.parametrize(
    "words",
    [
        ["certify", "nowhere.toml"],
        ["boundaries", "color-not-topological"],
        ["defects", "gross", "--build"],
        ["theorems", "no-such-theorem"],
        ["sweep", "nowhere.toml"],
    ],
)
def test_bad_input_prints_one_json_object_with_the_message(stabcas_command, words):
    run = stabcas_command(*words, "--json")
    assert run.status == 2
    assert run.json["error"] in run.err


def test_ctrl_c_prints_one_json_object(stabcas_command, monkeypatch):
    def interrupt(*_, **__):
        raise KeyboardInterrupt

    monkeypatch.setattr("stabcas.cli.commands.theorems.try_theorem", interrupt)
    run = stabcas_command("theorems", "--json")
    assert (run.status, run.json) == (130, {"error": "interrupted"})


def test_the_time_limit_keeps_the_count_and_the_boundaries_built(stabcas_command, monkeypatch):
    built = [stabcas.boundaries(stabcas.load("toric")).build(1)]

    def build(*_):
        if not built:
            raise TimeLimitError
        return built.pop()

    monkeypatch.setattr(Boundaries, "build", build)
    run = stabcas_command("boundaries", "toric", "--build", "--json")
    assert (run.status, run.json["count"], len(run.json["built"])) == (3, 2, 1)
    assert "error" in run.json


@pytest.mark.parametrize(
    ("code", "status", "message"),
    [
        ('kind = "stabilizer"\npaulis = ["ZZ", "-II"]', 1, "stabilizer 2 fixes no state: it is -1"),
        ('kind = "css"\nhz = [[]]', 2, "there are no qudits"),
    ],
)
def test_a_degenerate_code_is_refused_in_its_own_words(stabcas_command, code, status, message):
    run = stabcas_command("certify", "code.toml", code=code)
    assert run.status == status
    assert message in run.err
