"""Whatever is done to a file, the answer is a code or an `InputError`, and never another exception."""

import warnings
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import stabcas
from stabcas.cas import InputError, Ring

pytestmark = pytest.mark.filterwarnings("ignore::stabcas.cas.InputWarning")
FIVE = {"kind": "stabilizer", "paulis": ["XZZX_", "_XZZX", "X_XZZ", "ZX_XZ"]}
CLASSICAL = {"kind": "css", "hz": [[1, 1, 0, 1], [0, 1, 1, 0]]}
BICYCLE = {"kind": "bicycle", "f": "1 + x", "g": "1 + y^-1", "torus": [2, 3], "claims": {"k": 2}}
SAMPLES = [
    *((FIVE, suffix) for suffix in ["mtx", "alist", "npz", "txt", "csv", "codetables", "paulis", "toml"]),
    *((CLASSICAL, suffix) for suffix in ["mtx", "alist", "npz", "json"]),
    (BICYCLE, "toml"),
    (BICYCLE, "json"),
    ("double-semion", "toml"),
]
SCRAPS = [*"019-+.,;|[](){}#%=\"'\\^*\n\t xyXZi_\0²−", "99999999999999999999", "1e999", "nan", "GF(", "true"]
edits = st.lists(
    st.tuples(
        st.integers(0, 10**4),
        st.sampled_from([0, 0, 1, 1, 2, 9, 10**4]),
        st.sampled_from([b"", b"\xff", *map(str.encode, SCRAPS)]),
    ),
    min_size=1,
    max_size=4,
)
many = settings(max_examples=2 * settings.default.max_examples)


def mangled(data, changes):
    for place, length, scrap in changes:
        place %= len(data) + 1
        data = data[:place] + scrap + data[place + length :]
    return data


@pytest.fixture(scope="module", params=SAMPLES, ids=lambda sample: sample[1])
def sample(request, tmp_path_factory):
    keys, suffix = request.param
    path = tmp_path_factory.mktemp("mangled") / f"code.{suffix}"
    stabcas.export(stabcas.load(keys), path)
    return path, path.read_bytes()


@many
@given(edits)
def test_a_mangled_file_is_read_or_refused(sample, changes):
    path, data = sample
    path.write_bytes(mangled(data, changes))
    try:
        stabcas.load(path)
    except InputError as error:
        assert str(error).startswith(str(path))


@many
@given(st.lists(st.sampled_from([*SCRAPS, "1 0", "\n1 1", "XX", "hx", "hz"]), max_size=14), st.booleans())
def test_scraps_are_read_or_refused(tmp_path_factory, scraps, is_alist):
    path = tmp_path_factory.getbasetemp() / ("scraps.alist" if is_alist else "scraps.txt")
    path.write_text("".join(scraps), encoding="utf-8")
    with suppress(InputError):
        stabcas.load(path)


@pytest.mark.parametrize("suffix", ["mtx", "alist", "npz"])
def test_a_format_that_states_its_size_notices_every_cut(suffix, tmp_path):
    path, code = tmp_path / f"code.{suffix}", stabcas.load(CLASSICAL)
    stabcas.export(code, path)
    data = path.read_bytes()
    for end in range(0, len(data), 1 + len(data) // 200):
        path.write_bytes(data[:end])
        with suppress(InputError):
            assert stabcas.load(path) == code


@many
@given(st.sampled_from(["x³ + 2xy − y(1 + y)", r"x^{-1} \cdot \bar{y} + (1+x)**2", "x̄ȳ + 1"]), edits)
def test_a_mangled_polynomial_is_refused_or_reads_back(text, changes):
    ring = Ring(3, "x y")
    try:
        found = ring(mangled(text.encode(), changes).decode(errors="replace"))
    except InputError:
        return
    with warnings.catch_warnings(action="error"):
        assert ring(str(found)) == found
