"""MATLAB's .mat files of versions 5 to 7, after MathWorks' "MAT-File Format".

scipy reads these too, but a damaged file can crash its process. A file is a header and then elements, each
a type, a length and so many bytes. A matrix is an element that holds further ones.
"""

import math
import struct
import zlib
from collections.abc import Iterator

import numpy as np

from stabcas.cas import InputError, LimitError
from stabcas.cas.errors import brief
from stabcas.files.formats.contents import Contents, Entries, Reading
from stabcas.files.formats.numpy_files import MAX_ARRAY_BYTES, named_contents, plain_name

_HEADER_BYTES = 128
_HDF5_VERSION = 0x200
_BYTE_ORDERS = {b"IM": "<", b"MI": ">"}
_NUMBER_TYPES = {1: "i1", 2: "u1", 3: "i2", 4: "u2", 5: "i4", 6: "u4", 7: "f4", 9: "f8", 12: "i8", 13: "u8"}
_MATRIX, _COMPRESSED = 14, 15
_SPARSE_CLASS, _NUMBER_CLASSES = 5, range(6, 16)
_COMPLEX_FLAG, _LOGICAL_FLAG = 0x800, 0x200


def is_mat_file(data: bytes) -> bool:
    return data.startswith(b"MATLAB ") and data[_HEADER_BYTES - 2 : _HEADER_BYTES] in _BYTE_ORDERS


def read(data: bytes, reading: Reading) -> Contents:
    order = _BYTE_ORDERS[data[_HEADER_BYTES - 2 : _HEADER_BYTES]]
    if struct.unpack_from(f"{order}H", data, _HEADER_BYTES - 4)[0] == _HDF5_VERSION:
        raise InputError("a .mat file of version 7.3 is HDF5, which is not read; save it with save(…, '-v7')")
    try:
        variables = dict(_variables(data[_HEADER_BYTES:], order))
        matrices = {name: parts for name, parts in variables.items() if parts}
        if not matrices:
            raise InputError(
                "there is no matrix of numbers here; save each as a variable, not in a struct or cell"
            )
        names = {plain_name(name): name for name in matrices}
        # Numbers such as n and k are often saved beside the matrix.
        large = {key: name for key, name in names.items() if math.prod(_shape(matrices[name], order)) > 1}
        names = (large or names) | {key: name for key, name in names.items() if key == "quditdimension"}
        return named_contents(names, lambda key: _entries(matrices[names[key]], order), reading)
    except InputError:
        raise
    except (struct.error, zlib.error, ValueError, LookupError):
        raise InputError("this .mat file is cut short or damaged") from None


def _elements(data: bytes, order: str) -> Iterator[tuple[int, bytes]]:
    start = 0
    while start < len(data):
        kind, length = struct.unpack_from(f"{order}II", data, start)
        if kind >> 16:  # Up to four bytes share the eight of their tag.
            kind, length, start, end = kind & 0xFFFF, kind >> 16, start + 4, start + 8
        else:
            start, end = start + 8, start + 8 + length + (0 if kind == _COMPRESSED else -length % 8)
        if start + length > min(end, len(data)):
            raise ValueError
        yield kind, data[start : start + length]
        start = end


def _variables(data: bytes, order: str) -> Iterator[tuple[str, list[tuple[int, bytes]]]]:
    """Each variable's name, and its elements if it is a matrix of numbers."""
    room = MAX_ARRAY_BYTES
    for kind, body in _elements(data, order):
        if kind == _COMPRESSED:
            inflater = zlib.decompressobj()
            inflated = inflater.decompress(body, room + 1)
            if (room := room - len(inflated)) < 0:
                raise LimitError(f"the arrays are past the limit of {MAX_ARRAY_BYTES >> 20} MB")
            if not inflater.eof:
                raise ValueError
            ((kind, body),) = _elements(inflated, order)
        if kind != _MATRIX:
            raise ValueError
        sort = struct.unpack_from(f"{order}I", body, 8)[0] & 0xFF
        if sort == _SPARSE_CLASS or sort in _NUMBER_CLASSES:
            parts = list(_elements(body, order))
            if name := parts[2][1].decode("latin-1"):  # The nameless one holds the insides of objects.
                yield name, parts


def _numbers(element: tuple[int, bytes], order: str) -> np.ndarray:
    return np.frombuffer(element[1], order + _NUMBER_TYPES[element[0]])


def _shape(parts: list[tuple[int, bytes]], order: str) -> list[int]:
    return [*map(int, np.frombuffer(parts[1][1], f"{order}u4"))]


def _entries(parts: list[tuple[int, bytes]], order: str) -> Entries:
    """The parts are the flags, the shape, the name and the numbers, by columns."""
    flags, shape = struct.unpack_from(f"{order}I", parts[0][1])[0], _shape(parts, order)
    if flags & _COMPLEX_FLAG:
        raise InputError(f"the entries of {brief(parts[2][1].decode('latin-1'))} are complex, not integers")
    if flags & 0xFF != _SPARSE_CLASS:
        return Entries.of_array(_numbers(parts[3], order).reshape(shape, order="F"))
    (height, width), rows, starts = shape, *(np.frombuffer(part[1], f"{order}u4") for part in parts[3:5])
    count, lengths = int(starts[-1]), starts[1:].astype(np.int64) - starts[:-1]
    if len(lengths) != width or starts[0] or (lengths < 0).any() or count > len(rows):
        raise ValueError
    # MATLAB writes a logical matrix's values as single bytes, whatever type it names.
    is_bytes = flags & _LOGICAL_FLAG and len(parts[5][1]) < 8 * count
    values = np.frombuffer(parts[5][1], np.uint8) if is_bytes else _numbers(parts[5], order)
    if len(values) < count or (rows[:count] >= height).any():
        raise ValueError
    return Entries.of((height, width), rows[:count], np.repeat(np.arange(width), lengths), values[:count])
