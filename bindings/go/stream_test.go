package prefixcode

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"slices"
	"testing"
	"testing/iotest"
)

func readAll(r *Reader, piece int) (all []uint32, err error) {
	symbols := make([]uint32, piece)
	for err == nil {
		var n int
		n, err = r.Read(symbols)
		all = append(all, symbols[:n]...)
	}
	return all, err
}

func TestStreamsEqualOneCall(t *testing.T) {
	symbols, code := sample(150_000, 5000, MatrixCompact)
	want, bits, _ := code.AppendEncode(nil, symbols)
	equal(t, len(want) > 2*streamBuffer, true)
	for _, piece := range []int{7, len(symbols)} {
		var sink bytes.Buffer
		w := must(NewWriter(&sink, code, PadZeros))
		for chunk := range slices.Chunk(symbols, piece) {
			equal(t, must(w.Write(chunk)), len(chunk))
		}
		ok(w.Flush())
		equal(t, sink.Len(), int(bits/8))
		ok(errors.Join(w.Close(), w.Close()))
		equal(t, w.Bits(), bits)
		equal(t, sink.Bytes(), want)
		fails(t, second(w.Write(symbols)), ErrClosed)
		fails(t, w.Flush(), ErrClosed)

		got, err := readAll(must(NewReader(iotest.DataErrReader(&sink), code, uint64(len(symbols)))), piece)
		equal(t, err, io.EOF)
		equal(t, got, symbols)
	}
}

func TestReaderStopsAtTheEndOfItsStream(t *testing.T) {
	code := tiny()
	source := bufio.NewReader(iotest.OneByteReader(bytes.NewReader([]byte("\x00\x58rest"))))
	r := must(NewReaderUntil(source, code, 2))
	code.Close()
	got, err := readAll(r, 3)
	equal(t, err, io.EOF)
	equal(t, got, []uint32{0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 2})
	equal(t, string(must(io.ReadAll(source))), "rest")
	ok(r.Close())
	fails(t, second(readAll(r, 1)), ErrClosed)
}

func TestStreamErrors(t *testing.T) {
	code, broken := tiny(), errors.New("broken")
	fails(t, second(readAll(must(NewReader(bytes.NewReader([]byte{0}), code, 9)), 4)), ErrTruncated)
	fails(t, second(readAll(must(NewReader(iotest.ErrReader(broken), code, 9)), 4)), broken)
	fails(t, second(NewWriter(io.Discard, code, 2)), ErrArgument)

	in, out := io.Pipe()
	in.CloseWithError(broken)
	w := must(NewWriter(out, code, PadOnes))
	fails(t, second(w.Write([]uint32{5})), ErrSymbol)
	fails(t, second(w.Write(make([]uint32, 9*streamBuffer))), broken)
	fails(t, w.Close(), broken)
}

func TestReaderUnderAwkwardSources(t *testing.T) {
	symbols, code := sample(3000, 500, AlphabeticCompact)
	stream, _, _ := code.AppendEncode(nil, symbols)
	open := func(source io.Reader) *Reader { return must(NewReader(source, code, uint64(len(symbols)))) }
	for _, wrap := range []func(io.Reader) io.Reader{iotest.OneByteReader, iotest.HalfReader, iotest.DataErrReader} {
		r := open(wrap(bytes.NewReader(stream)))
		got, err := readAll(r, 100)
		equal(t, got, symbols)
		equal(t, []error{err, second(r.Read(got))}, []error{io.EOF, io.EOF})

		got, err = readAll(open(wrap(bytes.NewReader(stream[:len(stream)/2]))), 100)
		fails(t, err, io.ErrUnexpectedEOF)
		equal(t, len(got) > len(symbols)/3, true)
		equal(t, got, symbols[:len(got)])
	}

	// An error that passes loses nothing.
	r := open(iotest.TimeoutReader(io.MultiReader(bytes.NewReader(stream[:99]), bytes.NewReader(stream[99:]))))
	before, err := readAll(r, 100)
	equal(t, err, iotest.ErrTimeout)
	after, err := readAll(r, 100)
	equal(t, err, io.EOF)
	equal(t, append(before, after...), symbols)

	// A complete stream never waits for its source.
	equal(t, second(readAll(open(io.MultiReader(bytes.NewReader(stream), iotest.ErrReader(io.ErrClosedPipe))), 7)), io.EOF)
}

func TestReaderGivesTheSymbolsBeforeAFault(t *testing.T) {
	code := must(FromLengths([]uint8{1, 2}, CanonicalTable, nil))
	r := must(NewReader(bytes.NewReader([]byte{0b0_10_11_000, 0}), code, 9))
	got, err := readAll(r, 9)
	equal(t, got, []uint32{0, 1})
	fails(t, err, ErrCorrupt)
	fails(t, second(readAll(r, 9)), ErrCorrupt)
}

type lazyWriter struct{}

func (lazyWriter) Write(data []byte) (int, error) { return len(data) - 1, nil }

func TestAShortWriteIsAnError(t *testing.T) {
	w := must(NewWriter(lazyWriter{}, tiny(), PadZeros))
	must(w.Write([]uint32{1}))
	fails(t, w.Close(), io.ErrShortWrite)
}

func TestWriterGoesOnAfterABadSymbol(t *testing.T) {
	var sink bytes.Buffer
	code, symbols := tiny(), append(make([]uint32, 9*streamBuffer), 7)
	w := must(NewWriter(&sink, code, PadZeros))
	done, err := w.Write(symbols)
	fails(t, err, ErrSymbol)
	symbols[len(symbols)-1] = 2
	must(w.Write(symbols[done:]))
	ok(w.Close())
	want, _, _ := code.AppendEncode(nil, symbols)
	equal(t, sink.Bytes(), want)
}

func TestReadFrame(t *testing.T) {
	symbols, code := sample(200_000, 5000, CanonicalTable)
	long, short := must(code.AppendFrame(nil, symbols)), must(code.AppendFrame(nil, nil))
	bytesInFrame, count, err := FrameInfo(long[:FrameHeaderSize])
	ok(err)
	equal(t, []int{bytesInFrame, count}, []int{len(long), len(symbols)})

	source := bytes.NewReader(slices.Concat(long, short))
	equal(t, must(AppendReadFrame(nil, source)), long)
	equal(t, must(AppendReadFrame([]byte{9}, source))[1:], short)
	equal(t, second(AppendReadFrame(nil, source)), io.EOF)
	for _, cut := range []int{1, FrameHeaderSize, len(long) - 1} {
		fails(t, second(AppendReadFrame(nil, bytes.NewReader(long[:cut]))), ErrTruncated)
	}
	fails(t, second(AppendReadFrame(nil, bytes.NewReader(make([]byte, 99)))), ErrCorrupt)
}

func TestBitWriterClearsItsLastByte(t *testing.T) {
	w := NewBitWriter(bytes.Repeat([]byte{0xff}, 20)[:0], MSBFirst)
	ok(w.WriteBits(5, 3))
	equal(t, w.Bytes(), []byte{0b101_00000})
}

func TestBitReaderAndWriter(t *testing.T) {
	code, w := tiny(), NewBitWriter([]byte{7}, MSBFirst)
	ok(errors.Join(w.WriteSymbol(code, 1), w.WriteBits(1, 3), w.Pad(PadOnes), w.WriteBits(1<<63, 64)))
	equal(t, w.Bytes(), []byte{7, 0b10_001_111, 0x80, 0, 0, 0, 0, 0, 0, 0})
	equal(t, w.Position(), 80)

	r := NewBitReader(w.Bytes(), MSBFirst, 8)
	equal(t, must(r.ReadSymbol(code)), 1)
	equal(t, must(r.ReadBits(3)), 1)
	r.Align()
	equal(t, must(r.ReadBits(64)), 1<<63)
	fails(t, second(r.ReadSymbol(code)), ErrTruncated)
	equal(t, r.Position(), 80)
}
