package prefixcode

import (
	"bytes"
	"slices"
	"testing"
)

// checkOverlaps calls an Append function with dst at every place before, inside and after its
// input, in one array. The result must be that of a call on separate slices.
func checkOverlaps[T any](t *testing.T, input []T, appendTo func(dst, input []T) ([]T, error)) {
	t.Helper()
	want, margin := must(appendTo(nil, input)), 4*len(input)
	for start := range 2*margin + len(input) {
		for _, kept := range []int{0, 1} {
			array := make([]T, 3*margin)
			shared := array[margin:][:len(input)]
			copy(shared, input)
			dst := array[start : start+kept]
			before := slices.Clone(dst)
			equal(t, must(appendTo(dst, shared)), append(before, want...))
			equal(t, shared, input)
		}
	}
}

func TestOverlappingBytes(t *testing.T) {
	text := []byte("abracadabra, \xff\xfe\xfd abracadabra")
	keys := must(BuildKeys([]string{"abracadabra"}, 0))
	checkOverlaps(t, text, keys.AppendEncode)
	checkOverlaps(t, must(keys.AppendEncode(nil, text)), keys.AppendDecode)

	code := must(Build(slices.Repeat([]uint64{1}, 256), CanonicalTable, nil))
	checkOverlaps(t, text, code.AppendFrameBytes)
	checkOverlaps(t, must(code.AppendFrameBytes(nil, text)), func(dst, src []byte) ([]byte, error) {
		dst, _, err := code.AppendDecodeFrameBytes(dst, src)
		return dst, err
	})
}

func TestOverlappingQueries(t *testing.T) {
	s, symbols := must(BuildSequence([]uint32{7, 8, 7, 7, 8})), []uint32{7, 8, 7}
	checkOverlaps(t, []uint64{5, 2, 3}, func(dst, positions []uint64) ([]uint64, error) {
		return s.AppendRank(dst, symbols, positions)
	})
	checkOverlaps(t, []uint64{2, 1, 0}, func(dst, ranks []uint64) ([]uint64, error) {
		return s.AppendSelect(dst, symbols, ranks)
	})
}

func TestBatchesThatShareArrays(t *testing.T) {
	keys := must(BuildKeys([]string{"abracadabra"}, 0))
	sample := [][]byte{bytes.Repeat([]byte{0xfe}, 40), []byte("abra"), {}}
	var plain KeyBatch
	for _, key := range sample {
		plain.Append(key)
	}
	encoded := plain
	ok(keys.EncodeBatch(&encoded, &plain))
	for i, key := range sample {
		equal(t, encoded.Key(i), must(keys.AppendEncode(nil, key)))
		equal(t, plain.Key(i), key)
	}
}
