package prefixcode

import (
	"errors"
	"math/rand/v2"
	"reflect"
	"testing"
)

func must[T any](value T, err error) T {
	ok(err)
	return value
}

func ok(err error) {
	if err != nil {
		panic(err)
	}
}

func equal[T any](t *testing.T, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Fatalf("got %.200v, want %.200v", any(got), any(want))
	}
}

func fails(t *testing.T, err, want error) {
	t.Helper()
	if !errors.Is(err, want) {
		t.Fatalf("got the error %v, want %v", err, want)
	}
}

// second and third pick the error from a call's results.
func second[A any](_ A, err error) error        { return err }
func third[A, B any](_ A, _ B, err error) error { return err }

// sample returns skewed symbols below alphabet, and a code for them.
func sample(count int, alphabet uint64, scheme Scheme) ([]uint32, *Code) {
	zipf := rand.NewZipf(rand.New(rand.NewPCG(1, 2)), 1.1, 1, alphabet-1)
	symbols, weights := make([]uint32, count), make([]uint64, alphabet)
	for i := range symbols {
		symbols[i] = uint32(zipf.Uint64())
	}
	ok(Histogram(weights, symbols))
	return symbols, must(Build(weights, scheme, nil))
}

// tiny returns the code 0, 10, 11.
func tiny() *Code { return must(FromLengths([]uint8{1, 2, 2}, CanonicalTable, nil)) }
