"""Maps the top-level folders into the one import name `stabcas`, and builds the C++ kernels."""

from pathlib import Path

from pybind11.setup_helpers import ParallelCompile, Pybind11Extension
from setuptools import find_packages, setup

FOLDERS = {"stabcas": "api"} | {
    f"stabcas.{folder}": folder for folder in ("cas", "codes", "constructions", "theorems", "proofs")
}
KERNELS = Path("cas/kernels")


def kernel(folder: Path) -> Pybind11Extension:
    """The extension module `_name`, from the sources in `cas/kernels/name`."""
    return Pybind11Extension(
        f"stabcas.cas.kernels._{folder.name}",
        sorted(path.as_posix() for path in folder.glob("*.cpp")),
        depends=sorted(path.as_posix() for path in [*folder.glob("*.hpp"), *KERNELS.glob("*.hpp")]),
        cxx_std=20,
        extra_compile_args=["-O3"],
    )


ParallelCompile().install()
setup(
    package_dir=FOLDERS,
    packages=[
        name
        for root, folder in FOLDERS.items()
        for name in [root, *(f"{root}.{inner}" for inner in find_packages(folder))]
    ],
    package_data={"": ["py.typed", "*.pyi", "*.toml"]},
    include_package_data=False,
    ext_modules=[kernel(folder) for folder in sorted({path.parent for path in KERNELS.glob("*/*.cpp")})],
)
