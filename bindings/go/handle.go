//go:build cgo

package prefixcode

import (
	"runtime"
	"sync/atomic"
)

// A handle owns the C object that P points to. It counts the calls under way, so that Close neither
// waits for them nor frees the object while they use it. Close or the last call to return,
// whichever comes later, frees the object.
type handle[P any] struct {
	pointer P
	free    func(P)
	// state is 1 until Close, plus 2 for each call under way. Once 0, it stays 0.
	state atomic.Int64
	// tables holds, for a code, the flat tables that BitReader and BitWriter make when they first
	// meet it: one for each kind of table and bit order.
	tables [2][2]atomic.Pointer[Table]
}

func adopt[P any](pointer P, free func(P)) *handle[P] {
	h := &handle[P]{pointer: pointer, free: free}
	h.state.Store(1)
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

// enter reports whether the object is there, and if so keeps it until leave.
func (h *handle[P]) enter() bool {
	for h != nil {
		state := h.state.Load()
		if state&1 == 0 {
			break
		}
		if h.state.CompareAndSwap(state, state+2) {
			return true
		}
	}
	return false
}

func (h *handle[P]) leave() {
	if h.state.Add(-2) == 0 {
		h.free(h.pointer)
	}
	runtime.KeepAlive(h)
}

func (h *handle[P]) close() error {
	if h != nil && h.state.And(^1) == 1 {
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

// fact reads a fact about the object, or gives zero if it is closed.
func fact[P, T any](h *handle[P], read func(P) T) (value T) {
	if h.enter() {
		defer h.leave()
		value = read(h.pointer)
	}
	return value
}
