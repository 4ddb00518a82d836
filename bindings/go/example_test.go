package prefixcode_test

import (
	"bytes"
	"errors"
	"fmt"
	"log"

	"prefixcode"
)

func check[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

func Example() {
	text := []byte("abracadabra")
	weights := make([]uint64, 256)
	if err := prefixcode.Histogram(weights, text); err != nil {
		log.Fatal(err)
	}
	code := check(prefixcode.Build(weights, prefixcode.CanonicalTable, nil))
	defer code.Close()

	frame := check(code.AppendFrameBytes(nil, text))
	decoded, _, err := code.AppendDecodeFrameBytes(nil, frame)
	fmt.Println(string(decoded), err)
	// Output: abracadabra <nil>
}

func ExampleCode_AppendEncode() {
	code := check(prefixcode.FromLengths([]uint8{1, 2, 2}, prefixcode.CanonicalTable, nil))
	defer code.Close()

	stream, bits, _ := code.AppendEncode(nil, []uint32{2, 0, 1})
	fmt.Printf("%08b, %d bits\n", stream, bits)
	_, _, err := code.AppendEncode(nil, []uint32{3})
	fmt.Println(errors.Is(err, prefixcode.ErrSymbol), err)
	// Output:
	// [11010000], 5 bits
	// true prefixcode: symbol 3 has no codeword
}

func ExampleWriter() {
	const stop = 2
	code := check(prefixcode.Build([]uint64{9, 4, 1}, prefixcode.CanonicalCompact, nil))
	defer code.Close()

	var file bytes.Buffer
	w := check(prefixcode.NewWriter(&file, code, prefixcode.PadZeros))
	check(w.Write([]uint32{0, 1, 0, stop}))
	if err := w.Close(); err != nil {
		log.Fatal(err)
	}

	r := check(prefixcode.NewReaderUntil(&file, code, stop))
	defer r.Close()
	symbols := make([]uint32, 100)
	fmt.Println(symbols[:check(r.Read(symbols))])
	// Output: [0 1 0 2]
}

func ExampleKeys() {
	keys := check(prefixcode.BuildKeys([]string{"user/ada", "user/alan", "user/grace"}, 0))
	defer keys.Close()

	low := check(keys.AppendEncode(nil, []byte("user/adele")))
	high := check(keys.AppendEncode(nil, []byte("user/zed")))
	fmt.Println(bytes.Compare(low, high), string(check(keys.AppendDecode(nil, high))))
	// Output: -1 user/zed
}

func ExampleSequence() {
	sequence := check(prefixcode.BuildSequence([]uint32{5, 9, 5, 5, 9}))
	defer sequence.Close()

	fmt.Println(check(sequence.Access(1)), check(sequence.Rank(5, 3)), check(sequence.Select(9, 1)))
	// Output: 9 2 4
}
