//go:build !cgo

package prefixcode

// Without cgo, every file that calls C is left out, and the compiler would only list the names that
// are missing. This line fails to compile on purpose, so that the error says what to do.
const _ int = "package prefixcode needs cgo: set CGO_ENABLED=1 and install a C compiler"
