"""Published parameters of codes, for the tests and the benchmarks.

A table of a TOML file here lists `codes` of one `paper`, with a value for each of its `columns`. Its other
keys hold for all of them. `d_kind` says what the paper claims of d: "exact" if it is proved, "stated" if no
method is given, "upper_bound", or "range" for d_lower..d. The numbers were collected from secondary
sources, so read the paper itself before calling one of them its error.
"""

import tomllib
from pathlib import Path

import stabcas

_NO_DISTANCE = {"d": None, "d_kind": "none"}


def _read(name):
    return tomllib.loads(Path(__file__).with_name(f"{name}.toml").read_text(encoding="utf-8"))


def published_rows(name, key):
    """A dictionary for each code under `key` in the file `name`.toml."""
    rows = []
    for table in _read(name)[key]:
        columns, codes = table.pop("columns", []), table.pop("codes", [[]])
        rows += [_NO_DISTANCE | table | dict(zip(columns, code, strict=True)) for code in codes]
    return rows


MODELS = _read("models")


def published_model(name):
    """The code of this name in `MODELS`, with its claims."""
    from stabcas.files.loading import describe  # Late, to keep the benchmarks' parent process small.

    keys = MODELS[name]
    return stabcas.load(keys if "kind" in keys else describe(stabcas.load(name)) | keys)
