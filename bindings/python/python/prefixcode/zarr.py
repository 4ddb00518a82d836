"""A codec for arrays in Zarr's format 3. It needs `prefixcode[zarr]`."""

import asyncio
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from zarr.abc.codec import ArrayBytesCodec
from zarr.core.array_spec import ArraySpec
from zarr.core.buffer import Buffer, NDBuffer
from zarr.core.common import JSON

from prefixcode._errors import CorruptError
from prefixcode._native import compress, decompress
from prefixcode._support import check_dtype

__all__ = ["PrefixCodeCodec"]


def stored_dtype(chunk: ArraySpec) -> np.dtype[Any]:
    """The type of a chunk's values as the library sees them. Booleans are bytes."""
    dtype = chunk.dtype.to_native_dtype()
    return np.dtype(np.uint8) if dtype.kind == "b" else dtype.newbyteorder("=")


@dataclass(frozen=True)
class PrefixCodeCodec(ArrayBytesCodec):
    """Turns chunks of integers or booleans into compressed bytes. Zarr calls that a serializer.

    A chunk is stored as the library's own bytes for its values in C order, so C can read it too.

    >>> import zarr
    >>> from prefixcode.zarr import PrefixCodeCodec
    >>> array = zarr.create_array(
    ...     {}, shape=(100, 100), dtype="int16", serializer=PrefixCodeCodec(), compressors=None
    ... )
    >>> array[3, :4] = [5, 0, 0, -1]
    >>> array[3, :4]
    array([ 5,  0,  0, -1], dtype=int16)
    """

    is_fixed_size = False

    @classmethod
    def from_dict(cls, data: dict[str, JSON]) -> Self:
        if data.get("name") != "prefixcode" or data.get("configuration"):
            raise ValueError(f'expected the codec "prefixcode" with no configuration, not {data}')
        return cls()

    def to_dict(self) -> dict[str, JSON]:
        return {"name": "prefixcode"}

    def evolve_from_array_spec(self, array_spec: ArraySpec) -> Self:
        """Refuse floats when the array is created, and not at its first write."""
        check_dtype(array_spec.dtype.to_native_dtype())
        return self

    def compute_encoded_size(self, input_byte_length: int, chunk_spec: ArraySpec) -> int:
        raise NotImplementedError("the size of a compressed chunk depends on its values")

    async def _encode_single(self, chunk_data: NDBuffer, chunk_spec: ArraySpec) -> Buffer:
        data = await asyncio.to_thread(compress, chunk_data.as_numpy_array(), header=False)
        return chunk_spec.prototype.buffer.from_bytes(data)

    async def _decode_single(self, chunk_data: Buffer, chunk_spec: ArraySpec) -> NDBuffer:
        dtype, count = stored_dtype(chunk_spec), int(np.prod(chunk_spec.shape))
        values = await asyncio.to_thread(
            decompress, chunk_data.as_numpy_array(), max_bytes=count * dtype.itemsize
        )
        if (values.dtype, values.size) != (dtype, count):
            raise CorruptError(
                f"the chunk holds {values.size} values of {values.dtype}, not {count} of {dtype}"
            )
        array = values.astype(chunk_spec.dtype.to_native_dtype(), copy=False)
        return chunk_spec.prototype.nd_buffer.from_numpy_array(array.reshape(chunk_spec.shape))
