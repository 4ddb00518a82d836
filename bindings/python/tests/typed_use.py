"""mypy checks this file, to show that ordinary calls pass under the stubs. Nothing runs it."""

from collections import Counter
from typing import assert_type

import numpy as np
from numpy.typing import NDArray

import prefixcode

Ids = NDArray[np.uint32]

assert_type(prefixcode.compress(np.zeros((2, 2), dtype=np.int16)), bytes)
assert_type(prefixcode.compress([[1, 2], [3, 4]]), bytes)

code = prefixcode.Code.build(Counter([1, 1, 2]), "matrix-compact", max_length=9)
assert_type(code.decode(code.encode(b"\1\2"), 2), Ids)
assert_type(code.decode_records(*code.encode_records([[1], [2, 1]])), Ids)

sequence = prefixcode.Sequence(np.arange(9))
assert_type(sequence[3], int)
assert_type(sequence[3:5], Ids)
assert_type(sequence.rank(3, 5), int)
assert_type(sequence.rank(3, [5, 6]), NDArray[np.uint64])

# Strict mypy reports an ignore that is not needed, so this line checks that floats are refused.
code.encode([0.5])  # type: ignore[list-item]
