import json
import os
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from stabcas.cli import main

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    max_examples=int(os.environ.get("STABCAS_EXAMPLES", "40")),
    suppress_health_check=[HealthCheck.too_slow, HealthCheck.data_too_large],
)
settings.load_profile("seeded")


class Run(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def stabcas_command(capsys, tmp_path, monkeypatch):
    """Runs the command line in a scratch folder. `code` is written to code.toml first."""
    monkeypatch.chdir(tmp_path)

    def run(*words, code=None):
        if code is not None:
            (tmp_path / "code.toml").write_bytes(code.encode() if isinstance(code, str) else code)
        return Run(main([str(word) for word in words]), *capsys.readouterr())

    return run
