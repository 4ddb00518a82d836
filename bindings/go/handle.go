//go:build cgo

// Owning a C object, so that it is freed once, and never during a call.

package prefixcode

import (
	"runtime"
	"sync/atomic"
)

// The parts of a handle's state.
const (
	openBit = 1
	oneCall = 2
)

// A handle owns the C object that P points to. It counts the calls under way, so that Close neither
// waits for them nor frees the object while they use it. Close or the last call to return,
// whichever comes later, frees the object.
type handle[P any] struct {
	pointer P
	free    func(P)
	// state has openBit until Close, plus oneCall for each call under way. Once 0, it stays 0.
	state atomic.Int64
	// tables holds, for a code, the flat tables that BitReader and BitWriter make when they first
	// meet it: one for each kind of table and bit order.
	tables [2][2]atomic.Pointer[Table]
}

// adopt makes a handle for an object that C has made.
func adopt[P any](pointer P, free func(P)) *handle[P] {
	h := &handle[P]{pointer: pointer, free: free}
	h.state.Store(openBit)
	runtime.SetFinalizer(h, (*handle[P]).close)
	return h
}

// create makes a handle from a C constructor.
func create[P any](free func(P), construct func(out *P) status) (*handle[P], error) {
	var pointer P
	if err := check(func() status { return construct(&pointer) }); err != nil {
		return nil, err
	}
	return adopt(pointer, free), nil
}

// enter reports whether the handle is open. If so, the object stays alive until leave.
func (h *handle[P]) enter() bool {
	for h != nil {
		state := h.state.Load()
		if state&openBit == 0 {
			break
		}
		if h.state.CompareAndSwap(state, state+oneCall) {
			return true
		}
	}
	return false
}

func (h *handle[P]) leave() {
	if h.state.Add(-oneCall) == 0 {
		h.free(h.pointer)
	}
	runtime.KeepAlive(h)
}

func (h *handle[P]) close() error {
	if h != nil && h.state.And(^openBit) == openBit {
		h.free(h.pointer)
	}
	return nil
}

// call makes a C call on the object.
func (h *handle[P]) call(call func(P) status) error {
	if !h.enter() {
		return ErrClosed
	}
	defer h.leave()
	return check(func() status { return call(h.pointer) })
}

// replace finishes an UnmarshalBinary. If loading succeeded, it closes *h and puts loaded there.
func replace[P any](h **handle[P], loaded *handle[P], err error) error {
	if err == nil {
		(*h).close()
		*h = loaded
	}
	return err
}

// readOrZero makes a C call that cannot fail, such as one for a size. It gives zero if the object
// is closed.
func readOrZero[P, T any](h *handle[P], read func(P) T) (value T) {
	if h.enter() {
		defer h.leave()
		value = read(h.pointer)
	}
	return value
}
