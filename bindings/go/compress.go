// Compressing and decompressing a whole array of integers in one call.

package prefixcode

/*
#include <prefixcode.h>

#cgo noescape code_compress
#cgo nocallback code_compress
#cgo noescape code_compressed_info
#cgo nocallback code_compressed_info
#cgo noescape code_compressed_size
#cgo nocallback code_compressed_size
#cgo noescape code_decompress
#cgo nocallback code_decompress
#cgo noescape code_decompress_range
#cgo nocallback code_decompress_range
*/
import "C"

import (
	"fmt"
	"math"
	"unsafe"
)

// An Element is a type that compressed arrays hold. An int or a uint is stored with the size that
// it has on this platform.
type Element interface {
	~int8 | ~int16 | ~int32 | ~int64 | ~int | ~uint8 | ~uint16 | ~uint32 | ~uint64 | ~uint
}

// An ElementType is the type of a compressed array's values.
type ElementType uint32

// The types of values.
const (
	Uint8  ElementType = C.CODE_TYPE_U8
	Uint16 ElementType = C.CODE_TYPE_U16
	Uint32 ElementType = C.CODE_TYPE_U32
	Uint64 ElementType = C.CODE_TYPE_U64
	Int8   ElementType = C.CODE_TYPE_I8
	Int16  ElementType = C.CODE_TYPE_I16
	Int32  ElementType = C.CODE_TYPE_I32
	Int64  ElementType = C.CODE_TYPE_I64
)

// The number of an unsigned type is its size in bytes, and that of a signed type is signedType
// more.
const signedType = Int8 - Uint8

// Size returns the bytes that one value takes.
func (t ElementType) Size() int { return int(t % signedType) }

// String returns the name of the type in Go, such as "int16".
func (t ElementType) String() string {
	switch {
	case t.bound(0) == 0:
		return fmt.Sprintf("ElementType(%d)", uint32(t))
	case t > signedType:
		return fmt.Sprintf("int%d", 8*t.Size())
	}
	return fmt.Sprintf("uint%d", 8*t.Size())
}

// bound is CompressBound for this type, or 0 if there is no such type.
func (t ElementType) bound(count int) int {
	return int(min(C.code_compress_bound(C.size_t(max(count, 0)), C.code_type_t(t)), math.MaxInt))
}

func elementTypeOf[T Element]() ElementType {
	var zero T
	if ^zero < 0 {
		return ElementType(unsafe.Sizeof(zero)) + signedType
	}
	return ElementType(unsafe.Sizeof(zero))
}

// memoryOf returns the bytes that values occupy.
func memoryOf[T Element](values []T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), len(values)*elementTypeOf[T]().Size())
}

// CompressBound returns the most bytes that [AppendCompress] appends for count values.
func CompressBound[T Element](count int) int { return elementTypeOf[T]().bound(count) }

// AppendCompress appends bytes that hold everything needed to get the values back.
func AppendCompress[T Element](dst []byte, values []T) ([]byte, error) {
	return appendArray(avoidOverlap(dst, values), memoryOf(values), elementTypeOf[T]())
}

// appendArray compresses the values of type t that occupy memory.
func appendArray(dst, memory []byte, t ElementType) ([]byte, error) {
	count := len(memory) / t.Size()
	return appendTo(dst, t.bound(count), func(out []byte) (n C.size_t, s status) {
		s = C.code_compress(unsafe.Pointer(u8(memory)), C.size_t(count), C.code_type_t(t), nil, u8(out), size(out), &n)
		return
	})
}

// CompressedInfo returns the type and the number of the values in the compressed array src. It
// checks the header and the size of src, and reads no block.
func CompressedInfo(src []byte) (t ElementType, count uint64, err error) {
	var stored C.code_type_t
	var values C.uint64_t
	err = check(func() status { return C.code_compressed_info(u8(src), size(src), &stored, &values) })
	return ElementType(stored), uint64(values), err
}

// CompressedSize returns the size of the compressed array that starts src, for reading arrays that
// were written one after another. It needs only the header, which takes 7 to 23 bytes.
func CompressedSize(src []byte) (uint64, error) {
	var bytes C.uint64_t
	err := check(func() status { return C.code_compressed_size(u8(src), size(src), &bytes) })
	return uint64(bytes), err
}

// AppendDecompress appends the values of the compressed array src. Another type than the stored one
// is [ErrArgument], a cut array [ErrTruncated], and a damaged one [ErrCorrupt]. A few bytes can
// stand for 65,536 values, so look at [CompressedInfo] first if you do not trust src.
func AppendDecompress[T Element](dst []T, src []byte) ([]T, error) {
	stored, count, err := CompressedInfo(src)
	if err != nil {
		return dst, err
	}
	if stored != elementTypeOf[T]() {
		count = 0 // Nothing is allocated, and the library then names both types.
	}
	grown, err := extend(avoidOverlap(dst, src), int(min(count, math.MaxInt)))
	if err == nil {
		err = decompressArray(memoryOf(grown[len(dst):]), src, elementTypeOf[T]())
	}
	if err != nil {
		return dst, err
	}
	return grown, nil
}

// decompressArray fills memory with the values of type t in src.
func decompressArray(memory, src []byte, t ElementType) error {
	var produced C.size_t
	return check(func() status {
		return C.code_decompress(u8(src), size(src), C.code_type_t(t), unsafe.Pointer(u8(memory)), C.size_t(len(memory)/t.Size()), &produced)
	})
}

// DecompressRange fills dst with the values of src from position start on. It reads and checks only
// the blocks that hold them. A range that passes the end of the array is [ErrArgument].
func DecompressRange[T Element](dst []T, src []byte, start uint64) error {
	if overlap(dst, src) {
		return &failure{ErrArgument, "the values overlap the compressed array"}
	}
	return check(func() status {
		return C.code_decompress_range(u8(src), size(src), C.code_type_t(elementTypeOf[T]()), C.uint64_t(start), size(dst), unsafe.Pointer(unsafe.SliceData(dst)))
	})
}
