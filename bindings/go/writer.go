// Encoding a plain stream in pieces.

package prefixcode

/*
#include <prefixcode.h>

#cgo noescape code_encode_stream
#cgo nocallback code_encode_stream
#cgo noescape code_encoder_finish
#cgo nocallback code_encoder_finish
*/
import "C"

import (
	"io"
	"slices"
	"sync"
)

// A Writer encodes a plain stream to an [io.Writer]. The stream is whole only after Close.
type Writer struct {
	h       *handle[*C.code_encoder_t]
	mu      sync.Mutex
	sink    io.Writer
	padding Padding
	pending []byte // encoded, and not yet written
	bits    uint64
	err     error // the sink's, after which the stream cannot go on
}

// NewWriter returns a Writer whose last byte will be filled with padding.
func NewWriter(w io.Writer, code *Code, padding Padding) (*Writer, error) {
	if padding != PadZeros && padding != PadOnes {
		return nil, &failure{ErrArgument, "no such kind of padding"}
	}
	var encoder *C.code_encoder_t
	if err := code.handle().call(func(code *C.code_t) status { return C.code_encoder_new(code, &encoder) }); err != nil {
		return nil, err
	}
	h := adopt(encoder, func(e *C.code_encoder_t) { C.code_encoder_free(e) })
	return &Writer{h: h, sink: w, padding: padding, pending: make([]byte, 0, streamBuffer)}, nil
}

// Write encodes symbols, as [io.Writer] writes bytes. After [ErrSymbol] the stream holds the first
// done symbols, and can go on; after an error of the sink it cannot.
func (w *Writer) Write(symbols []uint32) (done int, err error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	for w.err == nil {
		var consumed, produced C.size_t
		in, out := symbols[done:], w.pending[len(w.pending):cap(w.pending)]
		err = w.h.call(func(encoder *C.code_encoder_t) status {
			return C.code_encode_stream(encoder, u32(in), size(in), &consumed, u8(out), size(out), &produced)
		})
		done += int(consumed)
		w.pending = w.pending[:len(w.pending)+int(produced)]
		if err != nil || done == len(symbols) {
			return done, err
		}
		if len(w.pending) == cap(w.pending) {
			w.flush()
		}
	}
	return done, w.err
}

// Flush writes what is buffered. The last few bytes may stay behind until Close.
func (w *Writer) Flush() error {
	w.mu.Lock()
	defer w.mu.Unlock()
	if _, open := w.count(); !open {
		return ErrClosed
	}
	return w.flush()
}

func (w *Writer) flush() error {
	if w.err == nil && len(w.pending) > 0 {
		var written int
		if written, w.err = w.sink.Write(w.pending); w.err == nil && written < len(w.pending) {
			w.err = io.ErrShortWrite
		}
		w.pending = w.pending[:0]
	}
	return w.err
}

// Bits returns the bits of the symbols written so far, without padding, also after Close.
func (w *Writer) Bits() uint64 {
	w.mu.Lock()
	defer w.mu.Unlock()
	bits, _ := w.count()
	return bits
}

// count returns the bits written so far, and whether the Writer is open. It keeps the number, since
// the encoder is gone after Close.
func (w *Writer) count() (bits uint64, open bool) {
	if open = w.h.enter(); open {
		defer w.h.leave()
		w.bits = uint64(C.code_encoder_bits(w.h.pointer))
	}
	return w.bits, open
}

// Close ends the stream and releases the Writer. It leaves the sink open.
func (w *Writer) Close() (err error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if _, open := w.count(); !open {
		return w.err
	}
	defer w.h.close()
	w.pending, err = appendFrom(w.h, slices.Grow(w.pending, C.CODE_ENCODER_FINISH_BOUND), 0, func(encoder *C.code_encoder_t, out []byte) (n C.size_t, s status) {
		s = C.code_encoder_finish(encoder, C.uint32_t(w.padding), u8(out), size(out), &n)
		return
	})
	if err != nil {
		return err
	}
	return w.flush()
}
