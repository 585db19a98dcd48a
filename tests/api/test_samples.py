"""The sample files are true, and the messages that a newcomer meets lead to them."""

import tomllib

import pytest

import stabcas
from stabcas.cli import main
from stabcas.files.samples import SAMPLES

BICYCLE = {"kind": "bicycle", "f": "1 + x", "g": "1 + y"}


@pytest.mark.parametrize("name", SAMPLES)
def test_a_printed_sample_proves_its_claims(name, capsys):
    assert main(["list", "--sample", name]) == 0
    claims = stabcas.certify(tomllib.loads(capsys.readouterr().out)).claims
    assert set(claims.values()) == {"proved"}


def test_the_samples_are_listed_and_an_unknown_one_is_refused(capsys):
    assert main(["list", "--sample"]) == 0
    assert [line.split()[0] for line in capsys.readouterr().out.splitlines()] == list(SAMPLES)
    assert main(["list", "--sample", "gkp"]) == 2


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"kind": "Lifted product"}, "--sample lifted-product`"),
        ({"kind": "tricycle"}, "--sample tricycle`"),
        ({"kind": "2BGA"}, "--sample two-block`"),
        ({"kind": "color", "torus": ["{L}"], "parameters": {"L": "1.."}}, "--sample colour`"),
        ({"kind": "plannar"}, "did you mean 'planar'"),
        ({"f": "1 + x"}, "'kind' is missing.*list --sample"),
        ({"kind": "product", "product": "hypergraph", "left": [[1, 1]]}, "a table such as { hz"),
        (BICYCLE | {"torus": ["2*L", "{L}"], "parameters": {"L": "2.."}}, r"write '\{2\*L\}'"),
        (BICYCLE | {"l": 6}, "unknown key 'l'.*list --sample"),
        (BICYCLE | {"f": "1 + π"}, "unknown variable.*`variables`.*where"),
        (BICYCLE | {"claims": {"n": "2*L^2"}}, "--sample family`"),
    ],
)
def test_a_message_says_how_to_write_the_code(keys, message):
    with pytest.raises(stabcas.InputError, match=message):
        stabcas.certify(keys)
