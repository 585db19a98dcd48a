"""What the report leads with, how it wraps, and the operators that it prints on request."""

import re

import pytest

import stabcas
from stabcas.cas import Matrix, TimeLimitError
from stabcas.codes import commutators
from stabcas.text import abridged, labelled
from stabcas.text.pauli_text import parse_pauli, pauli_columns
from support import ROOT

SLOW = ROOT / "tests" / "constructions" / "limits" / "slow-condensation.toml"
LONG = "*".join(f"X{1000 + 37 * i}^2" for i in range(60))


@pytest.mark.parametrize("name", ["coprime-bicycle", "generalized-bicycle", "lifted-product"])
def test_a_code_on_a_torus_does_not_open_with_its_lack_of_order(name):
    result = stabcas.certify(ROOT / "examples" / "cookbook" / f"{name}.toml", distance=False)
    *lines, last = str(result).splitlines()
    assert last.split()[0] == "topological" and not re.search(r"topological|\^", "".join(lines))
    assert result.to_dict()["local_logical"]


def test_a_refuted_claim_of_order_shows_only_a_short_operator():
    def report(f, g):
        return str(stabcas.certify(stabcas.LatticeCode.bicycle(f, g), claims={"topological": True}))

    assert "x = [" in report("1 + x", "1 + x")
    long = report("(1 + x)*(1 + y + y^5 + x^7*y^3 + x^9)", "(1 + x)*(1 + x^2*y + y^7 + x^4*y^4 + x^11)")
    assert "local_logical in --json" in long and "x = [" not in long


def test_a_long_product_wraps_and_is_cut_only_between_factors():
    _, *lines = labelled("title", [("witness", f"see {LONG}")]).splitlines()
    assert max(map(len, lines)) <= 100 and all(line.endswith("*") for line in lines[:-1])
    assert "".join(line.strip() for line in lines).endswith(f"see {LONG}")
    assert all(abridged(LONG, length).endswith("^2*…") for length in range(20, 40))


@pytest.mark.parametrize("name", ["toric", "toric-z4", "double-semion", "wen-plaquette"])
def test_the_printed_logical_operators_are_conjugate_pairs(stabcas_command, name):
    words = ("certify", name, "--torus", "3x4", "--logicals", "--no-distance")
    found, code = stabcas_command(*words, "--json").json, stabcas.load(name).on_torus([3, 4])
    pairs, d = found["logicals"], code.qudit_dimension
    assert [pair["dimension"] for pair in pairs] == found["logical_dimensions"]
    identity = parse_pauli("I" * code.n)
    x, z = (
        pauli_columns([identity, *(parse_pauli(pair[side], d) for pair in pairs)], code.ring)[:, 1:]
        for side in "xz"
    )
    assert not (commutators(code.stabilizers, Matrix.hstack(x, z)) or commutators(x, x) or commutators(z, z))
    assert commutators(x, z) == Matrix.identity(code.ring, len(pairs)) * (d // pairs[0]["dimension"])
    assert f"logical Z1    {pairs[0]['z']}" in stabcas_command(*words).out


@pytest.mark.parametrize("name", ["wen-plaquette", "toric-z4", "double-semion", "gross"])
def test_each_printed_hop_moves_its_syndrome_by_one_cell(stabcas_command, name):
    found, code = (
        stabcas_command("certify", name, "--strings", "--no-distance", "--json").json,
        stabcas.load(name),
    )
    assert [anyon["order"] for anyon in found["strings"]] == found["fusion_group"]
    syndromes = Matrix(code.ring, [anyon["syndrome"] for anyon in found["strings"]]).T
    for i, anyon in enumerate(found["strings"]):
        for variable, hop in anyon["hops"].items():
            arrival = syndromes @ Matrix(code.ring, [hop["arrives_as"]]).T * code.ring(variable)
            operator = Matrix(code.ring, [hop["x"] + hop["z"]]).T
            assert code.excitation_map @ operator == arrival - syndromes[:, i]
    assert len(found["toric_pairs"] or ()) == found.get("toric_copies", 0)
    for pair in found["toric_pairs"] or ():
        form = code.anyons.form
        assert form.spin(pair["e"]) == form.spin(pair["m"]) == 0 != form.braiding(pair["e"], pair["m"])


def test_operators_that_cannot_be_had_are_explained(stabcas_command):
    assert "no torus" in stabcas_command("certify", "toric", "--logicals").err
    assert "one code" in stabcas_command("certify", ROOT / "examples/families/wen.toml", "--logicals").err
    assert "two variables" in stabcas_command("certify", "x-cube", "--strings").err
    run = stabcas_command("certify", "code.toml", "--strings", code='kind = "bicycle"\nf = "1+x"\ng = "1+x"')
    assert run.status == 0 and "none, since the code is not topological" in run.out


@pytest.mark.parametrize("words", [("draw", "-o", "a.svg"), ("export", "-o", "a.toml")])
def test_the_time_limit_covers_loading(stabcas_command, words):
    assert stabcas_command(words[0], SLOW, *words[1:], "--time-limit", 0).status == 3


def test_the_time_limit_of_draw_covers_loading():
    with pytest.raises(TimeLimitError):
        stabcas.draw(SLOW, time_limit=0)
