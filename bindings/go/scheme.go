// The schemes and their names.

package prefixcode

// #include <prefixcode.h>
import "C"

import (
	"fmt"
	"strings"
)

// A Scheme is one way to hold a code in memory. Schemes that share their first word are a family,
// and give the same bits.
type Scheme uint32

// The schemes. CanonicalCompact is the one to choose for a large alphabet, AlphabeticCompact where
// codewords must sort as their symbols do, and CanonicalTable for the most speed.
const (
	Tree               Scheme = C.CODE_SCHEME_TREE
	CanonicalTable     Scheme = C.CODE_SCHEME_CANONICAL_TABLE
	CanonicalCompact   Scheme = C.CODE_SCHEME_CANONICAL_COMPACT
	AlphabeticTable    Scheme = C.CODE_SCHEME_ALPHABETIC_TABLE
	AlphabeticCompact  Scheme = C.CODE_SCHEME_ALPHABETIC_COMPACT
	AlphabeticSuccinct Scheme = C.CODE_SCHEME_ALPHABETIC_SUCCINCT
	AlphabeticBSD      Scheme = C.CODE_SCHEME_ALPHABETIC_BSD
	AlphabeticBSDFast  Scheme = C.CODE_SCHEME_ALPHABETIC_BSD_FAST
	Balanced           Scheme = C.CODE_SCHEME_BALANCED
	MatrixTable        Scheme = C.CODE_SCHEME_MATRIX_TABLE
	MatrixCompact      Scheme = C.CODE_SCHEME_MATRIX_COMPACT
	MatrixJump         Scheme = C.CODE_SCHEME_MATRIX_JUMP
)

// Schemes lists the schemes of the library that is loaded.
func Schemes() (all []Scheme) {
	for scheme := C.code_scheme_at(0); scheme != 0; scheme = C.code_scheme_at(size(all)) {
		all = append(all, Scheme(scheme))
	}
	return all
}

// ParseScheme returns the scheme of a name such as "matrix-compact".
func ParseScheme(name string) (Scheme, error) {
	// C would stop at a NUL inside the name.
	text := []byte(strings.ReplaceAll(name, "\x00", "?") + "\x00")
	var scheme C.code_scheme_t
	err := check(func() status { return C.code_scheme_from_name(chars(text), &scheme) })
	return Scheme(scheme), err
}

// String returns the name of the scheme.
func (s Scheme) String() string {
	if name := C.code_scheme_name(C.code_scheme_t(s)); name != nil {
		return C.GoString(name)
	}
	return fmt.Sprintf("Scheme(%d)", uint32(s))
}
