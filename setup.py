"""Maps the top-level folders into the one import name `stabcas`, and builds the C++."""

import shutil
import sys
from pathlib import Path

from pybind11.setup_helpers import ParallelCompile, Pybind11Extension
from setuptools import find_packages, setup

LAYERS = ("cas", "codes", "constructions", "theorems", "proofs")
FOLDERS = {"stabcas": "api"} | {f"stabcas.{layer}": layer for layer in LAYERS}
SHARED_HEADERS = Path("cas/kernels")
EXTENSIONS = {
    "stabcas.cas.kernels._algebra": Path("cas/kernels/algebra"),
    "stabcas.cas.kernels._cosets": Path("cas/kernels/cosets"),
    "stabcas.codes.distance._native": Path("codes/distance/native"),
}
LINKS = Path(".editable")


def extension(name: str, folder: Path) -> Pybind11Extension:
    return Pybind11Extension(
        name,
        sorted(path.as_posix() for path in folder.glob("*.cpp")),
        depends=sorted(path.as_posix() for path in [*folder.glob("*.hpp"), *SHARED_HEADERS.glob("*.hpp")]),
        include_dirs=[SHARED_HEADERS.as_posix()],
        cxx_std=20,
        extra_compile_args=["-O3"],
    )


def linked_package() -> dict[str, str]:
    """Lays the package out as links into the checkout. mypy and editors follow links, but no import hook."""
    shutil.rmtree(LINKS, ignore_errors=True)
    (LINKS / "stabcas").mkdir(parents=True)
    for target in [*Path("api").iterdir(), *map(Path, LAYERS)]:
        if target.name != "__pycache__":
            (LINKS / "stabcas" / target.name).symlink_to("../.." / target, target.is_dir())
    return {"": LINKS.name}


ParallelCompile().install()
setup(
    package_dir=linked_package() if "editable_wheel" in sys.argv else FOLDERS,
    packages=[
        name
        for root, folder in FOLDERS.items()
        for name in [root, *(f"{root}.{inner}" for inner in find_packages(folder))]
    ],
    package_data={"": ["py.typed", "*.pyi", "*.toml"]},
    include_package_data=False,
    ext_modules=[extension(name, folder) for name, folder in EXTENSIONS.items()],
)
