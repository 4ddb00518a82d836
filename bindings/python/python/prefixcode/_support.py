"""What the compiled module leaves to Python: the arguments that need NumPy's help to be read."""

import operator
from collections.abc import Iterator, Mapping
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from prefixcode._errors import OutOfRangeError

# How many ids of a Sequence are extracted at a time while it is iterated.
PIECE_SIZE = 4096


class Records(NamedTuple):
    """What `Code.encode_records` gives, in the order in which `Code.decode_records` takes it."""

    data: bytes
    """The codewords of all the records, with no padding between them."""
    positions: NDArray[np.uint64]
    """The bit at which each record starts."""
    lengths: NDArray[np.uintp]
    """How many symbols each record has."""


def is_array(values: object) -> bool:
    """Whether `values` is typed memory, which NumPy can read without visiting each item."""
    if hasattr(values, "__array__") or hasattr(values, "__array_interface__"):
        return True
    try:
        memoryview(values)  # type: ignore[arg-type]
    except TypeError:
        return False
    return True


def as_array(values: Any) -> NDArray[Any]:
    # NumPy would take `bytes` for one string.
    return np.asarray(memoryview(values) if isinstance(values, bytes) else values)


def as_list(values: Any) -> list[Any]:
    if isinstance(values, str):
        raise TypeError("expected integers, not a str; encode it to bytes first")
    if isinstance(values, set | frozenset | Mapping):
        raise TypeError(f"expected integers in order, not a {type(values).__name__}")
    return list(values)


def packed(array: NDArray[Any], order: Literal["C", "F"]) -> NDArray[Any]:
    """`array` aligned, contiguous in `order`, and in this machine's byte order."""
    return np.require(array, array.dtype.newbyteorder("="), ["A", order])


def as_integers(values: Any) -> NDArray[Any] | list[Any]:
    """`values` as a packed array of integers, or as a list whose items are still to be checked."""
    if not is_array(values):
        return as_list(values)
    array = as_array(values)
    if array.dtype.kind in "biu":
        return packed(array, "C")
    if array.dtype.kind == "O" or array.size == 0:
        return list(array.flat)
    raise TypeError(f"expected integers, not {array.dtype}")


def array_of_items(items: list[Any]) -> NDArray[Any]:
    """Nested lists as an array. NumPy alone makes floats of no items, and of some large ones."""
    array = np.asarray(items)
    if array.dtype.kind not in "fO":
        return array
    exact = np.asarray(items, dtype=object)
    try:
        integers = [operator.index(item) for item in exact.flat]
    except TypeError:
        return array
    low, high = min(integers, default=0), max(integers, default=0)
    for dtype in (np.int64, np.uint64):
        if np.iinfo(dtype).min <= low and high <= np.iinfo(dtype).max:
            return np.array(integers, dtype=dtype).reshape(exact.shape)
    raise OutOfRangeError(f"no integer type of 64 bits holds {low} to {high}")


def check_dtype(dtype: np.dtype[Any]) -> None:
    """Refuse what `compress` does not take, and say what to do instead."""
    if dtype.kind == "f":
        raise TypeError(
            f"prefixcode compresses integers, not {dtype}: quantise first, as in "
            "np.rint(a / step).astype(np.int32), or keep every bit with "
            f"a.view('u{dtype.itemsize}')"
        )
    if dtype.kind in "mM":
        raise TypeError(f"prefixcode compresses integers, not {dtype}: pass a.view('i8')")
    if dtype.kind not in "biu":
        raise TypeError(f"prefixcode compresses integers and booleans, not {dtype}")


def as_packed_array(values: Any, allows_fortran: bool) -> tuple[NDArray[Any], bool]:
    """`values` as an array that `compress` can read, and whether its bytes had to be swapped."""
    if isinstance(values, np.ma.MaskedArray) and np.ma.getmaskarray(values).any():
        raise TypeError("the mask would be lost: compress a.filled(0) and a.mask separately")
    array = as_array(values) if is_array(values) else array_of_items(as_list(values))
    check_dtype(array.dtype)
    order: Literal["C", "F"] = "F" if allows_fortran and array.flags.fnc else "C"
    return packed(array, order), not array.dtype.isnative


def in_pieces(sequence: Any) -> Iterator[int]:
    """The ids of a `Sequence`. Extracting many at once is far faster than indexing each."""
    for start in range(0, len(sequence), PIECE_SIZE):
        yield from sequence[start : start + PIECE_SIZE].tolist()
