// Linking the library, its version and kernel, and counting symbols.

package prefixcode

/*
#cgo pkg-config: prefixcode
#include <prefixcode.h>

#cgo noescape code_histogram
#cgo nocallback code_histogram
#cgo noescape code_histogram_u16
#cgo nocallback code_histogram_u16
#cgo noescape code_histogram_u8
#cgo nocallback code_histogram_u8
*/
import "C"

import (
	"fmt"
	"unsafe"
)

// neededVersion is the oldest library that has all that this package calls, as
// major*1000000 + minor*1000 + patch.
const neededVersion = 1000

// errVersion is what every call returns if the library that was loaded does not fit.
var errVersion = checkVersion(uint32(C.code_version_number()))

func checkVersion(loaded uint32) error {
	if loaded >= neededVersion && loaded/1e6 == neededVersion/1_000_000 {
		return nil
	}
	dotted := func(n uint32) string { return fmt.Sprintf("%d.%d.%d", n/1e6, n/1e3%1e3, n%1e3) }
	return &failure{ErrUnsupported, fmt.Sprintf(
		"libprefixcode is version %s, but this package needs %s or a compatible later one",
		dotted(loaded), dotted(neededVersion))}
}

// Version returns the version of the library that is loaded, such as "1.2.3".
func Version() string { return C.GoString(C.code_version()) }

// Kernel returns the kernel in use: "avx512", "avx2", "neon" or "portable".
func Kernel() string { return C.GoString(C.code_kernel()) }

// Histogram adds 1 to counts[s] for each symbol s. A symbol past counts is [ErrSymbol].
func Histogram[S ~uint8 | ~uint16 | ~uint32](counts []uint64, symbols []S) error {
	if overlap(counts, symbols) {
		return &failure{ErrArgument, "the counts overlap the symbols"}
	}
	return check(func() status {
		switch in := unsafe.Pointer(unsafe.SliceData(symbols)); unsafe.Sizeof(symbols[0]) {
		case 1:
			return C.code_histogram_u8((*C.uint8_t)(in), size(symbols), u64(counts), size(counts))
		case 2:
			return C.code_histogram_u16((*C.uint16_t)(in), size(symbols), u64(counts), size(counts))
		default:
			return C.code_histogram((*C.uint32_t)(in), size(symbols), u64(counts), size(counts))
		}
	})
}
