"""Huffman and other prefix-free codes for large alphabets, on NumPy arrays.

`compress` and `decompress` take a whole array in one call. `Code` is one code, built once and used
for many messages.

>>> tokens = np.array([[464, 3290, 464], [13, 464, 50256]], dtype=np.uint16)
>>> np.array_equal(prefixcode.decompress(prefixcode.compress(tokens)), tokens)
True
>>> code = prefixcode.Code.from_data(tokens)
>>> code.decode(code.encode([464, 13]), 2)
array([464,  13], dtype=uint32)
"""

from prefixcode._errors import (
    ArgumentError,
    CorruptError,
    Error,
    InternalError,
    LimitError,
    NoCodeError,
    OutOfMemoryError,
    OutOfRangeError,
    SymbolError,
    TruncatedError,
    UnsupportedError,
)
from prefixcode._native import (
    SCHEMES,
    AdaptiveDecoder,
    AdaptiveEncoder,
    Code,
    Keys,
    LetterCode,
    Sequence,
    __version__,
    compress,
    decompress,
    decompress_range,
)
from prefixcode._support import Records

__all__ = [
    "SCHEMES",
    "AdaptiveDecoder",
    "AdaptiveEncoder",
    "ArgumentError",
    "Code",
    "CorruptError",
    "Error",
    "InternalError",
    "Keys",
    "LetterCode",
    "LimitError",
    "NoCodeError",
    "OutOfMemoryError",
    "OutOfRangeError",
    "Records",
    "Sequence",
    "SymbolError",
    "TruncatedError",
    "UnsupportedError",
    "__version__",
    "compress",
    "decompress",
    "decompress_range",
]
