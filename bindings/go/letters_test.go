package prefixcode

import (
	"slices"
	"testing"
)

func TestLetterCode(t *testing.T) {
	// The codewords are 00, 10, none, 010, 11 and 011.
	built := must(BuildLetterCode([]uint64{8, 5, 0, 3, 2, 1}, []uint32{10, 20}, nil))
	var code LetterCode
	ok(code.UnmarshalBinary(must(built.MarshalBinary())))
	equal(t, code.Costs(), []uint32{10, 20})
	equal(t, []int{code.Alphabet(), code.Used(), code.Memory(), code.EncodeBound(2)}, []int{6, 5, built.Memory(), 10})
	equal(t, must(code.Codeword(3)), []byte{0, 1, 0})
	equal(t, must(code.Cost(3)), 40)

	text := slices.Repeat([]uint32{0, 5, 1}, 3000)
	letters := must(code.AppendEncode(nil, text))
	equal(t, letters, slices.Repeat([]byte{0, 0, 0, 1, 1, 1, 0}, 3000))
	symbols, rest, err := code.AppendDecode([]uint32{9}, letters[:len(letters)-3])
	fails(t, err, ErrTruncated)
	equal(t, rest, []byte{0, 1})
	symbols, rest, err = code.AppendDecode(symbols, append(slices.Clip(rest), letters[len(letters)-3:]...))
	ok(err)
	equal(t, len(rest), 0)
	equal(t, symbols, append([]uint32{9}, text...))
}

func TestLetterCodeFailures(t *testing.T) {
	fails(t, second(BuildLetterCode(nil, []uint32{1, 0}, nil)), ErrArgument)
	fails(t, second(BuildLetterCode(nil, []uint32{1, 256}, nil)), ErrLimit)
	code := must(BuildLetterCode([]uint64{1, 0, 1}, []uint32{1, 2}, nil))
	fails(t, second(code.Codeword(1)), ErrSymbol)
	fails(t, third(code.AppendDecode(nil, []byte{2})), ErrCorrupt)
	fails(t, second(LoadLetterCode(must(code.MarshalBinary()), &Options{MaxAlphabet: 2})), ErrLimit)
	ok(code.Close())
	fails(t, third(code.AppendDecode(nil, nil)), ErrClosed)
	fails(t, second((*LetterCode)(nil).Cost(0)), ErrClosed)
}
