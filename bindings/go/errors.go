// The package's errors, and how a status from C becomes one.

package prefixcode

// #include <prefixcode.h>
import "C"

import (
	"errors"
	"io"
	"runtime"
)

// The kinds of failure, for [errors.Is]. The error that a call returns also names the cause.
var (
	ErrArgument    error = kind(C.CODE_ERROR_ARGUMENT)    // the call itself is wrong
	ErrSymbol      error = kind(C.CODE_ERROR_SYMBOL)      // a symbol has no codeword
	ErrTruncated   error = kind(C.CODE_ERROR_TRUNCATED)   // the input ends early; also io.ErrUnexpectedEOF
	ErrCorrupt     error = kind(C.CODE_ERROR_CORRUPT)     // bits match no codeword, or data fails its checks
	ErrNoCode      error = kind(C.CODE_ERROR_NO_CODE)     // no code has these lengths, or fits MaxLength
	ErrLimit       error = kind(C.CODE_ERROR_LIMIT)       // past a documented limit
	ErrMemory      error = kind(C.CODE_ERROR_MEMORY)      // an allocation in the library failed
	ErrUnsupported error = kind(C.CODE_ERROR_UNSUPPORTED) // too new, or not expressible; also errors.ErrUnsupported
	ErrInternal    error = kind(C.CODE_ERROR_INTERNAL)    // a bug in the library
	ErrClosed            = errors.New("prefixcode: use after Close")
)

type status = C.code_status_t

// tooSmall never reaches a caller, since this package grows the output and tries again.
const tooSmall = C.CODE_ERROR_CAPACITY

// A kind is a status as an error, which [errors.Is] compares by value.
type kind status

func (k kind) Error() string { return "prefixcode: " + C.GoString(C.code_status_text(status(k))) }

func (k kind) Is(target error) bool {
	return k == ErrTruncated && target == io.ErrUnexpectedEOF ||
		k == ErrUnsupported && target == errors.ErrUnsupported
}

// A failure is an error of some kind, with a message that names its cause.
type failure struct {
	kind  error
	cause string
}

func (f *failure) Error() string { return "prefixcode: " + f.cause }
func (f *failure) Unwrap() error { return f.kind }

var (
	errLengths  = &failure{ErrArgument, "two slices that go together differ in length"}
	errNegative = &failure{ErrArgument, "a count or size is negative"}
)

// check makes a C call, and turns its status into an error. The library keeps its error message for
// each thread, so the goroutine must stay on this thread until it has read the message.
func check(call func() status) error {
	if errVersion != nil {
		return errVersion
	}
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	if result := call(); result != C.CODE_OK {
		return &failure{kind(result), C.GoString(C.code_error_message())}
	}
	return nil
}
