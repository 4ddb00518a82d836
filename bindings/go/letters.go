// Codes over letters of unequal cost.

package prefixcode

/*
#include <prefixcode.h>

#cgo noescape code_letters_encode
#cgo nocallback code_letters_encode
#cgo noescape code_letters_decode
#cgo nocallback code_letters_decode
*/
import "C"

import "slices"

type letterCode = *C.code_letters_t

// A LetterCode is a prefix-free code over 2 to 256 letters, each with its own cost. A letter takes
// one byte, which holds its index among the costs. Goroutines share a LetterCode freely.
type LetterCode struct{ h *handle[letterCode] }

func newLetterCode(construct func(out *letterCode) status) (*LetterCode, error) {
	h, err := create(func(code letterCode) { C.code_letters_free(code) }, construct)
	if err != nil {
		return nil, err
	}
	return &LetterCode{h}, nil
}

func (c *LetterCode) handle() *handle[letterCode] {
	if c == nil {
		return nil
	}
	return c.h
}

// BuildLetterCode returns the code in which symbol i has weights[i] and letter j costs costs[j],
// with as low a total cost as can be found. For equal costs that is the optimum. A cost of 0 is
// [ErrArgument], and one above 255 times the costs' greatest common divisor is [ErrLimit].
func BuildLetterCode(weights []uint64, costs []uint32, options *Options) (*LetterCode, error) {
	return newLetterCode(func(out *letterCode) status {
		return C.code_letters_build(u64(weights), size(weights), u32(costs), size(costs), options.raw(), out)
	})
}

// LoadLetterCode is [Load] for what [LetterCode.MarshalBinary] stored.
func LoadLetterCode(data []byte, options *Options) (*LetterCode, error) {
	return newLetterCode(func(out *letterCode) status {
		return C.code_letters_deserialize(u8(data), size(data), options.raw(), out)
	})
}

// Close releases the code. It always returns nil.
func (c *LetterCode) Close() error { return c.handle().close() }

// AppendBinary implements [encoding.BinaryAppender].
func (c *LetterCode) AppendBinary(dst []byte) ([]byte, error) {
	return appendFrom(c.handle(), dst, c.Memory(), func(code letterCode, out []byte) (n C.size_t, s status) {
		s = C.code_letters_serialize(code, u8(out), size(out), &n)
		return
	})
}

// MarshalBinary implements [encoding.BinaryMarshaler].
func (c *LetterCode) MarshalBinary() ([]byte, error) { return c.AppendBinary(nil) }

// UnmarshalBinary is as [Code.UnmarshalBinary].
func (c *LetterCode) UnmarshalBinary(data []byte) error {
	loaded, err := LoadLetterCode(data, nil)
	return replace(&c.h, loaded.handle(), err)
}

// Costs returns the letters' costs, as they were given.
func (c *LetterCode) Costs() []uint32 {
	costs, _ := appendFrom(c.handle(), []uint32(nil), 0, func(code letterCode, out []uint32) (n C.size_t, s status) {
		s = C.code_letters_costs(code, u32(out), size(out), &n)
		return
	})
	return costs
}

// Alphabet returns the number of weights that the code was made from.
func (c *LetterCode) Alphabet() int {
	return readOrZero(c.handle(), func(code letterCode) int { return int(C.code_letters_alphabet(code)) })
}

// Used returns how many symbols have a codeword.
func (c *LetterCode) Used() int {
	return readOrZero(c.handle(), func(code letterCode) int { return int(C.code_letters_used(code)) })
}

// Memory returns the bytes that the code holds outside the Go heap.
func (c *LetterCode) Memory() int {
	return readOrZero(c.handle(), func(code letterCode) int { return int(C.code_letters_memory(code)) })
}

// Codeword returns the letters of a symbol's codeword, or [ErrSymbol] if it has none.
func (c *LetterCode) Codeword(symbol uint32) ([]byte, error) {
	return c.AppendEncode(nil, []uint32{symbol})
}

// Cost returns the sum of the costs of the letters in a symbol's codeword.
func (c *LetterCode) Cost(symbol uint32) (uint64, error) {
	var cost C.uint64_t
	err := c.handle().call(func(code letterCode) status { return C.code_letters_cost(code, C.uint32_t(symbol), &cost) })
	return uint64(cost), err
}

// EncodeBound returns room that is enough for the letters of any count symbols.
func (c *LetterCode) EncodeBound(count int) int {
	return bound(c.handle(), count, func(code letterCode, n C.size_t) C.size_t { return C.code_letters_encode_bound(code, n) })
}

// AppendEncode appends the codewords of symbols to dst.
func (c *LetterCode) AppendEncode(dst []byte, symbols []uint32) ([]byte, error) {
	return appendFrom(c.handle(), avoidOverlap(dst, symbols), 0, func(code letterCode, out []byte) (n C.size_t, s status) {
		s = C.code_letters_encode(code, u32(symbols), size(symbols), u8(out), size(out), &n)
		return
	})
}

// AppendDecode appends the symbols of letters to dst. After [ErrTruncated] or [ErrCorrupt] it has
// still appended those before the fault, and rest starts with the faulty codeword. So letters that
// arrive in pieces are decoded by putting rest before the next piece.
func (c *LetterCode) AppendDecode(dst []uint32, letters []byte) (symbols []uint32, rest []byte, err error) {
	symbols, rest = avoidOverlap(dst, letters), letters
	for {
		// Codewords are often long, so room for a symbol a letter would be mostly wasted.
		symbols = slices.Grow(symbols, min(len(rest), 4096))
		var consumed, produced C.size_t
		room := symbols[len(symbols):cap(symbols)]
		err = c.handle().call(func(code letterCode) status {
			return C.code_letters_decode(code, u8(rest), size(rest), &consumed, u32(room), size(room), &produced)
		})
		symbols, rest = symbols[:len(symbols)+int(produced)], rest[consumed:]
		if err != nil || len(rest) == 0 {
			return symbols, rest, err
		}
	}
}
