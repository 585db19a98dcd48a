import json
import tomllib

from hypothesis import given
from hypothesis import strategies as st

from stabcas.files.formats.code_file import to_json_file, to_toml

values = st.recursive(
    st.booleans() | st.integers(-(2**53), 2**53) | st.text(),
    lambda inner: st.lists(inner, max_size=4) | st.dictionaries(st.text(), inner, max_size=3),
    max_leaves=12,
)


@given(st.dictionaries(st.text(), values, max_size=4))
def test_any_keys_read_back_the_same(keys):
    assert tomllib.loads(to_toml(keys)) == keys
    assert json.loads(to_json_file(keys)) == keys


def test_a_wide_matrix_has_one_row_on_each_line():
    assert to_toml({"hz": [[1] * 30] * 2}).count("\n") == 4


def test_null_is_left_out_of_toml():
    assert tomllib.loads(to_toml({"torus": None, "claims": {"k": None}})) == {"claims": {}}
