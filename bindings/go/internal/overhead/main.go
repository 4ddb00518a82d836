// Overhead times a million symbols through the package and through the C library, and counts the
// package's allocations. Both sides have the same code, symbols and buffers, and take turns. Times
// are the CPU time of the whole process, so Go's include its garbage collector.
//
// Usage, in bindings/go: go run ./internal/overhead
package main

/*
#cgo pkg-config: prefixcode
#include <prefixcode.h>
#include <time.h>

static double cpu_seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &now);
  return now.tv_sec + 1e-9 * now.tv_nsec;
}

// The time of one call of the given job, taken within C; negative if it fails.
static double time_in_c(int job, const code_t *code, const uint32_t *symbols, uint32_t *decoded,
                        size_t count, uint8_t *bytes, size_t size) {
  uint64_t bits;
  size_t taken, made;
  double start = cpu_seconds();
  code_status_t status =
      job == 0   ? code_encode(code, symbols, count, bytes, size, &bits)
      : job == 1 ? code_decode(code, bytes, size, decoded, count, &bits)
      : job == 2 ? code_frame_encode(code, symbols, count, bytes, size, &made)
                 : code_frame_decode(code, bytes, size, &taken, decoded, count, &made);
  return status == CODE_OK ? cpu_seconds() - start : -1;
}
*/
import "C"

import (
	"fmt"
	"log"
	"math/rand/v2"
	"slices"
	"testing"

	"prefixcode"
)

const count, alphabet, rounds = 1_000_000, 100_000, 401

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}

func median(values []float64) float64 {
	slices.Sort(values)
	return values[len(values)/2]
}

// compare gives the median time of each side, and the median of Go's over C's within a round.
func compare(inC, inGo func() float64) (c, goTime, ratio float64) {
	var cs, gos, ratios []float64
	for round := range rounds {
		if round%2 == 0 {
			c, goTime = inC(), inGo()
		} else {
			goTime, c = inGo(), inC()
		}
		if c < 0 {
			log.Fatal("the call from C failed")
		}
		cs, gos, ratios = append(cs, c), append(gos, goTime), append(ratios, goTime/c)
	}
	return median(cs), median(gos), median(ratios)
}

func report(scheme prefixcode.Scheme, weights []uint64, symbols []uint32) {
	code, err := prefixcode.Build(weights, scheme, nil)
	check(err)
	defer code.Close()
	var raw *C.code_t
	if C.code_build((*C.uint64_t)(&weights[0]), alphabet, C.code_scheme_t(scheme), nil, &raw) != C.CODE_OK {
		log.Fatal("C cannot build the code")
	}
	defer C.code_free(raw)

	// In the order of time_in_c's jobs. Each decoder reads what the job before it left in bytes.
	bytes, decoded := make([]byte, code.FrameBound(count)), make([]uint32, count)
	for index, job := range []struct {
		name string
		call func()
	}{
		{"encode", func() { _, _, err = code.AppendEncode(bytes[:0], symbols) }},
		{"decode", func() { _, _, err = code.AppendDecode(decoded[:0], bytes, count) }},
		{"encode frame", func() { _, err = code.AppendFrame(bytes[:0], symbols) }},
		{"decode frame", func() { _, _, err = code.AppendDecodeFrame(decoded[:0], bytes) }},
	} {
		clear(decoded)
		c, goTime, ratio := compare(func() float64 {
			return float64(C.time_in_c(C.int(index), raw, (*C.uint32_t)(&symbols[0]), (*C.uint32_t)(&decoded[0]),
				count, (*C.uint8_t)(&bytes[0]), C.size_t(len(bytes))))
		}, func() float64 {
			start := C.cpu_seconds()
			job.call()
			check(err)
			return float64(C.cpu_seconds() - start)
		})
		if index%2 == 1 && !slices.Equal(decoded, symbols) {
			log.Fatal("the decoded symbols differ")
		}
		fmt.Printf("%-16s %-13s %7.3f %7.3f %7.3f %12.0f\n",
			scheme, job.name, 1e3*c, 1e3*goTime, ratio, testing.AllocsPerRun(5, job.call))
	}
}

func main() {
	zipf := rand.NewZipf(rand.New(rand.NewPCG(1, 2)), 1.1, 1, alphabet-1)
	symbols, weights := make([]uint32, count), make([]uint64, alphabet)
	for i := range symbols {
		symbols[i] = uint32(zipf.Uint64())
	}
	check(prefixcode.Histogram(weights, symbols))

	fmt.Printf("%d Zipf symbols over %d ids, %s kernel, medians of %d rounds\n", count, alphabet, prefixcode.Kernel(), rounds)
	fmt.Printf("%-16s %-13s %7s %7s %7s %12s\n", "scheme", "call", "C ms", "Go ms", "Go / C", "allocations")
	report(prefixcode.MatrixCompact, weights, symbols)
	report(prefixcode.CanonicalTable, weights, symbols)
}
