// Passing slices to C, and appending what C writes to a slice that grows.

package prefixcode

// #include <prefixcode.h>
import "C"

import (
	"math"
	"slices"
	"unsafe"
)

// These give a slice's address and length as C takes them. C never follows the address of an empty
// slice.

func u8(s []uint8) *C.uint8_t    { return (*C.uint8_t)(unsafe.SliceData(s)) }
func u16(s []uint16) *C.uint16_t { return (*C.uint16_t)(unsafe.SliceData(s)) }
func u32(s []uint32) *C.uint32_t { return (*C.uint32_t)(unsafe.SliceData(s)) }
func u64(s []uint64) *C.uint64_t { return (*C.uint64_t)(unsafe.SliceData(s)) }
func chars(s []byte) *C.char     { return (*C.char)(unsafe.Pointer(u8(s))) }
func size[T any](s []T) C.size_t { return C.size_t(len(s)) }

// bound calls one of the library's *_bound functions, and caps its result at the largest int.
func bound[P any](h *handle[P], count int, of func(P, C.size_t) C.size_t) int {
	return readOrZero(h, func(p P) int { return int(min(of(p, C.size_t(max(count, 0))), math.MaxInt)) })
}

// overlap reports whether two slices share any memory.
func overlap[A, B any](a []A, b []B) bool {
	startA, startB := uintptr(unsafe.Pointer(unsafe.SliceData(a))), uintptr(unsafe.Pointer(unsafe.SliceData(b)))
	return len(a) > 0 && len(b) > 0 &&
		startA < startB+uintptr(len(b))*unsafe.Sizeof(b[0]) &&
		startB < startA+uintptr(len(a))*unsafe.Sizeof(a[0])
}

// avoidOverlap returns dst, but without its spare capacity if that overlaps input. C must not write
// where it reads, so every Append function passes dst through avoidOverlap once for each slice that
// C reads. A call such as keys.AppendEncode(key[:0], key) then appends to a new array, and leaves
// key intact.
func avoidOverlap[T, I any](dst []T, input []I) []T {
	if overlap(dst[len(dst):cap(dst)], input) {
		return slices.Clip(dst)
	}
	return dst
}

// A filler writes to out, and gives how much it wrote or, with tooSmall, how much room it needs.
type filler[T any] func(out []T) (C.size_t, status)

// fill appends to *dst what write gives. It tries the spare capacity first, or room for guess if
// there is none, and grows dst if that was too little.
func fill[T any](dst *[]T, guess int, write filler[T]) status {
	room := *dst
	if len(room) == cap(room) {
		room = slices.Grow(room, guess)
	}
	written, result := write(room[len(room):cap(room)])
	if result == tooSmall {
		room = slices.Grow(room, max(int(written), guess))
		written, result = write(room[len(room):cap(room)])
	}
	if result == C.CODE_OK {
		*dst = room[:len(room)+int(written)]
	}
	return result
}

// appendTo runs fill for a C call that takes no handle, and turns its status into an error.
func appendTo[T any](dst []T, guess int, write filler[T]) ([]T, error) {
	err := check(func() status { return fill(&dst, guess, write) })
	return dst, err
}

// appendFrom is appendTo for a C call on the object that h owns.
func appendFrom[P, T any](h *handle[P], dst []T, guess int, write func(P, []T) (C.size_t, status)) ([]T, error) {
	err := h.call(func(p P) status {
		return fill(&dst, guess, func(out []T) (C.size_t, status) { return write(p, out) })
	})
	return dst, err
}

// extend returns dst with count more elements. The count may come from stored data, so one that no
// slice can have is an error here, where the runtime would panic.
func extend[T any](dst []T, count int) (grown []T, err error) {
	defer func() {
		if recover() != nil {
			err = &failure{ErrLimit, "no slice holds so many elements"}
		}
	}()
	return slices.Grow(dst, count)[:len(dst)+count], nil
}

// appendExactly appends count elements, which write fills.
func appendExactly[P, T any](h *handle[P], dst []T, count int, write func(P, []T) status) ([]T, error) {
	if count < 0 {
		return dst, errNegative
	}
	grown, err := extend(dst, count)
	if err != nil {
		return dst, err
	}
	if err := h.call(func(p P) status { return write(p, grown[len(dst):]) }); err != nil {
		return dst, err
	}
	return grown, nil
}
