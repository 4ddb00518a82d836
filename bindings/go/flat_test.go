package prefixcode

import (
	"bytes"
	"compress/flate"
	"errors"
	"hash/crc32"
	"io"
	"math/rand/v2"
	"testing"
)

var bothOrders = []BitOrder{MSBFirst, LSBFirst}

// deepCode returns a code whose codewords have every length up to 64.
func deepCode() *Code {
	lengths := []uint8{64}
	for length := range uint8(64) {
		lengths = append(lengths, length+1)
	}
	return must(FromLengths(lengths, CanonicalTable, nil))
}

// The writer's and the reader's work in Go must be what the library does in C.
func TestCursorsInGoAgreeWithC(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	_, words := sample(20000, 3000, MatrixCompact)
	large := must(Build(repeated(1, largestCachedCode+1), CanonicalCompact, nil))
	for _, code := range []*Code{tiny(), deepCode(), words, large} {
		used, _, err := code.Codewords()
		ok(err)
		for _, order := range bothOrders {
			w := NewBitWriter(bytes.Repeat([]byte{0xFF}, 40)[:0], order)
			var symbols []uint32
			var numbers []uint64
			for i := range 650 {
				symbols = append(symbols, used[random.IntN(len(used))])
				numbers = append(numbers, random.Uint64()>>(64-i%65))
				ok(errors.Join(w.WriteSymbol(code, symbols[i]), w.WriteBits(numbers[i], uint8(i%65))))
			}
			inGo, inC := NewBitReader(w.Bytes(), order, 0), NewBitReader(w.Bytes(), order, 0)
			for i := range symbols {
				equal(t, must(inGo.ReadSymbol(code)), symbols[i])
				equal(t, must(inC.readSymbolInC(code)), symbols[i])
				equal(t, must(inGo.ReadBits(uint8(i%65))), numbers[i])
				equal(t, must(inC.readBitsInC(uint8(i%65))), numbers[i])
			}
			equal(t, inGo.Position(), w.Position())
			equal(t, code.cachedTable(DecodingTable, order) == nil, code == large)
		}
	}
}

func repeated(weight uint64, count int) []uint64 {
	weights := make([]uint64, count)
	for i := range weights {
		weights[i] = weight
	}
	return weights
}

func TestCursorsNameTheirFaults(t *testing.T) {
	code := must(FromLengths([]uint8{1, 0, 2}, CanonicalTable, nil))
	w := NewBitWriter(nil, MSBFirst)
	fails(t, w.WriteSymbol(code, 1), ErrSymbol)
	fails(t, w.WriteSymbol(code, 3), ErrSymbol)
	fails(t, w.WriteBits(4, 2), ErrArgument)
	fails(t, NewBitWriter(nil, 2).WriteSymbol(code, 0), ErrArgument)
	fails(t, second(NewBitReader([]byte{0xC0}, MSBFirst, 0).ReadSymbol(code)), ErrCorrupt)
	fails(t, second(NewBitReader([]byte{0x01}, MSBFirst, 7).ReadSymbol(code)), ErrTruncated)
	fails(t, second(NewBitReader([]byte{0}, MSBFirst, 1<<64-1).ReadSymbol(code)), ErrArgument)
	fails(t, second(NewBitReader([]byte{0}, MSBFirst, 0).ReadBits(65)), ErrArgument)
	ok(code.Close())
	fails(t, w.WriteSymbol(code, 0), ErrClosed)
	fails(t, second(NewBitReader([]byte{0}, MSBFirst, 0).ReadSymbol(code)), ErrClosed)
}

func TestTablesCarryValuesAndExtraBits(t *testing.T) {
	for order, want := range map[BitOrder]byte{MSBFirst: 0b11_1000_0_0, LSBFirst: 0b0_0_1000_11} {
		spec := TableSpec{BitOrder: order, Values: []uint32{0, 1, 3}, ExtraBits: []uint8{0, 1, 4}}
		var encoding, decoding Table
		lengths := make([]uint8, 3)
		ok(encoding.FillFromCounts(EncodingTable, []uint64{9, 2, 1}, 15, lengths, spec))
		equal(t, lengths, []uint8{1, 2, 2})
		ok(decoding.FillFromLengths(DecodingTable, lengths, spec))

		w := NewBitWriter(nil, order)
		ok(errors.Join(w.WriteValue(&encoding, 2, 11), w.WriteValue(&encoding, 0, 0)))
		fails(t, w.WriteValue(&encoding, 2, 19), ErrArgument)
		fails(t, w.WriteValue(&encoding, 3, 3), ErrSymbol)
		fails(t, w.WriteValue(&decoding, 0, 0), ErrArgument)
		equal(t, w.Bytes(), []byte{want})

		r := NewBitReader(w.Bytes(), order, 0)
		fails(t, second(r.ReadValue(&encoding)), ErrArgument)
		for _, value := range []uint32{11, 0, 0} {
			equal(t, must(r.ReadValue(&decoding)), value)
		}
		fails(t, second(r.ReadValue(&decoding)), ErrTruncated)

		fails(t, decoding.FillFromLengths(DecodingTable, []uint8{1, 1, 1}, spec), ErrNoCode)
		fails(t, second(NewBitReader([]byte{0}, order, 0).ReadValue(&decoding)), ErrArgument)
	}
}

func TestALoneSymbolMayTakeNoBits(t *testing.T) {
	var table Table
	ok(table.FillFromLengths(DecodingTable, []uint8{0, 1}, TableSpec{LoneTakesNoBits: true}))
	equal(t, must(NewBitReader(nil, MSBFirst, 0).ReadValue(&table)), 1)
	ok(table.FillFromLengths(DecodingTable, []uint8{0, 1}, TableSpec{}))
	fails(t, second(NewBitReader([]byte{0x80}, MSBFirst, 0).ReadValue(&table)), ErrCorrupt)
}

func TestADeflateBlockThroughTables(t *testing.T) {
	text, spec := []byte("a block that compress/flate must read too"), TableSpec{BitOrder: LSBFirst}
	counts, lengths := make([]uint64, 257), make([]uint8, 257)
	counts[256] = 1
	ok(Histogram(counts, text))
	var literals, distances Table
	ok(literals.FillFromCounts(EncodingTable, counts, 15, lengths, spec))
	w := NewBitWriter(nil, LSBFirst)
	ok(errors.Join(w.WriteBits(0b101, 3), WriteDeflateLengths(w, lengths, []uint8{1, 1})))
	for _, letter := range text {
		ok(w.WriteValue(&literals, uint32(letter), uint32(letter)))
	}
	ok(w.WriteValue(&literals, 256, 256))
	equal(t, must(io.ReadAll(flate.NewReader(bytes.NewReader(w.Bytes())))), text)

	r := NewBitReader(w.Bytes(), LSBFirst, 3)
	fails(t, ReadDeflateTables(r, &literals, &literals, spec, spec), ErrArgument)
	ok(ReadDeflateTables(r, &literals, &distances, spec, spec))
	for _, letter := range text {
		equal(t, must(r.ReadValue(&literals)), uint32(letter))
	}
	equal(t, CRC32(CRC32(0, text[:5]), text[5:]), crc32.ChecksumIEEE(text))
}

func BenchmarkWriteSymbol(b *testing.B) {
	symbols, code := sample(1<<16, 256, CanonicalTable)
	w := NewBitWriter(nil, LSBFirst)
	for i := range b.N {
		if i%(1<<16) == 0 {
			w = NewBitWriter(w.Bytes()[:0], LSBFirst)
		}
		ok(w.WriteSymbol(code, symbols[i%(1<<16)]))
	}
}

func BenchmarkReadSymbol(b *testing.B) {
	symbols, code := sample(1<<16, 256, CanonicalTable)
	w := NewBitWriter(nil, LSBFirst)
	for _, symbol := range symbols {
		ok(w.WriteSymbol(code, symbol))
	}
	var r *BitReader
	for i := range b.N {
		if i%(1<<16) == 0 {
			r = NewBitReader(w.Bytes(), LSBFirst, 0)
		}
		must(r.ReadSymbol(code))
	}
}
