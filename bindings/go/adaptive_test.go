package prefixcode

import (
	"bufio"
	"bytes"
	"errors"
	"io"
	"testing"
	"testing/iotest"
)

func adaptiveStream(symbols []uint32, options *Options) []byte {
	var stream bytes.Buffer
	writer := must(NewAdaptiveWriter(&stream, options))
	must(writer.Write(symbols))
	ok(writer.Close())
	ok(writer.Close())
	return stream.Bytes()
}

// readAdaptive returns the symbols that source gives, and the error that ends them.
func readAdaptive(source io.Reader, options *Options) (symbols []uint32, err error) {
	reader := must(NewAdaptiveReader(source, options))
	defer reader.Close()
	for piece, count := make([]uint32, 777), 0; err == nil; {
		count, err = reader.Read(piece)
		symbols = append(symbols, piece[:count]...)
	}
	return symbols, err
}

func TestAdaptiveRoundTrip(t *testing.T) {
	symbols, _ := sample(200_000, 50_000, CanonicalTable)
	stream := adaptiveStream(symbols, nil)
	equal(t, len(stream) > 2*streamBuffer, true)
	source := bufio.NewReader(bytes.NewReader(append(stream, "after"...)))
	decoded, err := readAdaptive(source, nil)
	equal(t, decoded, symbols)
	equal(t, err, io.EOF)
	equal(t, string(must(io.ReadAll(source))), "after")

	decoded, _ = readAdaptive(iotest.OneByteReader(bytes.NewReader(adaptiveStream(symbols[:999], nil))), nil)
	equal(t, decoded, symbols[:999])
}

func TestAdaptiveFlushDeliversEachMessage(t *testing.T) {
	var wire bytes.Buffer
	options := &Options{AdaptiveMemory: 110_000}
	writer, reader := must(NewAdaptiveWriter(&wire, options)), must(NewAdaptiveReader(&wire, options))
	for _, message := range [][]uint32{{7, 1 << 31}, {7}, {8, 8, 8}} {
		equal(t, must(writer.Write(message)), len(message))
		ok(writer.Flush())
		got := make([]uint32, 9)
		equal(t, got[:must(reader.Read(got))], message)
	}
	equal(t, reader.Memory() > 50_000 && reader.Memory() <= 110_000, true)
}

func TestAdaptiveFailures(t *testing.T) {
	stream := adaptiveStream([]uint32{1, 2, 3}, nil)
	cut := stream[:len(stream)-1]
	fails(t, second(readAdaptive(bytes.NewReader(cut), nil)), ErrTruncated)
	fails(t, second(readAdaptive(bytes.NewReader(stream), &Options{AdaptiveMemory: 110_000})), ErrLimit)
	stream[len(stream)-1] ^= 1
	fails(t, second(readAdaptive(bytes.NewReader(stream), nil)), ErrCorrupt)
	fails(t, second(NewAdaptiveWriter(io.Discard, &Options{AdaptiveMemory: 1})), ErrArgument)

	broken := errors.New("the sink is broken")
	source, sink := io.Pipe()
	source.CloseWithError(broken)
	writer := must(NewAdaptiveWriter(sink, nil))
	fails(t, writer.Flush(), broken)
	fails(t, second(writer.Write([]uint32{1})), broken)
	fails(t, writer.Close(), broken)
	fails(t, writer.Close(), broken)
	fails(t, second(writer.Write(nil)), ErrClosed)
	fails(t, new(AdaptiveWriter).Flush(), ErrClosed)
	fails(t, second(new(AdaptiveReader).Read(nil)), ErrClosed)
}
