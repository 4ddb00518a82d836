"""The adaptive coder, codes of letters, keys and sequences."""

import pickle
from collections import Counter

import numpy as np
import pytest

import prefixcode
from prefixcode import AdaptiveDecoder, AdaptiveEncoder, Keys, LetterCode, Sequence

RANDOM = np.random.default_rng(4)
IDS = (RANDOM.zipf(1.4, 9000) % 500).astype(np.uint32)


@pytest.mark.parametrize(
    "ids",
    [IDS, np.zeros(200_000, np.uint32), RANDOM.integers(0, 2**32, 3000, np.uint32)],
    ids=["skewed", "constant", "incompressible"],
)
def test_adaptive_streams_in_pieces(ids: np.ndarray) -> None:
    whole, pieces = AdaptiveEncoder(), AdaptiveEncoder()
    stream = whole.encode(ids) + whole.finish()
    assert b"".join(map(pieces.encode, np.array_split(ids, 37))) + pieces.finish() == stream
    for step in [len(stream), 7]:
        decoder = AdaptiveDecoder()
        parts = [decoder.decode(stream[at : at + step]) for at in range(0, len(stream), step)]
        decoder.finish()
        assert np.array_equal(np.concatenate(parts), ids) and decoder.unused_data == b""


def test_adaptive_flushes_and_faults() -> None:
    encoder, decoder = AdaptiveEncoder(), AdaptiveDecoder()
    assert decoder.decode(encoder.encode([5, 6]) + encoder.flush()).tolist() == [5, 6]
    assert not decoder.finished and decoder.memory > 0
    with pytest.raises(prefixcode.TruncatedError):
        decoder.finish()
    encoder.finish()
    with pytest.raises(ValueError):
        encoder.encode([1])
    with pytest.raises(prefixcode.LimitError):
        AdaptiveDecoder().decode(AdaptiveEncoder(memory=20_000_000).finish())


def test_letters() -> None:
    code = LetterCode.build(np.bincount(IDS), costs=[3, 1, 2])
    letters = code.encode(IDS)
    assert letters == b"".join(map(code.codeword, IDS))
    assert sum(code.costs[letter] for letter in letters) == sum(map(code.cost, IDS))
    assert np.array_equal(code.decode(letters), IDS)
    assert pickle.loads(pickle.dumps(code)) == code != LetterCode.build([1], [1, 1])
    assert code.used == len(set(IDS)) and code.alphabet == IDS.max() + 1
    with pytest.raises(prefixcode.CorruptError):
        code.decode([3])


def test_keys_keep_their_order() -> None:
    words = sorted({f"user/{id:x}/é".encode() for id in IDS} | {b"", b"\xff\0"})
    keys = Keys.build(word for word in words[::3])
    encoded = keys.encode_many(words)
    assert encoded == sorted(set(encoded)) == [keys.encode(word) for word in words]
    assert keys.decode_many(encoded) == [keys.decode(key) for key in encoded] == words
    assert sum(map(len, encoded)) < sum(map(len, words))
    lower, upper = keys.prefix_bounds("user/1")
    assert upper is not None
    assert [lower <= it < upper for it in encoded] == [it.startswith(b"user/1") for it in words]
    assert pickle.loads(pickle.dumps(keys)) == keys


def test_a_sequence_behaves_as_a_list() -> None:
    sequence, ids = Sequence(IDS), IDS.tolist()
    assert len(sequence) == len(ids) and list(sequence) == ids
    assert np.asarray(sequence).tolist() == ids and list(reversed(sequence))[:9] == ids[:-10:-1]
    for index in [0, -1, np.int16(77), -len(ids)]:
        assert sequence[index] == ids[index]
    for part in [slice(5, 99), slice(None, None, -7), slice(9, 3), slice(-4, 10**9)]:
        assert sequence[part].tolist() == ids[part]
    assert sequence[[8, -2, 8]].tolist() == [ids[8], ids[-2], ids[8]]
    for index in [len(ids), -len(ids) - 1, 2**70, [0, len(ids)]]:
        with pytest.raises(IndexError):
            sequence[index]
    for index in [1.0, "1", IDS > 3, [True, False]]:
        with pytest.raises(TypeError):
            sequence[index]
    assert (sequence.count(3), sequence.index(3)) == (ids.count(3), ids.index(3))
    assert 3 in sequence and 999 not in sequence and -1 not in sequence
    assert pickle.loads(pickle.dumps(sequence)) == sequence != Sequence([])


def test_sequence_queries() -> None:
    sequence, places = Sequence(IDS), np.flatnonzero(IDS == 2)
    assert np.array_equal(sequence.select(2, np.arange(places.size)), places)
    assert np.array_equal(sequence.rank(2, places), np.arange(places.size))
    assert sequence.rank([1, 2], 500).tolist() == [np.sum(IDS[:500] == id) for id in [1, 2]]
    assert sequence.rank(IDS[9], 9) == np.sum(IDS[:9] == IDS[9])
    counts = Counter(IDS[100:900].tolist())
    assert sequence.counts(100, 900) == counts
    assert sequence.most_common(3, 100, 900) == counts.most_common(3)
    with pytest.raises(ValueError):
        sequence.select(2, places.size)
