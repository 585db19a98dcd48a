"""Each kind of code file, rebuilt from its keys."""

COMMON_KEYS = ("kind", "name", "qudit_dimension", "claims")
