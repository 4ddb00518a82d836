package prefixcode

/*
#include <prefixcode.h>

#cgo noescape code_read_symbol
#cgo nocallback code_read_symbol
#cgo noescape code_read_bits
#cgo nocallback code_read_bits
#cgo noescape code_write_symbol
#cgo nocallback code_write_symbol
#cgo noescape code_write_bits
#cgo nocallback code_write_bits
#cgo noescape code_write_padding
#cgo nocallback code_write_padding
*/
import "C"

import "slices"

// A BitReader reads a symbol at a time, with raw bits between. A call that fails does not move it.
// Each call crosses into C, so whole streams and frames are much faster.
type BitReader struct {
	data   []byte
	cursor C.code_cursor_t
}

// NewBitReader returns a BitReader that starts position bits into data.
func NewBitReader(data []byte, order BitOrder, position uint64) *BitReader {
	return &BitReader{data, C.code_cursor_t{position: C.uint64_t(position), bit_order: C.uint32_t(order)}}
}

// ReadSymbol reads one symbol.
func (r *BitReader) ReadSymbol(code *Code) (symbol uint32, err error) {
	err = code.handle().call(func(code *C.code_t) status {
		return C.code_read_symbol(&r.cursor, u8(r.data), size(r.data), code, (*C.uint32_t)(&symbol))
	})
	return symbol, err
}

// ReadBits reads a number of 0 to 64 bits. Its first bit is its highest under [MSBFirst], and its
// lowest under [LSBFirst].
func (r *BitReader) ReadBits(count uint8) (value uint64, err error) {
	err = check(func() status {
		return C.code_read_bits(&r.cursor, u8(r.data), size(r.data), C.uint32_t(count), (*C.uint64_t)(&value))
	})
	return value, err
}

// Align skips to the start of the next byte, unless it is at the start of one.
func (r *BitReader) Align() { r.cursor.position = (r.cursor.position + 7) &^ 7 }

// Position returns how many bits lie before the reader.
func (r *BitReader) Position() uint64 { return uint64(r.cursor.position) }

// A BitWriter writes what a [BitReader] reads, to a slice that grows.
type BitWriter struct {
	data   []byte
	cursor C.code_cursor_t
}

// NewBitWriter returns a BitWriter that appends to dst.
func NewBitWriter(dst []byte, order BitOrder) *BitWriter {
	return &BitWriter{dst, C.code_cursor_t{position: 8 * C.uint64_t(len(dst)), bit_order: C.uint32_t(order)}}
}

// room returns the whole buffer, with at least more bytes after those written.
func (w *BitWriter) room(more int) []byte {
	w.data = slices.Grow(w.Bytes(), more)
	return w.data[:cap(w.data)]
}

// WriteSymbol writes one symbol.
func (w *BitWriter) WriteSymbol(code *Code, symbol uint32) error {
	out := w.room(8)
	return code.handle().call(func(code *C.code_t) status {
		return C.code_write_symbol(&w.cursor, u8(out), size(out), code, C.uint32_t(symbol))
	})
}

// WriteBits writes value in 0 to 64 bits.
func (w *BitWriter) WriteBits(value uint64, count uint8) error {
	out := w.room(8)
	return check(func() status {
		return C.code_write_bits(&w.cursor, u8(out), size(out), C.uint64_t(value), C.uint32_t(count))
	})
}

// Pad fills the byte that the writer is in.
func (w *BitWriter) Pad(padding Padding) error {
	out := w.Bytes()
	return check(func() status { return C.code_write_padding(&w.cursor, u8(out), size(out), C.uint32_t(padding)) })
}

// Position returns how many bits lie before the writer.
func (w *BitWriter) Position() uint64 { return uint64(w.cursor.position) }

// Bytes returns dst with all that was written. It is valid until the next write.
func (w *BitWriter) Bytes() []byte { return w.data[:(w.cursor.position+7)/8] }
