// Building, reading and writing the codes of DEFLATE, JPEG, zstd, Vorbis, HPACK and JSON.
//
// For each format, Build gives a code that Export always takes. An Export that cannot give the very
// same codewords is ErrUnsupported.

package prefixcode

/*
#include <prefixcode.h>

#cgo noescape code_hpack_encode
#cgo nocallback code_hpack_encode
#cgo noescape code_hpack_decode
#cgo nocallback code_hpack_decode
*/
import "C"

import "unsafe"

// DeflateCodes are the two codes of a DEFLATE block.
type DeflateCodes struct{ Literals, Distances *Code }

// Close closes both codes.
func (d DeflateCodes) Close() error {
	d.Literals.Close()
	return d.Distances.Close()
}

func newDeflateCodes(construct func(literals, distances **C.code_t) status) (DeflateCodes, error) {
	var literals, distances *C.code_t
	if err := check(func() status { return construct(&literals, &distances) }); err != nil {
		return DeflateCodes{}, err
	}
	return DeflateCodes{&Code{adopt(literals, freeCode)}, &Code{adopt(distances, freeCode)}}, nil
}

// BuildDeflate returns codes that fit DEFLATE. The end-of-block symbol always gets a codeword.
func BuildDeflate(literalWeights, distanceWeights []uint64) (DeflateCodes, error) {
	return newDeflateCodes(func(literals, distances **C.code_t) status {
		return C.code_deflate_build(u64(literalWeights), size(literalWeights), u64(distanceWeights), size(distanceWeights), literals, distances)
	})
}

// FixedDeflate returns DEFLATE's fixed codes.
func FixedDeflate() (DeflateCodes, error) {
	return newDeflateCodes(func(literals, distances **C.code_t) status { return C.code_deflate_fixed(literals, distances) })
}

var errDeflateOrder = &failure{ErrArgument, "DEFLATE's bit order is LSBFirst"}

// ImportDeflate reads the header of a dynamic block, which starts after BFINAL and BTYPE.
func ImportDeflate(r *BitReader) (DeflateCodes, error) {
	if BitOrder(r.cursor.bit_order) != LSBFirst {
		return DeflateCodes{}, errDeflateOrder
	}
	return newDeflateCodes(func(literals, distances **C.code_t) status {
		return C.code_deflate_import(u8(r.data), size(r.data), &r.cursor.position, literals, distances)
	})
}

// ExportDeflate writes the header that [ImportDeflate] reads.
func ExportDeflate(w *BitWriter, codes DeflateCodes) error {
	if BitOrder(w.cursor.bit_order) != LSBFirst {
		return errDeflateOrder
	}
	out := w.room(C.CODE_DEFLATE_HEADER_BOUND)
	return callOnCodes([]*Code{codes.Literals, codes.Distances}, func(codes []*C.code_t) status {
		return C.code_deflate_export(codes[0], codes[1], u8(out), size(out), &w.cursor.position)
	})
}

// callOnCodes makes a C call on several codes.
func callOnCodes(codes []*Code, call func([]*C.code_t) status) error {
	pointers := make([]*C.code_t, len(codes))
	for i, code := range codes {
		if !code.handle().enter() {
			return ErrClosed
		}
		defer code.h.leave()
		pointers[i] = code.h.pointer
	}
	return check(func() status { return call(pointers) })
}

// The classes of a JPEG table.
const (
	JPEGDC = C.CODE_JPEG_DC
	JPEGAC = C.CODE_JPEG_AC
)

// A JPEGTable is one table of a DHT segment.
type JPEGTable struct {
	Slot uint8 // JPEGDC or JPEGAC, plus the id 0 to 3
	Code *Code
}

// BuildJPEG returns a code of at most 16 bits that leaves the all-ones codeword free.
func BuildJPEG(weights []uint64) (*Code, error) {
	return newCode(func(out **C.code_t) status { return C.code_jpeg_build(u64(weights), size(weights), out) })
}

// FixedJPEG returns a typical table of T.81 annex K. The slot is JPEGDC or JPEGAC, plus 0 for
// luminance or 1 for chrominance.
func FixedJPEG(slot uint8) (*Code, error) {
	return newCode(func(out **C.code_t) status { return C.code_jpeg_fixed(C.uint8_t(slot), out) })
}

// ImportJPEG returns the tables that a decoder would hold for a whole picture, or for DHT segments
// with their markers. A table that the picture uses but leaves out is the one from [FixedJPEG].
func ImportJPEG(data []byte) ([]JPEGTable, error) {
	var codes []*C.code_t
	var slots []uint8
	if err := check(func() status {
		return fill(&slots, 8, func(out []uint8) (n C.size_t, s status) {
			codes = make([]*C.code_t, len(out))
			s = C.code_jpeg_import(u8(data), size(data), unsafe.SliceData(codes), u8(out), size(out), &n)
			return
		})
	}); err != nil {
		return nil, err
	}
	tables := make([]JPEGTable, len(slots))
	for i, slot := range slots {
		tables[i] = JPEGTable{slot, &Code{adopt(codes[i], freeCode)}}
	}
	return tables, nil
}

// ExportJPEG returns one DHT segment, with its marker.
func ExportJPEG(tables []JPEGTable) (segment []byte, err error) {
	codes, slots := make([]*Code, len(tables)), make([]uint8, len(tables))
	for i, table := range tables {
		codes[i], slots[i] = table.Code, table.Slot
	}
	err = callOnCodes(codes, func(codes []*C.code_t) status {
		return fill(&segment, 0, func(out []byte) (n C.size_t, s status) {
			s = C.code_jpeg_export(unsafe.SliceData(codes), u8(slots), size(slots), u8(out), size(out), &n)
			return
		})
	})
	return segment, err
}

// BuildZstd returns a code that fits zstd's literals.
func BuildZstd(weights []uint64) (*Code, error) {
	return newCode(func(out **C.code_t) status { return C.code_zstd_build(u64(weights), size(weights), out) })
}

// ImportZstd reads the Huffman tree description at the start of data, and also returns its size.
func ImportZstd(data []byte) (*Code, int, error) {
	var consumed C.size_t
	code, err := newCode(func(out **C.code_t) status { return C.code_zstd_import(u8(data), size(data), &consumed, out) })
	return code, int(consumed), err
}

// ExportZstd returns the Huffman tree description of a code.
func ExportZstd(code *Code) ([]byte, error) {
	return appendFrom(code.handle(), nil, 256, func(code *C.code_t, out []byte) (n C.size_t, s status) {
		s = C.code_zstd_export(code, u8(out), size(out), &n)
		return
	})
}

// BuildVorbis returns a code that fits a Vorbis codebook.
func BuildVorbis(weights []uint64) (*Code, error) {
	return newCode(func(out **C.code_t) status { return C.code_vorbis_build(u64(weights), size(weights), out) })
}

// ImportVorbis returns the code of a codebook's lengths, where 0 is an unused entry.
func ImportVorbis(lengths []uint8) (*Code, error) {
	return newCode(func(out **C.code_t) status { return C.code_vorbis_import(u8(lengths), size(lengths), out) })
}

// ExportVorbis returns the lengths that [ImportVorbis] takes.
func ExportVorbis(code *Code) ([]uint8, error) {
	return appendFrom(code.handle(), nil, code.Used(), func(code *C.code_t, out []uint8) (n C.size_t, s status) {
		s = C.code_vorbis_export(code, u8(out), size(out), &n)
		return
	})
}

// FixedHPACK returns HPACK's code.
func FixedHPACK() (*Code, error) {
	return newCode(func(out **C.code_t) status { return C.code_hpack_fixed(out) })
}

// AppendEncodeHPACK appends text as a Huffman string of HPACK.
func AppendEncodeHPACK(dst, text []byte) ([]byte, error) {
	return appendTo(avoidOverlap(dst, text), len(text), func(out []byte) (n C.size_t, s status) {
		s = C.code_hpack_encode(u8(text), size(text), u8(out), size(out), &n)
		return
	})
}

// AppendDecodeHPACK appends the text of a Huffman string of HPACK.
func AppendDecodeHPACK(dst, src []byte) ([]byte, error) {
	return appendTo(avoidOverlap(dst, src), 2*len(src), func(out []byte) (n C.size_t, s status) {
		s = C.code_hpack_decode(u8(src), size(src), u8(out), size(out), &n)
		return
	})
}

// ImportJSON returns the code that a JSON text describes by its lengths or codewords.
func ImportJSON(text []byte) (*Code, error) {
	return newCode(func(out **C.code_t) status { return C.code_json_import(chars(text), size(text), out) })
}

// ExportJSON returns the symbols, lengths and codewords of a code as JSON.
func ExportJSON(code *Code) ([]byte, error) {
	return appendFrom(code.handle(), nil, 0, func(code *C.code_t, out []byte) (n C.size_t, s status) {
		s = C.code_json_export(code, chars(out), size(out), &n)
		return
	})
}
