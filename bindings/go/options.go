// The options for building and loading, the bit orders, and the kinds of padding.

package prefixcode

// #include <prefixcode.h>
import "C"

// A BitOrder says which end of a byte the first bit of a stream goes to.
type BitOrder uint32

// The bit orders.
const (
	MSBFirst BitOrder = C.CODE_MSB_FIRST // JPEG, bzip2, HPACK, bytes.Compare order
	LSBFirst BitOrder = C.CODE_LSB_FIRST // DEFLATE, Brotli, Vorbis
)

// Padding says what fills the last byte of a stream.
type Padding uint32

// The kinds of padding.
const (
	PadZeros Padding = C.CODE_PAD_ZEROS
	PadOnes  Padding = C.CODE_PAD_ONES // JPEG, HPACK
)

// Options say how to build or load. A nil *Options, or zero in a field, means the default.
type Options struct {
	MaxLength   uint32   // the longest codeword, 1 to 64; a code from weights is limited to fit
	BitOrder    BitOrder // of plain streams
	MaxAlphabet uint32   // the most symbols that stored data may make the loader hold; by default 2^28
	CutDepth    uint32   // for Balanced: the depth from which subtrees are balanced, 1 to 28
	JumpBits    uint32   // for MatrixJump: the levels taken in one step, 1 to 16
	ShortLength uint32   // for AlphabeticBSDFast: the longest codeword in constant time, 1 to 24

	CacheBytes     uint32 // for the compact schemes: the most bytes for caches; 1 leaves them out
	AdaptiveMemory uint32 // for adaptive coding: the most bytes that a decoder may hold
}

func (o *Options) raw() *C.code_options_t {
	if o == nil {
		return nil
	}
	return &C.code_options_t{
		size:            C.sizeof_code_options_t,
		max_length:      C.uint32_t(o.MaxLength),
		bit_order:       C.uint32_t(o.BitOrder),
		max_alphabet:    C.uint32_t(o.MaxAlphabet),
		cut_depth:       C.uint32_t(o.CutDepth),
		jump_bits:       C.uint32_t(o.JumpBits),
		short_length:    C.uint32_t(o.ShortLength),
		cache_bytes:     C.uint32_t(o.CacheBytes),
		adaptive_memory: C.uint32_t(o.AdaptiveMemory),
	}
}
