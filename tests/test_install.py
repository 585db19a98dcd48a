"""The README's first example, from each way to install, outside the checkout."""

import subprocess
import sys
import tarfile
import venv
import zipfile

import pytest

from support import ROOT

pytestmark = pytest.mark.install


@pytest.fixture(scope="module")
def distributions(tmp_path_factory):
    """`build` makes the wheel from the sdist, so a file that the sdist lacks shows in both."""
    folder = tmp_path_factory.mktemp("dist")
    subprocess.run([sys.executable, "-m", "build", "--outdir", folder, ROOT], check=True)
    return {
        "wheel": next(folder.glob("*.whl")),
        "sdist": next(folder.glob("*.tar.gz")),
        "git": f"git+{ROOT.as_uri()}",
    }


def test_the_distributions_hold_the_kernels_and_the_types(distributions):
    wheel = zipfile.ZipFile(distributions["wheel"]).namelist()
    assert {"stabcas/py.typed", "stabcas/cas/kernels/_algebra.pyi", "stabcas/proofs/__main__.py"} <= set(
        wheel
    )
    with tarfile.open(distributions["sdist"]) as archive:
        sdist = {name.partition("/")[2] for name in archive.getnames()}
    assert {path.relative_to(ROOT).as_posix() for path in (ROOT / "cas").rglob("*.[ch]pp")} <= sdist


@pytest.mark.parametrize("way", ["wheel", "sdist", "git"])
def test_the_first_example_runs_from_a_fresh_install(distributions, way, tmp_path):
    venv.create(tmp_path / "env", with_pip=True)

    def run(program, *words):
        command = [tmp_path / "env" / "bin" / program, *words]
        return subprocess.run(command, cwd=tmp_path, check=True, capture_output=True, text=True).stdout

    run("pip", "install", distributions[way])
    assert "[[144,12,12]]" in run("stabcas", "certify", ROOT / "examples" / "gross.toml", "-o", "gross.json")
    run("stabcas", "check", "gross.json")
    assert "gross" in run("stabcas", "list")
    assert run("stabcas", "--version").startswith("stabcas ")
