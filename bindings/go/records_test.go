package prefixcode

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

func TestRecordsInRandomOrder(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	offsets := []int{0}
	for i := range 2000 {
		offsets = append(offsets, offsets[i]+random.IntN(30))
	}
	symbols, code := sample(offsets[2000], 5000, CanonicalCompact)
	plain, bits, err := code.AppendEncode([]byte("head"), symbols)
	ok(err)
	// The spare capacity is too small, so the call has to ask for the room that it needs.
	encoded, positions, err := code.AppendEncodeRecords(append(make([]byte, 0, 9), "head"...), symbols, offsets)
	ok(err)
	equal(t, encoded, plain)
	equal(t, [2]uint64{positions[0], positions[2000]}, [2]uint64{32, 32 + bits})

	var want []uint32
	var starts, ends []uint64
	places := []int{0}
	for _, i := range random.Perm(2000) {
		want = append(want, symbols[offsets[i]:offsets[i+1]]...)
		starts, ends, places = append(starts, positions[i]), append(ends, positions[i+1]), append(places, len(want))
	}
	got := make([]uint32, len(want))
	ok(code.DecodeRecords(got, encoded, starts, places))
	equal(t, got, want)
	equal(t, starts, ends)
}

func TestRecordFaultsNameTheRecord(t *testing.T) {
	code, out := tiny(), make([]uint32, 4)
	namesSecond := func(err, kind error) {
		t.Helper()
		fails(t, err, kind)
		equal(t, strings.Contains(err.Error(), "record 1"), true)
	}
	for _, offsets := range [][]int{{0, 2, 1}, {0, 2, 5}, {0, 2, -1}} {
		namesSecond(third(code.AppendEncodeRecords(nil, out, offsets)), ErrArgument)
		namesSecond(code.DecodeRecords(out, []byte{0}, []uint64{0, 0}, offsets), ErrArgument)
	}
	namesSecond(third(code.AppendEncodeRecords(nil, []uint32{0, 3}, []int{0, 1, 2})), ErrSymbol)
	namesSecond(code.DecodeRecords(out, []byte{0}, []uint64{0, 9}, []int{0, 1, 2}), ErrArgument)
	namesSecond(code.DecodeRecords(out, []byte{0}, []uint64{0, 7}, []int{0, 1, 3}), ErrTruncated)
	fails(t, code.DecodeRecords(out, []byte{0}, []uint64{0, 0}, []int{0, 1}), ErrArgument)
	ok(code.DecodeRecords(nil, nil, nil, nil))
	ok(third(code.AppendEncodeRecords(nil, nil, nil)))
	ok(code.Close())
	fails(t, code.DecodeRecords(out, []byte{0}, []uint64{0}, []int{0, 1}), ErrClosed)
}

func ExampleCode_DecodeRecords() {
	code, _ := FromLengths([]uint8{1, 2, 2}, CanonicalCompact, nil)
	defer code.Close()
	// The three records are {0, 1}, {2} and {1, 0, 0}.
	encoded, positions, _ := code.AppendEncodeRecords(nil, []uint32{0, 1, 2, 1, 0, 0}, []int{0, 2, 3, 6})

	// Fetch the last record and then the first.
	symbols := make([]uint32, 5)
	err := code.DecodeRecords(symbols, encoded, []uint64{positions[2], positions[0]}, []int{0, 3, 5})
	fmt.Println(symbols, err)
	// Output: [1 0 0 0 1] <nil>
}
