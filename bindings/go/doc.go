// Package prefixcode builds prefix-free codes for large alphabets, and encodes and decodes with
// them. It is a thin layer over libprefixcode, which it finds through pkg-config.
//
// To compress an array of integers, call [AppendCompress] and [AppendDecompress]. For a code of
// your own, count symbols with [Histogram], make a [Code] with [Build], and then use plain bit
// streams ([Code.AppendEncode]), checksummed frames ([Code.AppendFrame]), a [Reader] and [Writer],
// or a [BitReader] and [BitWriter]. [Keys] compresses strings and keeps their order, and a
// [Sequence] answers queries while compressed. An [AdaptiveWriter] needs no counts, and a
// [LetterCode] writes letters of unequal cost.
//
// A function named Append adds its result to dst, as the built-in append does, and allocates
// nothing if dst has room. It may overwrite all of dst's spare capacity. If that overlaps an input,
// the result goes to a new array instead. On failure it returns dst with its old length,
// except for [LetterCode.AppendDecode], which keeps the symbols before the fault.
//
// A Code, LetterCode, Keys or Sequence never changes, and is safe for concurrent use. Each holds
// memory outside the Go heap, which Close releases at once and the garbage collector some time
// after the last use. Close may be called twice, and beside other calls. After it, and on a zero
// value, a method returns [ErrClosed] or, if it has no error, zero.
package prefixcode
