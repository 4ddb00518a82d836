// Reading and writing a symbol at a time. A call into C costs more than a symbol does, so this file
// codes in Go, with the tables of flat.go.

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

import (
	"encoding/binary"
	"fmt"
	"math/bits"
	"slices"
)

// A BitReader reads a symbol at a time, with raw bits between. A call that fails does not move it.
// Reading is done in Go. It calls C only to name a fault, or for a [Code] of over 65,536 symbols.
type BitReader struct {
	data   []byte
	cursor C.code_cursor_t
}

// NewBitReader returns a BitReader that starts position bits into data.
func NewBitReader(data []byte, order BitOrder, position uint64) *BitReader {
	return &BitReader{data, C.code_cursor_t{position: C.uint64_t(position), bit_order: C.uint32_t(order)}}
}

// has reports whether count more bits can be read.
func (r *BitReader) has(count uint64) bool {
	end := 8 * uint64(len(r.data))
	return r.Position() <= end && count <= end-r.Position()
}

// window returns the next 64 bits, with zeros past the end. The first of them is the highest under
// [MSBFirst], and the lowest under [LSBFirst].
func (r *BitReader) window() uint64 {
	rest, skip := r.data[min(r.Position()/8, uint64(len(r.data))):], r.Position()%8
	if len(rest) < 9 {
		var padded [9]byte
		copy(padded[:], rest)
		rest = padded[:]
	}
	if BitOrder(r.cursor.bit_order) == MSBFirst {
		return binary.BigEndian.Uint64(rest)<<skip | uint64(rest[8])<<skip>>8
	}
	return binary.LittleEndian.Uint64(rest)>>skip | uint64(rest[8])<<56<<(8-skip)
}

// ReadSymbol reads one symbol. The first call with a code makes a [Table], which the code keeps.
func (r *BitReader) ReadSymbol(code *Code) (uint32, error) {
	// The common case makes no call. It needs a table that is already made, a codeword in that
	// table's root, and eight more bytes of input. Those hold at least 57 unread bits, which is
	// more than any codeword in a root has, so the codeword cannot pass the end.
	order, position := BitOrder(r.cursor.bit_order), r.Position()
	words := code.readyWords(DecodingTable, order)
	if start := position / 8; len(words) > 2 && start+8 <= uint64(len(r.data)) {
		window := binary.LittleEndian.Uint64(r.data[start : start+8 : start+8])
		index := window >> (position % 8) & words[1]
		if order == MSBFirst {
			index = bits.ReverseBytes64(window) << (position % 8) >> (words[1] % 64)
		}
		if found := entry(words[2+index]); found&(entryLink|entryNoCodeword) == 0 {
			r.cursor.position = C.uint64_t(position + found.length())
			return found.value(), nil
		}
	}
	return r.readAnySymbol(code)
}

// readAnySymbol is the slow path of ReadSymbol: the first call, a long codeword, the last bytes, or
// a fault.
func (r *BitReader) readAnySymbol(code *Code) (uint32, error) {
	order := BitOrder(r.cursor.bit_order)
	if table := code.cachedTable(DecodingTable, order); table != nil {
		if found := table.lookUp(order, r.window()); found&entryNoCodeword == 0 && r.has(found.length()) {
			r.cursor.position += C.uint64_t(found.length())
			return found.value(), nil
		}
	}
	return r.readSymbolInC(code)
}

func (r *BitReader) readSymbolInC(code *Code) (symbol uint32, err error) {
	err = code.handle().call(func(code *C.code_t) status {
		return C.code_read_symbol(&r.cursor, u8(r.data), size(r.data), code, (*C.uint32_t)(&symbol))
	})
	return symbol, err
}

var errWrongTable = &failure{ErrArgument, "the table is empty, or of the other kind or bit order"}

// ReadValue reads one codeword and its extra bits through a [DecodingTable], and returns the
// symbol's value plus their number. With nothing attached to the symbols, that is the symbol.
func (r *BitReader) ReadValue(table *Table) (uint32, error) {
	order := BitOrder(r.cursor.bit_order)
	if !table.is(DecodingTable, order) {
		return 0, errWrongTable
	}
	window := r.window()
	found := table.lookUp(order, window)
	length, extraBits := found.length(), found.extraBits()
	if !r.has(length + extraBits) {
		return 0, &failure{ErrTruncated, fmt.Sprintf("the input ends before the symbol at bit %d does", r.Position())}
	}
	if found&entryNoCodeword != 0 {
		return 0, &failure{ErrCorrupt, fmt.Sprintf("the bits at position %d match no codeword", r.Position())}
	}
	r.cursor.position += C.uint64_t(length)
	if length+extraBits > 64 {
		// The extra bits end past the window, so a new one starts after the codeword.
		window, length = r.window(), 0
	}
	r.cursor.position += C.uint64_t(extraBits)
	return found.value() + uint32(bitField(order, window, length, extraBits)), nil
}

// ReadBits reads a number of 0 to 64 bits. Its first bit is its highest under [MSBFirst], and its
// lowest under [LSBFirst].
func (r *BitReader) ReadBits(count uint8) (uint64, error) {
	order := BitOrder(r.cursor.bit_order)
	if count > 64 || order > LSBFirst || !r.has(uint64(count)) {
		return r.readBitsInC(count)
	}
	value := bitField(order, r.window(), 0, uint64(count))
	r.cursor.position += C.uint64_t(count)
	return value, nil
}

func (r *BitReader) readBitsInC(count uint8) (value uint64, err error) {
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

// put writes a value that fits in count bits, 0 to 64.
func (w *BitWriter) put(value, count uint64) {
	start, used := w.Position()/8, w.Position()%8
	if count > 56 || uint64(cap(w.data)) < start+8 {
		w.putInHalves(value, count)
		return
	}
	// The current byte keeps the bits that are already in it. The value follows them, and then
	// zeros.
	out := w.data[start : start+8 : start+8]
	if BitOrder(w.cursor.bit_order) == MSBFirst {
		kept := uint64(out[0]) & (0xFF00 >> used)
		binary.BigEndian.PutUint64(out, kept<<56|value<<((64-used-count)%64))
	} else {
		binary.LittleEndian.PutUint64(out, uint64(out[0])&(1<<used-1)|value<<used)
	}
	w.cursor.position += C.uint64_t(count)
}

// putInHalves is put for a value that one word may not hold, or a buffer that must grow first.
func (w *BitWriter) putInHalves(value, count uint64) {
	w.room(16)
	order, first := BitOrder(w.cursor.bit_order), count/2
	if order == MSBFirst {
		value <<= 64 - count
	}
	w.put(bitField(order, value, 0, first), first)
	w.put(bitField(order, value, first, count-first), count-first)
}

// WriteSymbol writes one symbol. The first call with a code makes a [Table], which the code keeps.
func (w *BitWriter) WriteSymbol(code *Code, symbol uint32) error {
	words := code.readyWords(EncodingTable, BitOrder(w.cursor.bit_order))
	if at := 3 + 2*uint64(symbol); at < uint64(len(words)) && entry(words[at])&entryNoCodeword == 0 {
		w.put(words[at-1], entry(words[at]).length())
		return nil
	}
	return w.writeAnySymbol(code, symbol)
}

// writeAnySymbol is the slow path of WriteSymbol: the first call, a large code, or a fault.
func (w *BitWriter) writeAnySymbol(code *Code, symbol uint32) error {
	if table := code.cachedTable(EncodingTable, BitOrder(w.cursor.bit_order)); table != nil {
		if codeword, found := table.codeword(symbol); found&entryNoCodeword == 0 {
			w.put(codeword, found.length())
			return nil
		}
	}
	out := w.room(8)
	return code.handle().call(func(code *C.code_t) status {
		return C.code_write_symbol(&w.cursor, u8(out), size(out), code, C.uint32_t(symbol))
	})
}

// WriteValue writes the codeword of symbol through an [EncodingTable], and the extra bits that make
// it stand for value. With nothing attached to the symbols, value is the symbol itself.
func (w *BitWriter) WriteValue(table *Table, symbol, value uint32) error {
	if !table.is(EncodingTable, BitOrder(w.cursor.bit_order)) {
		return errWrongTable
	}
	codeword, found := table.codeword(symbol)
	if found&entryNoCodeword != 0 {
		return &failure{ErrSymbol, fmt.Sprintf("symbol %d has no codeword", symbol)}
	}
	extra := uint64(value - found.value())
	if extra>>found.extraBits() != 0 {
		return &failure{ErrArgument, fmt.Sprintf("symbol %d cannot stand for the value %d", symbol, value)}
	}
	w.put(codeword, found.length())
	if found.extraBits() > 0 {
		w.put(extra, found.extraBits())
	}
	return nil
}

// WriteBits writes value in 0 to 64 bits.
func (w *BitWriter) WriteBits(value uint64, count uint8) error {
	if count <= 64 && value>>count == 0 && BitOrder(w.cursor.bit_order) <= LSBFirst {
		w.put(value, uint64(count))
		return nil
	}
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
