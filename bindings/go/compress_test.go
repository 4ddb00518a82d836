package prefixcode

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"os"
	"slices"
	"testing"
	"testing/iotest"
)

func checkArray[T Element](t *testing.T, want ElementType, name string) {
	values := make([]T, 70_000)
	for i := range values {
		values[i] = T(i*i%7) - 2
	}
	packed := must(AppendCompress([]byte{9}, values))[1:]
	stored, count, err := CompressedInfo(packed)
	equal(t, []any{stored, stored.String(), count, err}, []any{want, name, uint64(len(values)), nil})
	equal(t, len(packed) < len(values)/2 && len(packed) < CompressBound[T](len(values)), true)
	equal(t, must(CompressedSize(packed[:23])), uint64(len(packed)))
	equal(t, must(AppendDecompress([]T{5}, packed)), append([]T{5}, values...))
	part := make([]T, 10)
	ok(DecompressRange(part, packed, 65_530))
	equal(t, part, values[65_530:65_540])
	fails(t, DecompressRange(part, packed, 69_991), ErrArgument)
}

func TestCompressEveryType(t *testing.T) {
	type height int16
	checkArray[uint8](t, Uint8, "uint8")
	checkArray[uint16](t, Uint16, "uint16")
	checkArray[uint32](t, Uint32, "uint32")
	checkArray[uint64](t, Uint64, "uint64")
	checkArray[int8](t, Int8, "int8")
	checkArray[height](t, Int16, "int16")
	checkArray[int32](t, Int32, "int32")
	checkArray[int64](t, Int64, "int64")
}

func TestCompressErrors(t *testing.T) {
	equal(t, len(must(AppendDecompress[int](nil, must(AppendCompress[int](nil, nil))))), 0)
	packed := must(AppendCompress(nil, []int32{1, -2, 3}))
	fails(t, second(AppendDecompress[uint32](nil, packed)), ErrArgument)
	fails(t, second(AppendDecompress[int32](nil, packed[:len(packed)-1])), io.ErrUnexpectedEOF)
	fails(t, DecompressRange(packed[:1], packed, 0), ErrArgument)
	packed[len(packed)-1] ^= 1
	fails(t, second(AppendDecompress[int32](nil, packed)), ErrCorrupt)

	text := []byte("abracadabra, abracadabra")
	checkOverlaps(t, text, AppendCompress[byte])
	checkOverlaps(t, must(AppendCompress(nil, text)), AppendDecompress[byte])
}

// smallErrors returns count little-endian int16 values near zero.
func smallErrors(count int) (data []byte) {
	for i := range count {
		data = binary.LittleEndian.AppendUint16(data, uint16(i*i%7-2))
	}
	return data
}

// compressPieces returns a stream with a Flush after each piece.
func compressPieces(element ElementType, pieces ...[]byte) []byte {
	var stream bytes.Buffer
	w := NewCompressWriter(&stream, element)
	for _, piece := range pieces {
		must(w.Write(piece))
		ok(w.Flush())
	}
	ok(w.Close())
	return stream.Bytes()
}

func decompressStream(stream []byte) ([]byte, error) {
	r, err := NewDecompressReader(iotest.DataErrReader(bytes.NewReader(stream)))
	if err != nil {
		return nil, err
	}
	return io.ReadAll(r)
}

func TestCompressStreamInBoundedMemory(t *testing.T) {
	data := append(smallErrors(3*arrayStreamValues+5), 7)
	var stream bytes.Buffer
	w := NewCompressWriter(&stream, Int16)
	for piece := range slices.Chunk(data, 100_001) {
		must(w.Write(piece))
	}
	ok(w.Close())
	equal(t, stream.Bytes(), compressPieces(Int16, data))
	equal(t, stream.Len() < len(data)/6, true)

	r := must(NewDecompressReader(&stream))
	equal(t, must(io.ReadAll(r)), data)
	equal(t, max(cap(w.values), cap(w.packed), cap(r.values), cap(r.packed)) <= 4*arrayStreamValues, true)

	long := must(AppendCompress([]byte(arrayStreamMagic), make([]byte, arrayStreamValues+1)))
	fails(t, second(decompressStream(long)), ErrCorrupt)
}

func TestCompressStreamFlushesEveryByte(t *testing.T) {
	var stream bytes.Buffer
	w, r := NewCompressWriter(&stream, Uint64), new(DecompressReader)
	ok(w.Flush())
	ok(r.Reset(&stream))
	for size := 1; size < 30; size++ {
		piece, got := smallErrors(size)[:size], make([]byte, size)
		must(w.Write(piece))
		ok(w.Flush())
		must(io.ReadFull(r, got))
		equal(t, got, piece)
	}

	// The values after a Flush within one are still taken at their own boundaries.
	data := smallErrors(100_000)
	equal(t, len(compressPieces(Int16, data[:3], data[3:])) < len(compressPieces(Int16, data))+100, true)
}

func TestCompressStreamRefusesDamage(t *testing.T) {
	first, last := []byte("abracadabra"), []byte("hocus pocus")
	stream := compressPieces(Uint8, first, last)
	equal(t, second(decompressStream(nil)), io.EOF)
	for size := 1; size < len(stream); size++ {
		equal(t, second(decompressStream(stream[:size])), io.ErrUnexpectedEOF)
	}
	for bit := range 8 * len(stream) {
		damaged := slices.Clone(stream)
		damaged[bit/8] ^= 1 << (bit % 8)
		if _, err := decompressStream(damaged); !errors.Is(err, ErrCorrupt) {
			fails(t, err, ErrUnsupported)
		}
	}
	swapped := compressPieces(Uint8, last, first)
	copy(swapped[len(swapped)-4:], stream[len(stream)-4:])
	fails(t, second(decompressStream(swapped)), ErrCorrupt)
}

func TestCompressStreamHabits(t *testing.T) {
	data := smallErrors(500)
	var one, two bytes.Buffer
	w := NewCompressWriter(&one, Int16)
	must(w.Write([]byte("dropped")))
	w.Reset(&two)
	must(w.Write(data))
	ok(errors.Join(w.Close(), w.Close(), w.Flush()))
	fails(t, second(w.Write(data)), ErrClosed)
	equal(t, one.Len(), 0)
	equal(t, two.Bytes(), compressPieces(Int16, data))
	fails(t, NewCompressWriter(&one, 3).Close(), ErrArgument)

	r := must(NewDecompressReader(bytes.NewReader(two.Bytes())))
	ok(iotest.TestReader(r, data))
	ok(r.Close())
	twice := slices.Concat(two.Bytes(), compressPieces(Int16), two.Bytes())
	equal(t, must(decompressStream(twice)), slices.Concat(data, data))
	source := bytes.NewReader(twice)
	ok(r.Reset(source))
	r.Multistream(false)
	equal(t, must(io.ReadAll(r)), data)
	equal(t, source.Len(), len(twice)-two.Len())

	closed, sink := io.Pipe()
	closed.Close()
	w.Reset(sink)
	must(w.Write(data))
	equal(t, []error{w.Close(), second(w.Write(data))}, []error{io.ErrClosedPipe, io.ErrClosedPipe})
}

// The file in testdata never changes: every later version must read it.
func TestCompressStreamGolden(t *testing.T) {
	equal(t, must(decompressStream(must(os.ReadFile("testdata/errors-v1.stream")))), smallErrors(500)[:999])
}

func ExampleAppendCompress() {
	packed, _ := AppendCompress(nil, []int16{0, 0, -1, 0, 2, 0, 0, 1})
	values, err := AppendDecompress[int16](nil, packed)
	fmt.Println(values, err)
	// Output: [0 0 -1 0 2 0 0 1] <nil>
}
