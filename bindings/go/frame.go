// Frames: symbols with their count and a checksum.

package prefixcode

/*
#include <prefixcode.h>

#cgo noescape code_frame_info
#cgo nocallback code_frame_info
#cgo noescape code_frame_encode
#cgo nocallback code_frame_encode
#cgo noescape code_frame_encode_u16
#cgo nocallback code_frame_encode_u16
#cgo noescape code_frame_encode_u8
#cgo nocallback code_frame_encode_u8
#cgo noescape code_frame_decode
#cgo nocallback code_frame_decode
#cgo noescape code_frame_decode_u16
#cgo nocallback code_frame_decode_u16
#cgo noescape code_frame_decode_u8
#cgo nocallback code_frame_decode_u8
*/
import "C"

import (
	"io"
	"slices"
)

// FrameHeaderSize is how much of a frame [FrameInfo] needs.
const FrameHeaderSize = C.CODE_FRAME_HEADER_SIZE

// FrameBound returns the most bytes that a frame of count symbols takes.
func (c *Code) FrameBound(count int) int {
	return bound(c.handle(), count, func(code *C.code_t, n C.size_t) C.size_t { return C.code_frame_bound(code, n) })
}

// FrameInfo reads from the start of a frame its size in bytes and its number of symbols.
func FrameInfo(src []byte) (bytes, count int, err error) {
	var frameSize, symbols C.size_t
	err = check(func() status { return C.code_frame_info(u8(src), size(src), &frameSize, &symbols) })
	if int(frameSize) < 0 || int(symbols) < 0 {
		return 0, 0, &failure{ErrLimit, "the frame is too large for a slice"}
	}
	return int(frameSize), int(symbols), err
}

// AppendReadFrame appends the bytes of the next frame of r, and reads nothing after it. It returns
// [io.EOF] if r ends before the frame, and [ErrTruncated] if it ends inside.
func AppendReadFrame(dst []byte, r io.Reader) ([]byte, error) {
	grown := dst
	for have, want := 0, FrameHeaderSize; have < want; have = len(grown) - len(dst) {
		// The header is not trusted: memory grows only as the bytes arrive.
		more := min(want-have, max(have, 1<<16))
		grown = slices.Grow(grown, more)[:len(grown)+more]
		_, err := io.ReadFull(r, grown[len(grown)-more:])
		if err == io.ErrUnexpectedEOF || err == io.EOF && have > 0 {
			err = &failure{ErrTruncated, "the input ends inside a frame"}
		}
		if err == nil && have == 0 {
			want, _, err = FrameInfo(grown[len(dst):])
		}
		if err != nil {
			return dst, err
		}
	}
	return grown, nil
}

// AppendFrame appends a frame: the symbols, counted and checksummed. Frames are independent of each
// other, and decode faster than a plain stream.
func (c *Code) AppendFrame(dst []byte, symbols []uint32) ([]byte, error) {
	return appendFrom(c.handle(), avoidOverlap(dst, symbols), c.FrameBound(len(symbols)), func(code *C.code_t, out []byte) (n C.size_t, s status) {
		s = C.code_frame_encode(code, u32(symbols), size(symbols), u8(out), size(out), &n)
		return
	})
}

// AppendDecodeFrame appends the symbols of the frame at the start of src, and also returns the size
// of that frame. A damaged frame, or that of another code, is [ErrCorrupt].
func (c *Code) AppendDecodeFrame(dst []uint32, src []byte) ([]uint32, int, error) {
	var consumed C.size_t
	dst, err := appendFrom(c.handle(), avoidOverlap(dst, src), 0, func(code *C.code_t, out []uint32) (n C.size_t, s status) {
		s = C.code_frame_decode(code, u8(src), size(src), &consumed, u32(out), size(out), &n)
		return
	})
	return dst, int(consumed), err
}

// AppendFrame16 is [Code.AppendFrame] for 16-bit symbols.
func (c *Code) AppendFrame16(dst []byte, symbols []uint16) ([]byte, error) {
	return appendFrom(c.handle(), avoidOverlap(dst, symbols), c.FrameBound(len(symbols)), func(code *C.code_t, out []byte) (n C.size_t, s status) {
		s = C.code_frame_encode_u16(code, u16(symbols), size(symbols), u8(out), size(out), &n)
		return
	})
}

// AppendDecodeFrame16 is [Code.AppendDecodeFrame] for 16-bit symbols.
func (c *Code) AppendDecodeFrame16(dst []uint16, src []byte) ([]uint16, int, error) {
	var consumed C.size_t
	dst, err := appendFrom(c.handle(), avoidOverlap(dst, src), 0, func(code *C.code_t, out []uint16) (n C.size_t, s status) {
		s = C.code_frame_decode_u16(code, u8(src), size(src), &consumed, u16(out), size(out), &n)
		return
	})
	return dst, int(consumed), err
}

// AppendFrameBytes is [Code.AppendFrame] for symbols that are bytes.
func (c *Code) AppendFrameBytes(dst []byte, symbols []byte) ([]byte, error) {
	return appendFrom(c.handle(), avoidOverlap(dst, symbols), c.FrameBound(len(symbols)), func(code *C.code_t, out []byte) (n C.size_t, s status) {
		s = C.code_frame_encode_u8(code, u8(symbols), size(symbols), u8(out), size(out), &n)
		return
	})
}

// AppendDecodeFrameBytes is [Code.AppendDecodeFrame] for symbols that are bytes.
func (c *Code) AppendDecodeFrameBytes(dst []byte, src []byte) ([]byte, int, error) {
	var consumed C.size_t
	dst, err := appendFrom(c.handle(), avoidOverlap(dst, src), 0, func(code *C.code_t, out []byte) (n C.size_t, s status) {
		s = C.code_frame_decode_u8(code, u8(src), size(src), &consumed, u8(out), size(out), &n)
		return
	})
	return dst, int(consumed), err
}
