package prefixcode

import (
	"errors"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"runtime"
	"sync"
	"testing"
	"time"
)

func TestUseAfterClose(t *testing.T) {
	closed := tiny()
	ok(closed.Close())
	for _, code := range []*Code{closed, {}, nil} {
		ok(code.Close())
		equal(t, code.Used(), 0)
		fails(t, third(code.AppendEncode(nil, nil)), ErrClosed)
		fails(t, second(code.MarshalBinary()), ErrClosed)
		fails(t, second(code.Convert(Tree)), ErrClosed)
		fails(t, second(NewWriter(io.Discard, code, PadZeros)), ErrClosed)
		fails(t, second(ExportJPEG([]JPEGTable{{0, tiny()}, {1, code}})), ErrClosed)
	}
	keys, sequence := must(BuildKeys([]string{}, 0)), must(BuildSequence(nil))
	ok(errors.Join(keys.Close(), keys.Close(), sequence.Close(), sequence.Close()))
	fails(t, second(keys.AppendEncode(nil, nil)), ErrClosed)
	fails(t, second(sequence.Rank(0, 0)), ErrClosed)
	fails(t, second(new(Reader).Read(nil)), ErrClosed)
	fails(t, second(new(Writer).Write(nil)), ErrClosed)
}

func TestTheLastCallFreesOnce(t *testing.T) {
	freed := 0
	h := adopt(0, func(int) { freed++ })
	ok(h.call(func(int) status {
		h.close()
		h.close()
		equal(t, freed, 0)
		equal(t, h.enter(), false)
		return 0
	}))
	h.close()
	equal(t, freed, 1)
}

func TestCloseBesideCalls(t *testing.T) {
	for range 20 {
		symbols, code := sample(2000, 500, MatrixCompact)
		var started, ended sync.WaitGroup
		for range 4 {
			started.Add(1)
			ended.Add(1)
			go func() {
				defer ended.Done()
				frame, err := code.AppendFrame(nil, symbols)
				started.Done()
				for err == nil {
					_, _, err = code.AppendDecodeFrame(nil, frame)
					runtime.Gosched()
				}
				if !errors.Is(err, ErrClosed) {
					t.Error(err)
				}
				code.Close()
			}()
		}
		started.Wait()
		code.Close()
		ended.Wait()
	}
}

func TestCloseBesideAStream(t *testing.T) {
	symbols, code := sample(100, 50, CanonicalTable)
	w := must(NewWriter(io.Discard, code, PadZeros))
	r := must(NewReader(rand.NewChaCha8([32]byte{}), code, math.MaxUint64))
	for stream, step := range map[io.Closer]func([]uint32) (int, error){w: w.Write, r: r.Read} {
		must(step(symbols))
		go stream.Close()
		var err error
		for err == nil {
			_, err = step(symbols)
			runtime.Gosched()
		}
		fails(t, err, ErrClosed)
		ok(stream.Close())
	}
}

func TestAForgottenHandleIsCollected(t *testing.T) {
	freed := make(chan bool, 1)
	code := tiny()
	free := code.h.free
	code.h.free = notify(free, freed)
	for range 100 {
		runtime.GC()
		select {
		case <-freed:
			return
		case <-time.After(100 * time.Millisecond):
		}
	}
	t.Fatal("the code was never freed")
}

func notify[P any](free func(P), freed chan<- bool) func(P) {
	return func(p P) { free(p); freed <- true }
}

func TestEachGoroutineGetsItsOwnCause(t *testing.T) {
	code := tiny()
	var group sync.WaitGroup
	for symbol := range uint32(8) {
		group.Add(1)
		go func() {
			defer group.Done()
			want := fmt.Sprintf("prefixcode: symbol %d has no codeword", 10+symbol)
			for range 500 {
				if _, err := code.Codeword(10 + symbol); err.Error() != want {
					t.Errorf("got %v, want %v", err, want)
				}
			}
		}()
	}
	group.Wait()
}
