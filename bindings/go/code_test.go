package prefixcode

import (
	"bytes"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"testing"
)

func TestLibrary(t *testing.T) {
	var major, minor, patch uint32
	must(fmt.Sscanf(Version(), "%d.%d.%d", &major, &minor, &patch))
	ok(checkVersion(major*1e6 + minor*1e3 + patch))
	ok(checkVersion(neededVersion + 5000))
	fails(t, checkVersion(neededVersion-1), ErrUnsupported)
	fails(t, checkVersion(neededVersion+1e6), errors.ErrUnsupported)
	equal(t, slices.Contains([]string{"portable", "avx2", "avx512", "neon"}, Kernel()), true)

	errVersion = checkVersion(0)
	defer func() { errVersion = nil }()
	fails(t, second(Build(nil, Tree, nil)), ErrUnsupported)
}

func TestSchemeNames(t *testing.T) {
	equal(t, Schemes(), []Scheme{Tree, CanonicalTable, CanonicalCompact, AlphabeticTable, AlphabeticCompact,
		AlphabeticSuccinct, AlphabeticBSD, AlphabeticBSDFast, Balanced, MatrixTable, MatrixCompact, MatrixJump})
	equal(t, must(ParseScheme("matrix-compact")), MatrixCompact)
	equal(t, fmt.Sprint(AlphabeticBSD, Scheme(99)), "alphabetic-bsd Scheme(99)")
	fails(t, second(ParseScheme("tree\x00")), ErrArgument)
}

func TestEverySchemeRoundTrips(t *testing.T) {
	for _, scheme := range Schemes() {
		symbols, code := sample(5000, 2000, scheme)
		stream, bits, err := code.AppendEncode([]byte("head"), symbols)
		ok(err)
		equal(t, string(stream[:4]), "head")
		equal(t, len(stream), 4+int(bits+7)/8)
		decoded, read, err := code.AppendDecode([]uint32{7}, stream[4:], len(symbols))
		ok(err)
		equal(t, read, bits)
		equal(t, decoded, append([]uint32{7}, symbols...))

		var loaded Code
		ok(loaded.UnmarshalBinary(must(code.MarshalBinary())))
		equal(t, loaded.Scheme(), scheme)
		frame := must(code.AppendFrame(make([]byte, 0, 9), symbols))
		decoded, consumed, err := loaded.AppendDecodeFrame(make([]uint32, 0, 9), append(frame, 1))
		ok(err)
		equal(t, consumed, len(frame))
		equal(t, decoded, symbols)
	}
}

func TestFacts(t *testing.T) {
	options := &Options{MaxLength: 2, BitOrder: LSBFirst}
	code := must(BuildSparse([]uint32{9, 4, 6, 1}, []uint64{1, 2, 4, 8}, CanonicalCompact, options))
	equal(t, []int{code.Used(), code.Longest(), int(code.Alphabet())}, []int{4, 2, 10})
	equal(t, code.BitOrder(), LSBFirst)
	equal(t, code.Memory() > 0, true)
	equal(t, must(code.AppendLengths(nil)), []uint8{0, 2, 0, 0, 2, 0, 2, 0, 0, 2})
	symbols, codewords, err := must(code.Convert(Tree)).Codewords()
	ok(err)
	equal(t, symbols, []uint32{1, 4, 6, 9})
	equal(t, codewords, []Codeword{{0, 2}, {1, 2}, {2, 2}, {3, 2}})
	equal(t, must(must(FromCodewords(codewords, nil)).Codeword(2)), Codeword{2, 2})
}

func TestNarrowSymbols(t *testing.T) {
	code, counts := tiny(), make([]uint64, 3)
	ok(Histogram(counts, []byte{0, 2}))
	ok(Histogram(counts, []uint16{2}))
	equal(t, counts, []uint64{1, 0, 2})
	frame := must(code.AppendFrameBytes(nil, []byte{2, 0}))
	equal(t, must(code.AppendFrame16(nil, []uint16{2, 0})), frame)
	shorts, _, _ := code.AppendDecodeFrame16(nil, frame)
	narrow, _, _ := code.AppendDecodeFrameBytes(nil, frame)
	equal(t, shorts, []uint16{2, 0})
	equal(t, narrow, []byte{2, 0})
}

func TestEmptySlices(t *testing.T) {
	code := must(Build(nil, MatrixCompact, nil))
	ok(third(code.AppendEncode(nil, nil)))
	ok(third(code.AppendDecode(nil, []byte{}, 0)))
	ok(third(code.AppendDecodeFrame(nil, must(code.AppendFrame(nil, nil)))))
	equal(t, len(must(code.AppendLengths(nil))), 0)
}

func TestErrors(t *testing.T) {
	code := tiny()
	kept, _, err := code.AppendEncode([]byte{1}, []uint32{0, 7})
	fails(t, err, ErrSymbol)
	equal(t, err.Error(), "prefixcode: symbol 7 has no codeword")
	equal(t, errors.Is(err, ErrCorrupt), false)
	equal(t, kept, []byte{1})

	fails(t, third(code.AppendDecode(nil, []byte{0}, math.MaxInt)), io.ErrUnexpectedEOF)
	fails(t, third(code.AppendDecode(nil, nil, -1)), ErrArgument)
	fails(t, second(Build(nil, 0, nil)), ErrArgument)
	fails(t, second(BuildSparse([]uint32{1}, nil, Tree, nil)), ErrArgument)
	fails(t, second(FromLengths([]uint8{1, 1, 1}, Tree, nil)), ErrNoCode)
	for _, options := range []Options{{CutDepth: 29}, {JumpBits: 17}, {ShortLength: 25}} {
		fails(t, second(Build(nil, Tree, &options)), ErrArgument)
	}

	stored := must(code.MarshalBinary())
	fails(t, second(Load(stored, &Options{MaxAlphabet: 2})), ErrLimit)
	stored[len(stored)-1] ^= 1
	fails(t, code.UnmarshalBinary(stored), ErrCorrupt)
	equal(t, code.Used(), 3)
}

func TestGob(t *testing.T) {
	type model struct{ Code *Code }
	var wire bytes.Buffer
	var got model
	ok(gob.NewEncoder(&wire).Encode(model{tiny()}))
	ok(gob.NewDecoder(&wire).Decode(&got))
	equal(t, must(got.Code.AppendLengths(nil)), []uint8{1, 2, 2})
}

func TestExactRoomIsEnough(t *testing.T) {
	symbols, code := sample(1000, 256, MatrixCompact)
	stream, _, _ := code.AppendEncode(nil, symbols)
	stream, frame := slices.Clip(stream), slices.Clip(must(code.AppendFrame(nil, symbols)))
	equal(t, testing.AllocsPerRun(10, func() {
		ok(third(code.AppendEncode(stream[:0], symbols)))
		must(code.AppendFrame(frame[:0], symbols))
	}), 0)
}

func TestNoAllocationWithABuffer(t *testing.T) {
	symbols, code := sample(1000, 256, MatrixCompact)
	keys, sequence := must(BuildKeys([]string{"key"}, 0)), must(BuildSequence(symbols))
	out, decoded, narrow, counts := make([]byte, 0, 4000), make([]uint32, 0, 1000), make([]byte, 0, 1000), make([]uint64, 256)
	writer, key, positions := must(NewWriter(io.Discard, code, PadZeros)), []byte("key"), []uint64{1, 2}
	reader := must(NewReader(bytes.NewReader(make([]byte, 1<<16)), code, math.MaxUint64))
	source, shorts, first := bytes.NewReader(nil), make([]uint16, 9), []uint64{0}
	var batch, encoded KeyBatch
	batch.Append(key)
	equal(t, testing.AllocsPerRun(10, func() {
		stream, _, _ := code.AppendEncode(out, symbols)
		ok(third(code.AppendDecode(decoded, stream, len(symbols))))
		must(NewBitReader(stream, MSBFirst, 0).ReadSymbol(code))
		frame := must(code.AppendFrame(out, symbols))
		ok(third(code.AppendDecodeFrame(decoded, frame)))
		ok(third(code.AppendDecodeFrameBytes(narrow, frame)))
		ok(Histogram(counts, symbols))
		must(code.Codeword(0))
		must(writer.Write(symbols))
		must(reader.Read(decoded[:100]))
		must(keys.AppendDecode(narrow, must(keys.AppendEncode(out, key))))
		ok(keys.EncodeBatch(&encoded, &batch))
		must(sequence.Rank(0, 500))
		must(sequence.AppendAccess(decoded, positions))
		must(sequence.AppendSelect(counts[:0], symbols[:1], first))
		must(sequence.AppendRank(counts[:0], symbols[:2], positions))
		must(sequence.AppendExtract(decoded, 1, 9))
		must(AppendDecodeHPACK(narrow, must(AppendEncodeHPACK(out, key))))
		must(code.AppendLengths(out))
		must(code.AppendBinary(out))
		must(keys.AppendBinary(out))
		must(sequence.AppendBinary(out))
		source.Reset(must(code.AppendFrame16(out, shorts)))
		ok(third(code.AppendDecodeFrame16(shorts[:0], must(AppendReadFrame(narrow, source)))))
		must(code.AppendFrameBytes(out, narrow[:1]))
	}), 0)
}

func TestHistogramOfNamedTypes(t *testing.T) {
	type token uint16
	counts := make([]uint64, 3)
	ok(Histogram(counts, []token{2, 0, 2}))
	equal(t, counts, []uint64{1, 0, 2})
}
