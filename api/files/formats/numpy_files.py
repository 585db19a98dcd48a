"""numpy's .npy and .npz, and scipy's sparse matrix in an .npz. Nothing is unpickled."""

import io
import lzma
import math
import re
import tokenize
import warnings
import zipfile
import zlib
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import IO, Any

import numpy as np

from stabcas.cas import InputError, LimitError, Matrix, Ring
from stabcas.cas.errors import brief
from stabcas.cas.rings.arrays import Array
from stabcas.files.formats.contents import Contents, Entries, Reading, dense, integers, require_shape

MAGIC = (b"PK\x03\x04", b"PK\x05\x06", b"\x93NUMPY")
MAX_ARRAY_BYTES = 1 << 30
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, lzma.LZMAError, tokenize.TokenError, SyntaxError, RuntimeError),
    *(EOFError, OSError, ValueError, TypeError, LookupError, OverflowError),
)


@contextmanager
def _guarded() -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except InputError:
        raise
    except _DAMAGE as error:
        raise InputError(f"this numpy file is cut short or damaged: {brief(str(error), 100)}") from None


def read(data: bytes, reading: Reading) -> Contents:
    with _guarded():
        if data.startswith(MAGIC[-1]):
            return Contents((Entries.of_array(_array(io.BytesIO(data), len(data))),))
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            members = {
                plain_name(m.filename[:-4]): m for m in archive.infolist() if m.filename.endswith(".npy")
            }

            def member(key: str) -> Array:
                if key not in members:
                    raise InputError(f"the array {key!r} is missing")
                with archive.open(members[key]) as stream:
                    return _array(stream, members[key].file_size)

            names = {key: found.filename[:-4] for key, found in members.items()}
            if not names.keys() - {"quditdimension"}:
                raise InputError("this is a zip archive with no numpy arrays; save a spreadsheet as CSV")
            if {"format", "shape", "data"} <= names.keys():
                d = Ring(member("quditdimension").item()).modulus if "quditdimension" in names else None
                return Contents((_sparse(member, "coords" in names),), None, d)
            return named_contents(names, lambda key: Entries.of_array(_with_axes(key, member(key))), reading)


def _with_axes(key: str, array: Array) -> Array:
    return array.reshape(1, 1) if key == "quditdimension" else array


def plain_name(name: str) -> str:
    return re.sub("[ _-]", "", name).lower()


def named_contents(names: Mapping[str, str], entries: Callable[[str], Entries], reading: Reading) -> Contents:
    """From arrays with names. `names` leads from each `plain_name` to the file's own spelling."""
    stated = entries("quditdimension").values if "quditdimension" in names else None
    dimension = None if stated is None else Ring(stated.item()).modulus
    others = [key for key in names if key != "quditdimension"]
    if reading.select is not None:
        keys = [plain_name(name) for name in str(reading.select).split(",")]
    elif {"hx", "hz"} <= names.keys():
        keys = ["hx", "hz"]
    else:
        keys = [key for key in others if len(others) == 1 or key in ("xz", "h", "pcm")]
    is_pair = len(keys) == 2 and (reading.select is not None or keys == ["hx", "hz"])
    if not (len(keys) == 1 or is_pair) or not set(keys) <= set(others):
        raise InputError(
            f"the arrays are {brief([names[key] for key in others], 200)}: choose one with --select NAME, "
            "or the X checks and the Z checks with --select NAME,NAME"
        )
    layout, chosen = "xz" if keys == ["xz"] else None, tuple(names[key] for key in keys)
    return Contents(tuple(map(entries, keys)), layout, dimension, may_generate=keys == ["g"], names=chosen)


def _array(stream: IO[bytes], size: int) -> Array:
    """Reads the header first, so that no memory is taken on its word alone."""
    npy: Any = np.lib.format
    header = npy.read_array_header_1_0 if npy.read_magic(stream) == (1, 0) else npy.read_array_header_2_0
    shape, fortran, dtype = header(stream)
    if dtype.hasobject:
        raise InputError(
            "an array here is pickled, and unpickling could run code; save dense arrays of integers, "
            "or one sparse matrix with scipy.sparse.save_npz"
        )
    needed = math.prod(shape) * max(1, dtype.itemsize)
    if needed > MAX_ARRAY_BYTES:
        raise LimitError(f"an array of shape {brief(shape)} is past the limit of {MAX_ARRAY_BYTES >> 20} MB")
    if needed != size - stream.tell():
        raise InputError(
            f"an array's header promises {needed:,} bytes, and {size - stream.tell():,} follow: "
            "the file is cut short, or the header is wrong"
        )
    return np.frombuffer(stream.read(needed), dtype).reshape(shape, order="F" if fortran else "C")


def _sparse(member: Callable[[str], Array], has_coords: bool) -> Entries:
    from scipy import sparse

    name, shape, values = member("format").astype(str).item(), member("shape").tolist(), member("data")
    if len(shape) != 2:
        raise InputError(f"a matrix has 2 axes, and this array has {len(shape)}")
    require_shape(shape)
    values = integers(values.ravel()).reshape(values.shape)
    if name in ("csr", "csc", "bsr"):
        matrix = getattr(sparse, f"{name}_array")((values, member("indices"), member("indptr")), shape=shape)
        # scipy's own check skips the pointers of a matrix that ends up with no entries.
        if (np.diff(matrix.indptr) < 0).any() or matrix.indptr[-1] != len(values):
            raise InputError("the index pointers of this sparse matrix do not match its entries")
        matrix.check_format(full_check=True)
    elif name == "coo":
        places = tuple(member("coords")) if has_coords else (member("row"), member("col"))
        matrix = sparse.coo_array((values, places), shape=shape)
    elif name == "dia":
        matrix = sparse.dia_array((values, member("offsets")), shape=shape)
    else:
        raise InputError(f"unknown sparse format {brief(name)}")
    listed = matrix.tocoo()
    listed.sum_duplicates()
    return Entries.of(shape, listed.row, listed.col, listed.data)


def write_named(matrices: Mapping[str, Matrix]) -> bytes:
    """Dense arrays under their names."""
    return _archive(
        {key: dense(matrix) for key, matrix in matrices.items()}, next(iter(matrices.values())).ring
    )


def write(matrix: Matrix, layout: str | None) -> bytes:
    """Rows [X | Z] as the dense array `xz`, and other checks as `scipy.sparse.load_npz` reads them."""
    if layout == "xz":
        return write_named({"xz": matrix})
    rows, columns, _, values = matrix.terms
    arrays = {
        "format": np.array(b"csr"),
        "shape": np.array(matrix.shape),
        "data": values.astype(np.min_scalar_type(matrix.ring.modulus - 1)),
        "indices": columns,
        "indptr": np.searchsorted(rows, np.arange(matrix.height + 1)),
    }
    return _archive(arrays, matrix.ring)


def _archive(arrays: dict[str, Any], ring: Ring) -> bytes:
    if ring.modulus >= 1 << 63:
        raise LimitError(
            "numpy's integers are too small for this qudit dimension; MatrixMarket (.mtx) holds any"
        )
    if ring.modulus != 2:
        arrays["qudit_dimension"] = np.array(ring.modulus)
    stream = io.BytesIO()
    np.savez_compressed(stream, **arrays)
    return stream.getvalue()
