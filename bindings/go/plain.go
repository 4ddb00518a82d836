// Coding a whole plain stream in one call.

package prefixcode

/*
#include <prefixcode.h>

#cgo noescape code_encode
#cgo nocallback code_encode
#cgo noescape code_decode
#cgo nocallback code_decode
*/
import "C"

// EncodeBound returns the most bytes that count symbols take as a plain stream.
func (c *Code) EncodeBound(count int) int {
	return bound(c.handle(), count, func(code *C.code_t, n C.size_t) C.size_t { return C.code_encode_bound(code, n) })
}

// AppendEncode appends a plain stream: the codewords one after another, then zero bits up to a
// whole byte. It also returns how many bits the codewords took.
func (c *Code) AppendEncode(dst []byte, symbols []uint32) (_ []byte, bits uint64, err error) {
	dst, err = appendFrom(c.handle(), avoidOverlap(dst, symbols), c.EncodeBound(len(symbols)), func(code *C.code_t, out []byte) (C.size_t, status) {
		result := C.code_encode(code, u32(symbols), size(symbols), u8(out), size(out), (*C.uint64_t)(&bits))
		return C.size_t((bits + 7) / 8), result
	})
	return dst, bits, err
}

// AppendDecode appends the first count symbols of a plain stream. It also returns how many bits
// they took.
func (c *Code) AppendDecode(dst []uint32, src []byte, count int) (_ []uint32, bits uint64, err error) {
	// Every symbol takes at least one bit, so a count above the number of bits must fail. Capping
	// it just above that number gives the same failure, without a huge allocation first.
	count = int(min(int64(count), 8*int64(len(src))+1))
	dst, err = appendExactly(c.handle(), avoidOverlap(dst, src), count, func(code *C.code_t, out []uint32) status {
		return C.code_decode(code, u8(src), size(src), u32(out), size(out), (*C.uint64_t)(&bits))
	})
	return dst, bits, err
}
