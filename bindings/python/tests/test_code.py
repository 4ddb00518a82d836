"""The class `Code`."""

import array
import copy
import heapq
import pickle
import zlib
from collections import Counter
from typing import Any

import numpy as np
import pytest

import prefixcode
from prefixcode import Code

IDS = np.random.default_rng(2).zipf(1.3, 5000).clip(max=3000).astype(np.uint32)


def bits_of(data: bytes) -> str:
    return "".join(f"{byte:08b}" for byte in data)


@pytest.mark.parametrize("scheme", prefixcode.SCHEMES)
def test_a_stream_is_its_codewords(scheme: str) -> None:
    code = Code.from_data(IDS, scheme)
    codewords = code.codewords()
    expected = "".join(codewords[symbol] for symbol in IDS.tolist())
    data = code.encode(IDS)
    assert bits_of(data) == expected + "0" * (-len(expected) % 8)
    assert np.array_equal(code.decode(data, IDS.size), IDS)
    assert code.scheme == scheme and scheme in repr(code)
    for same in [pickle.loads(pickle.dumps(code)), copy.deepcopy(code), code.convert("tree")]:
        assert same == code and hash(same) == hash(code)
    assert code.to_bytes() in pickle.dumps(code)


@pytest.mark.parametrize("spread", [1, 10, 1_000_000])
def test_from_data_is_as_good_as_huffman(spread: int) -> None:
    ids = IDS * spread
    counts = Counter(ids.tolist())
    heap, least = sorted(counts.values()), 0
    while len(heap) > 1:
        merged = heapq.heappop(heap) + heapq.heappop(heap)
        heapq.heappush(heap, merged)
        least += merged
    code = Code.from_data(ids)
    assert sum(len(code.codeword(id)) * count for id, count in counts.items()) == least
    assert code == Code.build(counts) == Code.build(counts.values(), symbols=list(counts))


def test_facts_and_options() -> None:
    code = Code.build([9, 0, 4, 2, 1], bit_order="lsb", max_length=2, cache_bytes=0)
    assert (code.alphabet, code.used, len(code), code.longest) == (5, 4, 4, 2)
    assert code.lengths().tolist() == [2, 0, 2, 2, 2] and code.memory > 0
    assert (code.bit_order, code.encode([2])) == ("lsb", b"\x02")
    assert [it in code for it in [0, 1, -1, "a"]] == [True, False, False, False]
    assert code != Code.from_lengths(code.lengths()) and code != "a code"
    assert code == Code.from_codewords(["00", None, "01", "10", "11"], bit_order="lsb")
    assert Code.from_data([]).decode(b"", 0).size == 0


def test_every_kind_of_input_gives_the_same_bytes() -> None:
    code = Code.build([9, 4, 2, 1])
    ids = [0, 1, 0, 3]
    forms: list[Any] = [tuple(ids), iter(ids), bytes(ids), array.array("q", ids)]
    forms += [np.array(ids, dtype) for dtype in ["u4", ">u4", "i1", "u8", object]]
    forms += [np.repeat(np.uint32(ids), 2)[::2], np.uint32([[0, 0], [1, 3]]).T]
    forms += [list(np.array(ids)), prefixcode.Sequence(ids)]
    assert {code.encode(form) for form in forms} == {b"\x4e"}
    for data in [bytearray(b"\x4e"), np.uint8([0x4E]), memoryview(b"\x4e\xff\0")[::2]]:
        assert code.decode(data, 4).tolist() == ids


def test_no_id_is_wrapped_or_truncated() -> None:
    code = Code.build({0: 1, 1: 1, 255: 1, 2**32 - 1: 1})
    for wide in [[-1], [2**32], [2**80], np.int8([-1]), np.int32([-1]), np.uint64([2**32 + 1])]:
        for call in [code.encode, code.encode_frame, Code.from_data, prefixcode.Sequence]:
            with pytest.raises(prefixcode.OutOfRangeError, match="outside the range of uint32"):
                call(wide)
    for wrong in [[1.0], np.ones(2), np.float32([1]), "01", {0, 1}, 1, np.uint32(1), [[0]], None]:
        with pytest.raises(TypeError):
            code.encode(wrong)


def test_errors_have_builtin_bases_and_the_library_message() -> None:
    code = Code.build([9, 4, 2, 1])
    cases: list[tuple[Any, type[Exception], str]] = [
        (lambda: code.encode([9]), prefixcode.SymbolError, "symbol 9 has no codeword"),
        (lambda: code.codeword(9), LookupError, "symbol 9"),
        (lambda: code.decode(b"\xff", 3), EOFError, "ends"),
        (lambda: code.decode(b"\xff", 2**62), prefixcode.TruncatedError, "cannot hold"),
        (lambda: Code.from_bytes(b"not a code at all, no"), prefixcode.CorruptError, "code"),
        (lambda: Code.from_bytes(code.to_bytes(), max_alphabet=3), prefixcode.LimitError, "3"),
        (lambda: Code.from_lengths([1, 1, 1]), prefixcode.NoCodeError, "lengths"),
        (lambda: Code.from_lengths([257, 1]), OverflowError, "257"),
        (lambda: Code.build([-1, 1]), ValueError, "-1"),
        (lambda: Code.build([1], "huffman"), prefixcode.ArgumentError, "canonical-compact"),
        (lambda: Code.from_codewords(["0", "2"]), ValueError, "symbol 1"),
        (lambda: code.to_jpeg(), prefixcode.UnsupportedError, "all-ones"),
    ]
    for call, kind, message in cases:
        with pytest.raises(kind, match=message) as caught:
            call()
        assert isinstance(caught.value, prefixcode.Error)
        assert type(pickle.loads(pickle.dumps(caught.value))) is caught.type
    with pytest.raises(TypeError, match="scale probabilities"):
        Code.build([0.5, 0.5])
    with pytest.raises(TypeError, match="max_len"):
        Code.build([1], max_len=3)


def test_frames() -> None:
    code = Code.from_data(IDS)
    frame = code.encode_frame(IDS)
    assert frame == code.encode_frame(IDS.astype(np.uint16)) == code.encode_frame(IDS.tolist())
    twice = code.decode_frame(frame + code.encode_frame([]) + frame, dtype="uint16")
    assert twice.dtype == np.uint16 and twice.tolist() == IDS.tolist() * 2
    for damaged in [b"", frame[:-1], frame + b"x", frame[:99] + b"xx" + frame[101:]]:
        with pytest.raises(prefixcode.CorruptError):
            code.decode_frame(damaged)
    with pytest.raises(ValueError):
        code.decode_frame(frame, dtype=np.uint8)


def test_records() -> None:
    code = Code.from_data(IDS)
    rng = np.random.default_rng(3)
    records = np.split(IDS, np.sort(rng.integers(0, IDS.size, 700)))
    packed = code.encode_records(records)
    assert packed.data == code.encode(IDS) == code.encode_records(IDS, packed.lengths).data
    assert np.array_equal(code.decode_records(*packed), IDS)
    order = rng.permutation(len(records))[:50]
    some = code.decode_records(packed.data, packed.positions[order], packed.lengths[order])
    assert np.array_equal(some, np.concatenate([records[at] for at in order]))
    assert code.decode_records(*code.encode_records([])).size == 0
    with pytest.raises(ValueError, match="add up to 3"):
        code.encode_records(IDS, [1, 2])
    with pytest.raises(ValueError, match="2 positions"):
        code.decode_records(packed.data, [0, 0], [1])


def test_other_tools_tables() -> None:
    weights = np.bincount(IDS % 200)
    for name in ["jpeg", "zstd", "vorbis"]:
        code = Code.build_for(name, weights)
        assert getattr(Code, f"from_{name}")(getattr(code, f"to_{name}")()) == code
        assert Code.from_json(code.to_json()) == code
    assert Code.fixed("jpeg-ac0").codeword(0) == "1010"
    assert Code.fixed("deflate").codeword(0) == "00110000"


def test_deflate_against_zlib() -> None:
    text = bytes((IDS % 200).tolist())
    writer = zlib.compressobj(strategy=zlib.Z_HUFFMAN_ONLY)
    literals, _ = Code.from_deflate(writer.compress(text) + writer.flush())
    assert set(literals.codewords()) == {*text, 256}

    header, bits = literals.to_deflate()
    data = int.from_bytes(literals.encode([*text, 256]), "little") << bits
    block = (int.from_bytes(header, "little") | data).to_bytes(2 * len(text), "little")
    assert zlib.decompressobj(-15).decompress(block) == text
    with pytest.raises(prefixcode.UnsupportedError):
        Code.from_deflate(zlib.compress(text, wbits=31))
