// Building, storing and inspecting a Code.

package prefixcode

/*
#include <prefixcode.h>

#cgo noescape code_codeword
#cgo nocallback code_codeword
#cgo noescape code_lengths
#cgo nocallback code_lengths
#cgo noescape code_serialize
#cgo nocallback code_serialize
*/
import "C"

// A Code is a prefix-free code over symbols that are 32-bit ids.
type Code struct{ h *handle[*C.code_t] }

// A Codeword is the low Length bits of Bits, first bit highest, whatever the bit order. A Length
// of 0 means no codeword.
type Codeword struct {
	Bits   uint64
	Length uint8
}

func freeCode(code *C.code_t) { C.code_free(code) }

func newCode(construct func(out **C.code_t) status) (*Code, error) {
	h, err := create(freeCode, construct)
	if err != nil {
		return nil, err
	}
	return &Code{h}, nil
}

// handle returns nil for a nil *Code, which then gives ErrClosed as a closed one does.
func (c *Code) handle() *handle[*C.code_t] {
	if c == nil {
		return nil
	}
	return c.h
}

// Build returns the code in which symbol i has weights[i]. Weight 0 gets no codeword. The same
// arguments give the same code everywhere.
func Build(weights []uint64, scheme Scheme, options *Options) (*Code, error) {
	return newCode(func(out **C.code_t) status {
		return C.code_build(u64(weights), size(weights), C.code_scheme_t(scheme), options.raw(), out)
	})
}

// BuildSparse returns the code in which symbol symbols[i] has weights[i]. The ids are distinct, of
// any size and in any order.
func BuildSparse(symbols []uint32, weights []uint64, scheme Scheme, options *Options) (*Code, error) {
	if len(symbols) != len(weights) {
		return nil, errLengths
	}
	return newCode(func(out **C.code_t) status {
		return C.code_build_sparse(u32(symbols), u64(weights), size(weights), C.code_scheme_t(scheme), options.raw(), out)
	})
}

// FromLengths returns the code in which symbol i has a codeword of lengths[i] bits, or none for 0.
// It is [ErrNoCode] if the scheme's family has no such code.
func FromLengths(lengths []uint8, scheme Scheme, options *Options) (*Code, error) {
	return newCode(func(out **C.code_t) status {
		return C.code_from_lengths(u8(lengths), size(lengths), C.code_scheme_t(scheme), options.raw(), out)
	})
}

// FromCodewords returns the code in which symbol i has codewords[i], as a [Tree]. It is
// [ErrNoCode] if one is a prefix of another.
func FromCodewords(codewords []Codeword, options *Options) (*Code, error) {
	if len(codewords) > 1<<30 {
		return nil, &failure{ErrLimit, "a code may have at most 2^30 codewords"}
	}
	bits, lengths := make([]uint64, len(codewords)), make([]uint8, len(codewords))
	for i, codeword := range codewords {
		bits[i], lengths[i] = codeword.Bits, codeword.Length
	}
	return newCode(func(out **C.code_t) status {
		return C.code_from_codewords(u64(bits), u8(lengths), size(lengths), options.raw(), out)
	})
}

// Load returns the code that [Code.MarshalBinary] stored, here or in another language. The data
// need not be trusted. Of the options only MaxAlphabet applies.
func Load(data []byte, options *Options) (*Code, error) {
	return newCode(func(out **C.code_t) status {
		return C.code_deserialize(u8(data), size(data), options.raw(), out)
	})
}

// Convert returns a new code with the same codewords, in another scheme of the family or as a
// [Tree]. It is [ErrNoCode] if a codeword would change.
func (c *Code) Convert(scheme Scheme) (*Code, error) {
	if !c.handle().enter() {
		return nil, ErrClosed
	}
	defer c.h.leave()
	return newCode(func(out **C.code_t) status {
		return C.code_convert(c.h.pointer, C.code_scheme_t(scheme), out)
	})
}

// Close releases the code. Its Readers and Writers go on working. It always returns nil.
func (c *Code) Close() error { return c.handle().close() }

// AppendBinary implements [encoding.BinaryAppender].
func (c *Code) AppendBinary(dst []byte) ([]byte, error) {
	return appendFrom(c.handle(), dst, c.Used()/2+256, func(code *C.code_t, out []byte) (n C.size_t, s status) {
		s = C.code_serialize(code, u8(out), size(out), &n)
		return
	})
}

// MarshalBinary implements [encoding.BinaryMarshaler].
func (c *Code) MarshalBinary() ([]byte, error) { return c.AppendBinary(nil) }

// UnmarshalBinary implements [encoding.BinaryUnmarshaler]. It closes what c held before, and must
// not run beside other calls on c.
func (c *Code) UnmarshalBinary(data []byte) error {
	loaded, err := Load(data, nil)
	return replace(&c.h, loaded.handle(), err)
}

// Scheme returns the scheme that holds the code.
func (c *Code) Scheme() Scheme {
	return readOrZero(c.handle(), func(code *C.code_t) Scheme { return Scheme(C.code_scheme(code)) })
}

// BitOrder returns the bit order of its plain streams.
func (c *Code) BitOrder() BitOrder {
	return readOrZero(c.handle(), func(code *C.code_t) BitOrder { return BitOrder(C.code_bit_order(code)) })
}

// Alphabet returns the number of weights or lengths that the code was made from; for a sparse code,
// one past the largest id that has a codeword.
func (c *Code) Alphabet() uint64 {
	return readOrZero(c.handle(), func(code *C.code_t) uint64 { return uint64(C.code_alphabet(code)) })
}

// Used returns how many symbols have a codeword.
func (c *Code) Used() int {
	return readOrZero(c.handle(), func(code *C.code_t) int { return int(C.code_used(code)) })
}

// Longest returns the length of the longest codeword.
func (c *Code) Longest() int {
	return readOrZero(c.handle(), func(code *C.code_t) int { return int(C.code_longest(code)) })
}

// Memory returns the bytes that the code holds outside the Go heap.
func (c *Code) Memory() int {
	return readOrZero(c.handle(), func(code *C.code_t) int { return int(C.code_memory(code)) })
}

// Codeword returns the codeword of a symbol, or [ErrSymbol].
func (c *Code) Codeword(symbol uint32) (found Codeword, err error) {
	err = c.handle().call(func(code *C.code_t) status {
		return C.code_codeword(code, C.uint32_t(symbol), (*C.uint64_t)(&found.Bits), (*C.uint8_t)(&found.Length))
	})
	return found, err
}

// AppendLengths appends a length for each id below [Code.Alphabet], as [FromLengths] takes them.
func (c *Code) AppendLengths(dst []uint8) ([]uint8, error) {
	return appendFrom(c.handle(), dst, 0, func(code *C.code_t, out []uint8) (n C.size_t, s status) {
		s = C.code_lengths(code, u8(out), size(out), &n)
		return
	})
}

// Codewords returns the symbols that have a codeword, in ascending order, and their codewords.
func (c *Code) Codewords() ([]uint32, []Codeword, error) {
	used := c.Used()
	symbols, bits, lengths := make([]uint32, used), make([]uint64, used), make([]uint8, used)
	if err := c.handle().call(func(code *C.code_t) status {
		return C.code_codewords(code, u32(symbols), u64(bits), u8(lengths), size(symbols), new(C.size_t))
	}); err != nil {
		return nil, nil, err
	}
	codewords := make([]Codeword, used)
	for i := range codewords {
		codewords[i] = Codeword{bits[i], lengths[i]}
	}
	return symbols, codewords, nil
}
