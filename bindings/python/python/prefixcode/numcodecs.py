"""A codec for numcodecs, and so for arrays in Zarr's format 2. It needs `prefixcode[numcodecs]`."""

from typing import Any

from numcodecs.abc import Codec
from numcodecs.compat import ensure_contiguous_ndarray, ndarray_copy

from prefixcode._native import compress, decompress

__all__ = ["PrefixCode"]


class PrefixCode(Codec):  # type: ignore[misc]
    """Compresses chunks of integers or booleans. numcodecs finds it by the id "prefixcode".

    >>> import numcodecs
    >>> codec = numcodecs.get_codec({"id": "prefixcode"})
    >>> codec.decode(codec.encode(np.array([5, 0, 0, -1], dtype=np.int16)))
    array([ 5,  0,  0, -1], dtype=int16)
    """

    codec_id = "prefixcode"

    def encode(self, buf: Any) -> bytes:
        """Compress the elements of `buf` in the order of its memory."""
        return compress(ensure_contiguous_ndarray(buf))

    def decode(self, buf: Any, out: Any = None) -> Any:
        """Give the elements as a flat array, or write them to `out`."""
        if out is None:
            return decompress(buf)
        values = decompress(buf, max_bytes=ensure_contiguous_ndarray(out).nbytes)
        return ndarray_copy(values, out)
