// exchange.c, in Go.
package main

import (
	"log"
	"os"
	"slices"

	"prefixcode"
)

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func must[T any](value T, err error) T {
	check(err)
	return value
}

func main() {
	symbols := make([]uint32, 20000)
	for i := range symbols {
		symbols[i] = uint32(i * i % 1009 % (1 + i%700))
	}
	if os.Args[1] == "write" {
		weights := make([]uint64, 700)
		check(prefixcode.Histogram(weights, symbols))
		code := must(prefixcode.Build(weights, prefixcode.CanonicalTable, nil))
		check(os.WriteFile(os.Args[2], must(code.MarshalBinary()), 0o666))
		check(os.WriteFile(os.Args[3], must(code.AppendFrame(nil, symbols)), 0o666))
		return
	}
	var code prefixcode.Code
	check(code.UnmarshalBinary(must(os.ReadFile(os.Args[2]))))
	decoded, _, err := code.AppendDecodeFrame(nil, must(os.ReadFile(os.Args[3])))
	check(err)
	if !slices.Equal(decoded, symbols) {
		log.Fatal("the symbols differ")
	}
}
