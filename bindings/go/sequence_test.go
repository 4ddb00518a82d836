package prefixcode

import (
	"encoding/hex"
	"math"
	"testing"
)

func TestSequence(t *testing.T) {
	const big = 4_000_000_000
	var s Sequence
	ok(s.UnmarshalBinary(must(must(BuildSequence([]uint32{7, big, 7, 2, big, 7})).MarshalBinary())))
	equal(t, s.Len(), 6)
	equal(t, s.Distinct(), 3)
	equal(t, must(s.Access(1)), big)
	equal(t, must(s.Rank(7, 3)), 2)
	equal(t, must(s.Select(big, 1)), 4)
	equal(t, must(s.AppendAccess([]uint32{1}, []uint64{3, 0})), []uint32{1, 2, 7})
	equal(t, must(s.AppendRank(nil, []uint32{7, 9}, []uint64{6, 6})), []uint64{3, 0})
	equal(t, must(s.AppendSelect(nil, []uint32{7, 2}, []uint64{2, 0})), []uint64{5, 3})
	equal(t, must(s.AppendExtract(nil, 2, 3)), []uint32{7, 2, big})
	equal(t, must(s.Counts(0, 3)), []Count{{7, 2}, {big, 1}})
	equal(t, must(s.MostFrequent(1, 5, 2)), []Count{{big, 2}, {2, 1}})

	fails(t, second(s.Access(6)), ErrArgument)
	fails(t, second(s.Counts(4, 3)), ErrArgument)
	fails(t, second(s.AppendRank(nil, []uint32{7}, nil)), ErrArgument)
	fails(t, second(s.AppendExtract(nil, 0, math.MaxInt)), ErrArgument)
}

// A sequence of one symbol takes no bits, so a few stored bytes can make it as long as they like.
func TestTheLongestSequence(t *testing.T) {
	// The symbol 7, 2^64 - 1 times.
	const stored = "c55046530128ffffffffffffffffff011cc55046430112290a000101020010010001020001010001c024e28ddf003dac0f0c"
	s := must(LoadSequence(must(hex.DecodeString(stored)), nil))
	equal(t, s.Len(), math.MaxUint64)
	equal(t, must(s.AppendExtract(nil, 0, 5)), []uint32{7, 7, 7, 7, 7})
	equal(t, must(s.AppendExtract(nil, math.MaxUint64-2, 2)), []uint32{7, 7})
	equal(t, must(s.Counts(0, math.MaxUint64)), []Count{{7, math.MaxUint64}})
	fails(t, second(s.AppendExtract(nil, math.MaxUint64-2, 3)), ErrArgument)
	fails(t, second(s.AppendExtract(nil, 0, math.MaxInt)), ErrLimit)
}
