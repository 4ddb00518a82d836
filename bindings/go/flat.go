// Tables in Go's own memory. C fills them, and cursor.go codes with them.

package prefixcode

/*
#include <prefixcode_inline.h>

#cgo noescape code_table_from_lengths
#cgo nocallback code_table_from_lengths
#cgo noescape code_table_from_counts
#cgo nocallback code_table_from_counts
#cgo noescape code_table_from_code
#cgo nocallback code_table_from_code
#cgo noescape code_crc32
#cgo nocallback code_crc32
#cgo noescape code_deflate_read_tables
#cgo nocallback code_deflate_read_tables
#cgo noescape code_deflate_write_lengths
#cgo nocallback code_deflate_write_lengths
*/
import "C"

import (
	"runtime"
	"slices"
)

// A TableKind says what a [Table] is for.
type TableKind uint32

// The kinds of table.
const (
	EncodingTable TableKind = C.CODE_ENCODING_TABLE // for a [BitWriter]
	DecodingTable TableKind = C.CODE_DECODING_TABLE // for a [BitReader]
)

// A TableSpec gives a table's bit order, and what its symbols stand for.
type TableSpec struct {
	BitOrder BitOrder
	// Values holds the value that each symbol stands for. If it is nil, each stands for its own id.
	Values []uint32
	// ExtraBits holds how many raw bits, at most 32, follow the codeword of each symbol. Their
	// number is added to its value. If it is nil, there are none.
	ExtraBits []uint8
	// LoneTakesNoBits gives the only symbol of a code a codeword of no bits, as Brotli does.
	LoneTakesNoBits bool
}

// raw returns the spec for C, which may read its slices for as long as they stay pinned.
func (s TableSpec) raw(pins *runtime.Pinner) *C.code_table_spec_t {
	raw := &C.code_table_spec_t{layout: C.CODE_TABLE_LAYOUT, bit_order: C.uint32_t(s.BitOrder), count: ^C.size_t(0)}
	if s.LoneTakesNoBits {
		raw.lone_takes_no_bits = 1
	}
	if len(s.Values) > 0 {
		raw.values, raw.count = u32(s.Values), size(s.Values)
		pins.Pin(raw.values)
	}
	if len(s.ExtraBits) > 0 {
		raw.extra_bits, raw.count = u8(s.ExtraBits), min(raw.count, size(s.ExtraBits))
		pins.Pin(raw.extra_bits)
	}
	return raw
}

// A Table is a code in Go's own memory, with which a [BitReader] or a [BitWriter] works without
// calling C. It needs no Close. Its zero value is ready to fill, and filling it again, as for each
// block of a stream, uses the same memory. If filling fails, it is left empty.
type Table struct{ words []uint64 }

// refill replaces the table with what write gives.
func (t *Table) refill(spec TableSpec, write func(*C.code_table_spec_t, []uint64, *C.size_t) status) error {
	var pins runtime.Pinner
	defer pins.Unpin()
	raw := spec.raw(&pins)
	words, err := appendTo(t.words[:0], 0, func(out []uint64) (n C.size_t, s status) {
		s = write(raw, out, &n)
		return
	})
	t.words = words
	return err
}

// FillFromLengths makes t the table of the canonical code in which symbol i has lengths[i] bits, or
// no codeword for 0. The code may be incomplete, and over-full lengths are [ErrNoCode].
func (t *Table) FillFromLengths(kind TableKind, lengths []uint8, spec TableSpec) error {
	return t.refill(spec, func(spec *C.code_table_spec_t, out []uint64, n *C.size_t) status {
		return C.code_table_from_lengths(C.uint32_t(kind), u8(lengths), size(lengths), spec, u64(out), size(out), n)
	})
}

// FillFromCounts makes t the table of a canonical Huffman code for counts, with no codeword above
// maxLength bits. It writes the code's lengths to lengths, which must be as long as counts.
func (t *Table) FillFromCounts(kind TableKind, counts []uint64, maxLength uint32, lengths []uint8, spec TableSpec) error {
	t.words = t.words[:0]
	if len(counts) != len(lengths) {
		return errLengths
	}
	if overlap(lengths, spec.ExtraBits) {
		return &failure{ErrArgument, "the lengths to write overlap the spec's extra bits"}
	}
	return t.refill(spec, func(spec *C.code_table_spec_t, out []uint64, n *C.size_t) status {
		return C.code_table_from_counts(C.uint32_t(kind), u64(counts), size(counts), C.uint32_t(maxLength), u8(lengths), spec, u64(out), size(out), n)
	})
}

// FillFromCode makes t a table with the very codewords of code. An encoding table takes 16 bytes
// for every id below [Code.Alphabet], used or not, and is [ErrLimit] for more than 2^28 ids.
func (t *Table) FillFromCode(kind TableKind, code *Code, spec TableSpec) error {
	t.words = t.words[:0]
	if !code.handle().enter() {
		return ErrClosed
	}
	defer code.h.leave()
	if kind == EncodingTable && code.Alphabet() > 1<<28 {
		return &failure{ErrLimit, "the code's ids are too large for an encoding table"}
	}
	return t.refill(spec, func(spec *C.code_table_spec_t, out []uint64, n *C.size_t) status {
		return C.code_table_from_code(C.uint32_t(kind), code.h.pointer, spec, u64(out), size(out), n)
	})
}

// ReadDeflateTables reads the header of a dynamic block, as [ImportDeflate] does, straight into two
// decoding tables. Both specs must be [LSBFirst], and what they attach must cover 286 and 32
// symbols.
func ReadDeflateTables(r *BitReader, literals, distances *Table, literalSpec, distanceSpec TableSpec) error {
	literals.words, distances.words = literals.words[:0], distances.words[:0]
	if BitOrder(r.cursor.bit_order) != LSBFirst {
		return errDeflateOrder
	}
	const room = C.CODE_DEFLATE_TABLE_ROOM
	first, second := slices.Grow(literals.words, room)[:room], slices.Grow(distances.words, room)[:room]
	if literals == distances || overlap(first, second) {
		return &failure{ErrArgument, "the literals and the distances need a table each"}
	}
	var pins runtime.Pinner
	defer pins.Unpin()
	err := check(func() status {
		return C.code_deflate_read_tables(u8(r.data), size(r.data), &r.cursor.position,
			literalSpec.raw(&pins), distanceSpec.raw(&pins), u64(first), u64(second), room)
	})
	if err == nil {
		literals.words, distances.words = first, second
	}
	return err
}

// WriteDeflateLengths writes the header of a dynamic block whose canonical codes have these
// lengths. For a block without matches, pass {1, 1} as distances: an empty code is valid, but some
// unzip programs are reported to refuse it.
func WriteDeflateLengths(w *BitWriter, literals, distances []uint8) error {
	if BitOrder(w.cursor.bit_order) != LSBFirst {
		return errDeflateOrder
	}
	out := w.room(C.CODE_DEFLATE_HEADER_BOUND)
	if overlap(out, literals) || overlap(out, distances) {
		literals, distances = slices.Clone(literals), slices.Clone(distances)
	}
	return check(func() status {
		return C.code_deflate_write_lengths(u8(literals), size(literals), u8(distances), size(distances), u8(out), size(out), &w.cursor.position)
	})
}

// CRC32 adds data to the CRC-32 of gzip, ZIP and PNG. The first crc is 0.
func CRC32(crc uint32, data []byte) uint32 {
	return uint32(C.code_crc32(C.uint32_t(crc), u8(data), size(data)))
}

// The rest of this file reads the layout that prefixcode_inline.h specifies. Word 0 of a table
// names its layout, kind and bit order. In a decoding table, word 1 is the shift (MSBFirst) or the
// mask (LSBFirst) that makes an index of the next bits, and the root's entries follow. In an
// encoding table, word 1 is the number of symbols, and each then has two words: its codeword and
// its entry.

// An entry describes a symbol, or the lack of one, or a link to a subtable.
type entry uint64

const (
	entryLink       entry = 1 << 24
	entryNoCodeword entry = 1 << 25
)

func (e entry) length() uint64    { return uint64(uint8(e >> 8)) }
func (e entry) extraBits() uint64 { return uint64(uint8(e >> 16)) }
func (e entry) value() uint32     { return uint32(e >> 32) }

// is reports whether t has been filled as a table of this kind and bit order.
func (t *Table) is(kind TableKind, order BitOrder) bool {
	return t != nil && len(t.words) > 0 && t.words[0] == C.CODE_TABLE_LAYOUT|uint64(kind)<<8|uint64(order)<<16
}

// bitField returns the number made by the count bits of window that follow its first skip.
func bitField(order BitOrder, window, skip, count uint64) uint64 {
	if order == MSBFirst {
		return window << skip >> (64 - count)
	}
	return window >> skip & (1<<count - 1)
}

// lookUp returns the entry in a decoding table for the codeword that starts window.
func (t *Table) lookUp(order BitOrder, window uint64) entry {
	index := window & t.words[1]
	if order == MSBFirst {
		index = window >> (t.words[1] & 63)
	}
	found := entry(t.words[2+index])
	for found&entryLink != 0 {
		found = entry(t.words[uint64(found.value())+bitField(order, window, found.length(), found.extraBits())])
	}
	return found
}

// codeword returns what an encoding table holds for symbol: the number to write, and its entry.
func (t *Table) codeword(symbol uint32) (uint64, entry) {
	if uint64(symbol) >= t.words[1] {
		return 0, entryNoCodeword
	}
	return t.words[2+2*uint64(symbol)], entry(t.words[3+2*uint64(symbol)])
}

// largestCachedCode is the most symbols for which ReadSymbol and WriteSymbol make a table. Such a
// table takes about 1 MB at most; for a larger code it would undo what a compact scheme saves.
const largestCachedCode = 1 << 16

// readyWords returns the words of the code's table, if the code is open and has made that table.
// It is small enough for the compiler to inline.
func (c *Code) readyWords(kind TableKind, order BitOrder) []uint64 {
	if c != nil && c.h != nil && order <= LSBFirst && c.h.state.Load()&openBit != 0 {
		if table := c.h.tables[kind-1][order].Load(); table != nil {
			return table.words
		}
	}
	return nil
}

// cachedTable returns the code's table of this kind and order, and makes it on first use. It
// returns nil if the caller must ask C instead: the code is closed or too large, or the order is
// unknown.
func (c *Code) cachedTable(kind TableKind, order BitOrder) *Table {
	h := c.handle()
	if h == nil || h.state.Load()&openBit == 0 || order > LSBFirst {
		return nil
	}
	slot := &h.tables[kind-1][order]
	table := slot.Load()
	if table == nil {
		table = new(Table)
		symbols := uint64(c.Used())
		if kind == EncodingTable {
			symbols = c.Alphabet()
		}
		if symbols <= largestCachedCode {
			// If this fails the table stays empty, and C does the work as it does for a large code.
			_ = table.FillFromCode(kind, c, TableSpec{BitOrder: order})
		}
		slot.Store(table)
	}
	if len(table.words) == 0 {
		return nil
	}
	return table
}
