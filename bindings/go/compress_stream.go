//go:build cgo

// An io.Writer and an io.Reader for a stream of compressed arrays.

package prefixcode

import (
	"bufio"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"slices"
)

// A compressed stream is a magic number, compressed arrays one after another, an empty array, and a
// checksum of all the arrays. docs/formats.md specifies it.
const (
	arrayStreamMagic = "\xC5PFA"
	// No array of a stream has more values, which bounds the memory of both ends.
	arrayStreamValues = 1 << 20
	// The fewest and the most bytes that the header of an array takes.
	leastArrayHeader, mostArrayHeader = 7, 23
)

// The stream's checksum is CRC-32C. Each array ends in gzip's CRC-32, and data that is followed by
// its own CRC adds nothing of its content to a second CRC with the same polynomial.
var arrayStreamTable = crc32.MakeTable(crc32.Castagnoli)

// alignedBytes returns memory with its length changed to size, at an address that suits every type.
func alignedBytes(memory []byte, size int) []byte {
	if size <= cap(memory) {
		return memory[:size]
	}
	grown := memoryOf(make([]uint64, (max(size, 2*cap(memory))+7)/8))
	copy(grown, memory)
	return grown[:size]
}

// swapIfBigEndian converts values of type t between little-endian and this platform's order.
func swapIfBigEndian(memory []byte, t ElementType) {
	if binary.NativeEndian.Uint16([]byte{1, 0}) != 1 {
		for value := range slices.Chunk(memory, t.Size()) {
			slices.Reverse(value)
		}
	}
}

// A CompressWriter compresses the bytes that are written to it, as little-endian integers of one
// type. It is used as a [compress/gzip.Writer] is, and buffers up to 2^20 values. Writes may split
// a value, and the bytes need not end on a whole one. It is not safe for concurrent use.
type CompressWriter struct {
	sink     io.Writer
	element  ElementType
	values   []byte // written, and not yet compressed
	owed     int    // the bytes still to come of a value that a Flush cut in two
	packed   []byte // compressed, and not yet passed on
	checksum uint32
	closed   bool
	err      error // the first failure, which every later call returns
}

// NewCompressWriter returns a writer whose stream is whole only after Close. With an unknown type,
// every call on it returns [ErrArgument].
func NewCompressWriter(w io.Writer, element ElementType) *CompressWriter {
	writer := &CompressWriter{element: element}
	writer.Reset(w)
	return writer
}

// Reset drops what is buffered and starts a new stream to sink, with the same type and memory.
func (w *CompressWriter) Reset(sink io.Writer) {
	*w = CompressWriter{sink: sink, element: w.element, values: w.values[:0], packed: append(w.packed[:0], arrayStreamMagic...)}
	if w.element.bound(0) == 0 {
		w.err = &failure{ErrArgument, w.element.String() + " is no type of value"}
	}
}

// Write implements [io.Writer]. The bytes may stay buffered until Flush or Close.
func (w *CompressWriter) Write(p []byte) (n int, err error) {
	if w.closed && w.err == nil {
		return 0, ErrClosed
	}
	for n < len(p) && w.err == nil {
		full := arrayStreamValues * w.element.Size()
		if w.owed > 0 {
			full = w.owed
		}
		held := len(w.values)
		w.values = alignedBytes(w.values, min(full, held+len(p)-n))
		n += copy(w.values[held:], p[n:])
		if len(w.values) == full {
			w.Flush()
		}
	}
	return n, w.err
}

// Flush writes all that is buffered, so that a reader can return every byte so far.
func (w *CompressWriter) Flush() error {
	if w.err == nil {
		w.packValues()
		w.send()
	}
	return w.err
}

// Close ends the stream, and leaves the underlying writer open. A second Close does nothing.
func (w *CompressWriter) Close() error {
	if !w.closed && w.err == nil {
		w.packValues()
		w.pack(nil, w.element)
		w.packed = binary.LittleEndian.AppendUint32(w.packed, w.checksum)
		w.send()
	}
	w.closed = true
	return w.err
}

// packValues compresses the buffered bytes. Those of an incomplete value become an array of bytes.
func (w *CompressWriter) packValues() {
	width := w.element.Size()
	loose := len(w.values) % width
	if whole := w.values[:len(w.values)-loose]; len(whole) > 0 {
		swapIfBigEndian(whole, w.element)
		w.pack(whole, w.element)
	}
	if loose > 0 {
		w.pack(w.values[len(w.values)-loose:], Uint8)
	}
	w.values, w.owed = w.values[:0], (w.owed+width-loose)%width
}

func (w *CompressWriter) pack(memory []byte, t ElementType) {
	if w.err == nil {
		start := len(w.packed)
		w.packed, w.err = appendArray(slices.Grow(w.packed, t.bound(len(memory)/t.Size())), memory, t)
		w.checksum = crc32.Update(w.checksum, arrayStreamTable, w.packed[start:])
	}
}

func (w *CompressWriter) send() {
	if w.err == nil && len(w.packed) > 0 {
		var written int
		if written, w.err = w.sink.Write(w.packed); w.err == nil && written < len(w.packed) {
			w.err = io.ErrShortWrite
		}
	}
	w.packed = w.packed[:0]
}

// A DecompressReader gives back the bytes that were written to a [CompressWriter]. It is used as a
// [compress/gzip.Reader] is, and holds up to 2^20 values. It returns no byte before the checksum of
// its array has agreed. It is not safe for concurrent use.
type DecompressReader struct {
	source   io.Reader
	buffered *bufio.Reader // kept for the next Reset
	packed   []byte
	values   []byte
	unread   []byte // the end of values
	checksum uint32
	single   bool
	err      error // the first failure or io.EOF, which every later Read returns
}

// NewDecompressReader reads the start of a stream from r. It returns [io.EOF] if r is empty. If r
// is not an [io.ByteReader], the reader may take more from it than the stream.
func NewDecompressReader(r io.Reader) (*DecompressReader, error) {
	reader := new(DecompressReader)
	if err := reader.Reset(r); err != nil {
		return nil, err
	}
	return reader, nil
}

// Reset makes the reader as [NewDecompressReader] would for source, and keeps its memory.
func (r *DecompressReader) Reset(source io.Reader) error {
	*r = DecompressReader{source: source, buffered: r.buffered, packed: r.packed, values: r.values}
	if _, direct := source.(io.ByteReader); !direct {
		if r.buffered == nil {
			r.buffered = bufio.NewReader(nil)
		}
		r.buffered.Reset(source)
		r.source = r.buffered
	}
	r.err = r.readMagic()
	return r.err
}

// Multistream says whether streams that follow one another are read as one, which is the default.
// If not, Read returns [io.EOF] after one stream, and an [io.ByteReader] is left just past it.
func (r *DecompressReader) Multistream(ok bool) { r.single = !ok }

// Read implements [io.Reader]. A stream that is cut short gives [io.ErrUnexpectedEOF] itself, and a
// damaged one [ErrCorrupt].
func (r *DecompressReader) Read(p []byte) (int, error) {
	for len(r.unread) == 0 && r.err == nil && len(p) > 0 {
		r.err = r.readArray()
	}
	n := copy(p, r.unread)
	if r.unread = r.unread[n:]; n > 0 {
		return n, nil
	}
	return 0, r.err
}

// Close leaves the underlying reader open. It returns the error that Read met, if that was not
// [io.EOF].
func (r *DecompressReader) Close() error {
	if r.err == io.EOF {
		return nil
	}
	return r.err
}

func (r *DecompressReader) readMagic() error {
	var magic [len(arrayStreamMagic)]byte
	n, err := io.ReadFull(r.source, magic[:])
	if string(magic[:n]) != arrayStreamMagic[:n] {
		return &failure{ErrCorrupt, "this is not a compressed stream: it lacks the magic bytes"}
	}
	r.checksum = 0
	return err
}

// readUpTo reads until packed holds size bytes.
func (r *DecompressReader) readUpTo(size int) error {
	held := len(r.packed)
	r.packed = slices.Grow(r.packed, size-held)[:size]
	if _, err := io.ReadFull(r.source, r.packed[held:]); err != io.EOF {
		return err
	}
	return io.ErrUnexpectedEOF
}

// readPacked sets packed to the next array. The header is read a byte at a time until it is whole,
// so that the reader never waits for bytes that a flushed stream does not have yet.
func (r *DecompressReader) readPacked() error {
	r.packed = r.packed[:0]
	for header := leastArrayHeader; ; header++ {
		if err := r.readUpTo(header); err != nil {
			return err
		}
		size, err := CompressedSize(r.packed)
		switch {
		case errors.Is(err, ErrTruncated) && header < mostArrayHeader:
		case err != nil:
			return err
		case size > uint64(Uint64.bound(arrayStreamValues)):
			return errArrayTooLong
		default:
			return r.readUpTo(int(size))
		}
	}
}

var errArrayTooLong = &failure{ErrCorrupt, "an array of the compressed stream has more than 2^20 values"}

// readArray sets unread to the bytes of the next array, or passes the end of a stream.
func (r *DecompressReader) readArray() error {
	if r.source == nil {
		return &failure{ErrArgument, "the reader has no source: call Reset first"}
	}
	if err := r.readPacked(); err != nil {
		return err
	}
	r.checksum = crc32.Update(r.checksum, arrayStreamTable, r.packed)
	t, count, err := CompressedInfo(r.packed)
	switch {
	case err != nil:
		return err
	case count > arrayStreamValues:
		return errArrayTooLong
	case count == 0:
		return r.readEnd()
	}
	r.values = alignedBytes(r.values[:0], int(count)*t.Size())
	if err := decompressArray(r.values, r.packed, t); err != nil {
		return err
	}
	swapIfBigEndian(r.values, t)
	r.unread = r.values
	return nil
}

func (r *DecompressReader) readEnd() error {
	r.packed = r.packed[:0]
	if err := r.readUpTo(crc32.Size); err != nil {
		return err
	}
	if binary.LittleEndian.Uint32(r.packed) != r.checksum {
		return &failure{ErrCorrupt, "the compressed stream fails its checksum: an array may be missing or out of order"}
	}
	if r.single {
		return io.EOF
	}
	return r.readMagic()
}
