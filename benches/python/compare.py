"""Times the Python package beside C and beside other packages, on a million ids.

Usage: compare.py REPEAT.so IDS.u32
"""

import ctypes
import sys
import time
from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

import bitarray
import bitarray.util
import constriction
import numcodecs
import numpy as np

import prefixcode

COUNT = 1_000_000
FEW = 8
# The order of `enum call` in repeat.c.
C_CALLS = ["encode", "decode", "compress", "decompress"]

Call = Callable[[], Any]
# A coder's name, a call that encodes the ids, one that decodes its result, and that result's size.
Coder = tuple[str, Call, Callable[[Any], Any], Callable[[Any], int]]


def best_seconds(calls: list[Call], rounds: int) -> list[float]:
    """The least CPU time of each call. They take turns, so that noise meets them all alike."""
    best = [float("inf")] * len(calls)
    for _ in range(rounds):
        for at, call in enumerate(calls):
            start = time.thread_time()
            call()
            best[at] = min(best[at], time.thread_time() - start)
    return best


def beside_c(library: ctypes.CDLL, code: prefixcode.Code, ids: np.ndarray, times: int) -> None:
    """Print the time of each call from C and from Python. C's outputs are allocated beforehand."""
    handle, stored, size = ctypes.c_void_p(), code.to_bytes(), ctypes.c_size_t
    assert library.code_deserialize(stored, size(len(stored)), None, ctypes.byref(handle)) == 0
    stream, array = code.encode(ids), prefixcode.compress(ids)
    bare = prefixcode.compress(ids, header=False)
    calls = [
        (partial(code.encode, ids), b""),
        (partial(code.decode, stream, ids.size), stream),
        (partial(prefixcode.compress, ids), b""),
        (partial(prefixcode.decompress, array), bare),
    ]
    symbols, room = ids.copy(), 8 * ids.size + 100
    for number, (call, data) in enumerate(calls):
        arguments = [
            handle,
            symbols.ctypes,
            size(ids.size),
            ctypes.create_string_buffer(data, room),
        ]
        in_c = partial(library.repeat, number, size(times), *arguments, size(len(data)), size(room))

        def in_python(call: Call = call) -> None:
            for _ in range(times):
                call()

        c, python = (1e6 * it / times for it in best_seconds([in_c, in_python], 25))
        print(
            f"| `{C_CALLS[number]}` | {ids.size:,} | {c:,.2f} | {python:,.2f} "
            f"| {python - c:+,.2f} | {python / c:.2f} |"
        )


def coders(ids: np.ndarray) -> Iterator[Coder]:
    """Each coder with its model built. Each gets the ids in the form that suits it best."""
    for scheme in ["canonical-table", "canonical-compact"]:
        code = prefixcode.Code.from_data(ids, scheme)
        yield f"`Code`, `{scheme}`", partial(code.encode_frame, ids), code.decode_frame, len

    as_list = ids.tolist()
    table = bitarray.util.huffman_code(Counter(as_list))
    tree = bitarray.decodetree(table)

    def encode_bits() -> bitarray.bitarray:
        bits = bitarray.bitarray()
        bits.encode(table, as_list)
        return bits

    yield "bitarray, Huffman", encode_bits, lambda it: list(it.decode(tree)), lambda it: it.nbytes

    # constriction wants ids without gaps. Renumbering is timed only on the way back.
    distinct, ranks, counts = np.unique(ids, return_inverse=True, return_counts=True)
    ranks = ranks.astype(np.int32)
    model = constriction.stream.model.Categorical(counts / ids.size, perfect=False)

    def encode_ans() -> np.ndarray:
        coder = constriction.stream.stack.AnsCoder()
        coder.encode_reverse(ranks, model)
        return coder.get_compressed()

    def decode_ans(words: np.ndarray) -> np.ndarray:
        return distinct[constriction.stream.stack.AnsCoder(words).decode(model, ids.size)]

    yield "constriction, ANS", encode_ans, decode_ans, lambda it: it.nbytes

    yield "`compress`", partial(prefixcode.compress, ids), prefixcode.decompress, len
    zstd = numcodecs.Zstd(level=3)

    def decode_zstd(data: bytes) -> np.ndarray:
        return np.frombuffer(zstd.decode(data), ids.dtype)

    yield "numcodecs, Zstd level 3", partial(zstd.encode, ids), decode_zstd, len


def main() -> None:
    library, ids = ctypes.CDLL(sys.argv[1]), np.fromfile(sys.argv[2], np.uint32, COUNT)
    print(f"{ids.size:,} ids, {np.unique(ids).size:,} distinct\n")
    print("| Coder | Bits an id | Encode, ns | Decode, ns |\n|---|--:|--:|--:|")
    for name, encode, decode, size in coders(ids):
        encoded = encode()
        assert np.array_equal(decode(encoded), ids)
        seconds = best_seconds([encode, partial(decode, encoded)], 5)
        times = " | ".join(f"{1e9 * it / ids.size:.1f}" for it in seconds)
        print(f"| {name} | {8 * size(encoded) / ids.size:.2f} | {times} |")

    print("\n| Call | Ids | C, µs | Python, µs | More, µs | Ratio |\n|---|--:|--:|--:|--:|--:|")
    code = prefixcode.Code.from_data(ids, "canonical-table")
    beside_c(library, code, ids, 1)
    beside_c(library, code, ids[:FEW], 2000)


if __name__ == "__main__":
    main()
