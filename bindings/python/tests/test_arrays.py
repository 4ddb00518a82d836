"""`compress` and `decompress`."""

import array
import ctypes
import zlib
from typing import Any

import numpy as np
import pytest

import prefixcode
from prefixcode import compress, decompress, decompress_range

DTYPES = ["?", "u1", "i1"] + [a + b + c for a in "<>" for b in "ui" for c in "248"]


def sample(dtype: str, shape: tuple[int, ...]) -> np.ndarray:
    """Mostly small values, with both extremes of the type among them."""
    values = np.random.default_rng(1).geometric(0.4, size=shape) - 1
    result = np.array(values).astype(dtype)
    if result.size > 2 and dtype != "?":
        result.flat[:2] = np.array([np.iinfo(dtype).min, np.iinfo(dtype).max], dtype=dtype)
    return result


def assert_round_trips(values: np.ndarray) -> None:
    same = decompress(compress(values))
    assert (same.shape, same.dtype) == (values.shape, values.dtype)
    assert np.array_equal(same, values) and same.flags.writeable
    flat = decompress(compress(values, header=False))
    assert flat.tolist() == values.ravel().tolist()


@pytest.mark.parametrize("dtype", DTYPES)
def test_every_type_shape_and_layout(dtype: str) -> None:
    for shape in [(), (0,), (3, 0, 2**40), (1,), (300,), (7, 1, 9), (1,) * 32]:
        assert_round_trips(sample(dtype, shape))
    grid = sample(dtype, (6, 10, 14))
    unaligned = np.frombuffer(b"\0" + grid.tobytes(), dtype=dtype, offset=1)
    repeated = np.broadcast_to(grid[0, 0], (5, 14))
    for view in [grid.T, grid[::-1, 1::3], grid.transpose(1, 0, 2), unaligned, repeated]:
        assert_round_trips(view)


def test_the_size_is_near_the_entropy() -> None:
    values = sample("i2", (400, 500))
    shares = np.unique(values, return_counts=True)[1] / values.size
    assert 8 * len(compress(values)) < 1.06 * -(shares * np.log2(shares)).sum() * values.size


@pytest.mark.parametrize(
    ("given", "dtype", "expected"),
    [
        (b"ab", "u1", [97, 98]),
        (bytearray(b"ab"), "u1", [97, 98]),
        (memoryview(b"abc")[::2], "u1", [97, 99]),
        (array.array("h", [-1, 2]), "i2", [-1, 2]),
        ((ctypes.c_uint32 * 2)(1, 2), "u4", [1, 2]),
        ([[1, -2], [3, 4]], "i8", [[1, -2], [3, 4]]),
        ([2**64 - 1, 1], "u8", [2**64 - 1, 1]),
        ([], "i8", []),
        (range(2), "i8", [0, 1]),
        (np.int16(5), "i2", 5),
    ],
)
def test_other_inputs(given: Any, dtype: str, expected: Any) -> None:
    same = decompress(compress(given))
    assert (same.dtype, same.tolist()) == (np.dtype(dtype), expected)


def test_what_is_refused_says_what_to_do() -> None:
    for floats in [np.ones(3), np.ones(0, dtype=np.float16), [1, 2.5], array.array("f", [1])]:
        with pytest.raises(TypeError, match="quantise first"):
            compress(floats)
    for other in ["text", ["a"], np.zeros(1, "M8[s]"), np.ma.masked_equal([1, 2], 2), {1}, None]:
        with pytest.raises(TypeError):
            compress(other)
    with pytest.raises(OverflowError):
        compress([-1, 2**63])


def test_the_golden_header() -> None:
    values = np.asfortranarray(np.zeros((2, 300), dtype=">u2"))
    fields = bytes([0xC5, ord("N"), 0x16, 2, 2, 0xAC, 0x02])
    header = fields + zlib.crc32(fields).to_bytes(4, "little")
    assert compress(values) == header + compress(values.T, header=False)


def test_damage_is_an_error_and_never_another_array() -> None:
    data = compress(sample("i2", (5, 20)))
    for size in range(len(data)):
        with pytest.raises(prefixcode.TruncatedError):
            decompress(data[:size])
    for bit in range(8 * len(data)):
        damaged = bytearray(data)
        damaged[bit // 8] ^= 1 << bit % 8
        with pytest.raises(prefixcode.Error):
            decompress(damaged)
    with pytest.raises(prefixcode.CorruptError, match="does not match"):
        decompress(data[:10] + compress([1, 2], header=False))


def test_a_limit_and_a_range() -> None:
    values = sample(">i4", (300, 500))
    data = compress(values)
    assert decompress(data, max_bytes=values.nbytes).shape == values.shape
    with pytest.raises(prefixcode.LimitError):
        decompress(data, max_bytes=values.nbytes - 1)
    for start, stop in [(0, 0), (65_530, 65_540), (149_999, 150_000)]:
        part = decompress_range(data, start, stop)
        assert part.dtype == values.dtype and np.array_equal(part, values.ravel()[start:stop])
    with pytest.raises(ValueError, match="no range"):
        decompress_range(data, 0, 2**60)
