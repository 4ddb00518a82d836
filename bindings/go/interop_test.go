package prefixcode

import (
	"bytes"
	"compress/flate"
	"encoding/hex"
	"encoding/json"
	"errors"
	"image"
	"image/jpeg"
	"io"
	"testing"
)

func sameCodewords(t *testing.T, got, want *Code) {
	t.Helper()
	gotSymbols, gotCodewords, err := got.Codewords()
	ok(err)
	wantSymbols, wantCodewords, _ := want.Codewords()
	equal(t, gotSymbols, wantSymbols)
	equal(t, gotCodewords, wantCodewords)
}

func TestFlateReadsOurBlock(t *testing.T) {
	text, weights := []byte("abracadabra"), make([]uint64, 256)
	ok(Histogram(weights, text))
	codes, w := must(BuildDeflate(weights, nil)), NewBitWriter(nil, LSBFirst)
	ok(errors.Join(w.WriteBits(0b101, 3), ExportDeflate(w, codes)))
	header := w.Position()
	for _, letter := range text {
		ok(w.WriteSymbol(codes.Literals, uint32(letter)))
	}
	ok(errors.Join(w.WriteSymbol(codes.Literals, 256), w.Pad(PadZeros)))
	equal(t, must(io.ReadAll(flate.NewReader(bytes.NewReader(w.Bytes())))), text)

	r := NewBitReader(w.Bytes(), LSBFirst, 3)
	sameCodewords(t, must(ImportDeflate(r)).Literals, codes.Literals)
	equal(t, r.Position(), header)
	fails(t, second(ImportDeflate(NewBitReader(w.Bytes(), MSBFirst, 3))), ErrArgument)
	equal(t, must(must(FixedDeflate()).Literals.Codeword(0)), Codeword{0b00110000, 8})
	ok(codes.Close())
	fails(t, ExportDeflate(w, codes), ErrClosed)
}

func TestJPEG(t *testing.T) {
	var picture bytes.Buffer
	ok(jpeg.Encode(&picture, image.NewRGBA(image.Rect(0, 0, 8, 8)), nil))
	tables := must(ImportJPEG(picture.Bytes()))
	equal(t, []uint8{tables[0].Slot, tables[3].Slot}, []uint8{JPEGDC, JPEGAC + 1})
	segment := must(ExportJPEG(tables))
	equal(t, bytes.Contains(picture.Bytes(), segment), true)
	equal(t, len(must(ImportJPEG(bytes.Repeat(segment, 3)))), 12)
	sameCodewords(t, must(FixedJPEG(JPEGAC+1)), tables[3].Code)
	fails(t, second(FixedJPEG(JPEGDC+2)), ErrArgument)
	equal(t, must(BuildJPEG([]uint64{1, 1})).Longest(), 2)
}

func TestZstdVorbisAndJSON(t *testing.T) {
	weights := []uint64{1, 9, 0, 4, 1}
	code := must(BuildZstd(weights))
	description := must(ExportZstd(code))
	imported, consumed, err := ImportZstd(append(description, 0))
	ok(err)
	equal(t, consumed, len(description))
	sameCodewords(t, imported, code)
	fails(t, second(ExportZstd(tiny())), ErrUnsupported)

	code = must(BuildVorbis(weights))
	equal(t, must(ExportVorbis(code)), []uint8{3, 1, 0, 2, 3})
	sameCodewords(t, must(ImportVorbis([]uint8{3, 1, 0, 2, 3})), code)

	text := must(ExportJSON(code))
	equal(t, json.Valid(text), true)
	sameCodewords(t, must(ImportJSON(text)), code)
}

// The example of RFC 7541, C.4.2.
func TestHPACK(t *testing.T) {
	encoded := must(AppendEncodeHPACK(nil, []byte("no-cache")))
	equal(t, hex.EncodeToString(encoded), "a8eb10649cbf")
	equal(t, string(must(AppendDecodeHPACK(make([]byte, 0, 1), encoded))), "no-cache")
	checkOverlaps(t, []byte("no-cache"), AppendEncodeHPACK)
	checkOverlaps(t, encoded, AppendDecodeHPACK)
	equal(t, must(FixedHPACK()).Used(), 257)
}
