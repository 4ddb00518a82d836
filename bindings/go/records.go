// Many short plain streams back to back, each of which can be decoded alone.

package prefixcode

/*
#include <prefixcode.h>

#cgo noescape code_encode_records
#cgo nocallback code_encode_records
#cgo noescape code_decode_records
#cgo nocallback code_decode_records
*/
import "C"

import (
	"fmt"
	"slices"
	"unsafe"
)

// AppendEncodeRecords appends many short plain streams back to back, so that each can be fetched
// alone. Record i is symbols[offsets[i]:offsets[i+1]], and may be empty.
//
// It also returns as many positions as there are offsets. They count bits from the start of dst:
// record i takes the bits from positions[i] up to positions[i+1].
func (c *Code) AppendEncodeRecords(dst []byte, symbols []uint32, offsets []int) (_ []byte, positions []uint64, err error) {
	if err := checkOffsets(offsets, len(symbols)); err != nil || len(offsets) == 0 {
		return dst, nil, err
	}
	count, start := len(offsets)-1, 8*uint64(len(dst))
	positions = make([]uint64, len(offsets))
	guess := c.EncodeBound(offsets[count] - offsets[0])
	grown, err := appendFrom(c.handle(), avoidOverlap(avoidOverlap(dst, symbols), offsets), guess, func(code *C.code_t, out []byte) (C.size_t, status) {
		result := C.code_encode_records(code, u32(symbols), offsetsInC(offsets), C.size_t(count), u8(out), size(out), u64(positions))
		return C.size_t((positions[count] + 7) / 8), result
	})
	if err != nil {
		return dst, nil, err
	}
	for i := range positions {
		positions[i] += start
	}
	return grown, positions, nil
}

// DecodeRecords reads record i from bit positions[i] of src into dst[offsets[i]:offsets[i+1]], and
// moves positions[i] past it. The positions may come in any order, and there is one more offset
// than there are positions. Records are decoded side by side, so ask for many in one call.
//
// An error names the first bad record. Its position and the later ones are then unchanged.
func (c *Code) DecodeRecords(dst []uint32, src []byte, positions []uint64, offsets []int) error {
	if len(positions) != max(len(offsets)-1, 0) {
		return errLengths
	}
	if err := checkOffsets(offsets, len(dst)); err != nil {
		return err
	}
	return c.handle().call(func(code *C.code_t) status {
		return C.code_decode_records(code, u8(src), size(src), u64(positions), offsetsInC(offsets), size(positions), u32(dst))
	})
}

// checkOffsets refuses offsets outside a slice of this many symbols, since C trusts them.
func checkOffsets(offsets []int, symbols int) error {
	at := slices.IndexFunc(offsets, func(offset int) bool { return offset < 0 || offset > symbols })
	if at < 0 {
		return nil
	}
	cause := fmt.Sprintf("record %d has the offset %d, outside a slice of %d symbols", max(at-1, 0), offsets[at], symbols)
	return &failure{ErrArgument, cause}
}

// offsetsInC passes checked offsets without a copy. An int that is not negative is also a size_t.
func offsetsInC(offsets []int) *C.size_t {
	// This constant overflows, and stops the build, if the two types differ in size.
	const _ = uint(unsafe.Sizeof(int(0))-unsafe.Sizeof(C.size_t(0))) + uint(unsafe.Sizeof(C.size_t(0))-unsafe.Sizeof(int(0)))
	return (*C.size_t)(unsafe.Pointer(unsafe.SliceData(offsets)))
}
