// Decoding a plain stream in pieces.

package prefixcode

/*
#include <prefixcode.h>

#cgo noescape code_decode_stream
#cgo nocallback code_decode_stream
*/
import "C"

import (
	"bufio"
	"io"
	"sync"
)

// streamBuffer is the size of the pieces in which a Reader and a Writer pass bytes.
const streamBuffer = 64 << 10

// A Reader decodes a plain stream from an [io.Reader].
type Reader struct {
	h      *handle[*C.code_decoder_t]
	mu     sync.Mutex
	source *bufio.Reader
}

// NewReader returns a Reader of the count symbols in r. If r is a [*bufio.Reader], the bytes after
// the stream stay in it; from any other, the Reader may read ahead.
func NewReader(r io.Reader, code *Code, count uint64) (*Reader, error) {
	return newReader(r, code, func(code *C.code_t, out **C.code_decoder_t) status {
		return C.code_decoder_new(code, C.uint64_t(count), out)
	})
}

// NewReaderUntil is [NewReader] for a stream whose last symbol is stop.
func NewReaderUntil(r io.Reader, code *Code, stop uint32) (*Reader, error) {
	return newReader(r, code, func(code *C.code_t, out **C.code_decoder_t) status {
		return C.code_decoder_new_until(code, C.uint32_t(stop), out)
	})
}

func newReader(r io.Reader, code *Code, construct func(*C.code_t, **C.code_decoder_t) status) (*Reader, error) {
	var decoder *C.code_decoder_t
	if err := code.handle().call(func(code *C.code_t) status { return construct(code, &decoder) }); err != nil {
		return nil, err
	}
	source, buffered := r.(*bufio.Reader)
	if !buffered {
		source = bufio.NewReaderSize(r, streamBuffer)
	}
	return &Reader{h: adopt(decoder, func(d *C.code_decoder_t) { C.code_decoder_free(d) }), source: source}, nil
}

// Read decodes up to len(symbols) symbols, as [io.Reader] reads bytes. It returns [io.EOF] after
// the last symbol, and [ErrTruncated] if the input ends before it.
func (r *Reader) Read(symbols []uint32) (int, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.h == nil {
		return 0, ErrClosed
	}
	for {
		var consumed, produced C.size_t
		in, _ := r.source.Peek(r.source.Buffered())
		err := r.h.call(func(decoder *C.code_decoder_t) status {
			return C.code_decode_stream(decoder, u8(in), size(in), &consumed, u32(symbols), size(symbols), &produced)
		})
		r.source.Discard(int(consumed))
		if err != nil || produced > 0 || len(symbols) == 0 {
			return int(produced), err
		}
		if readOrZero(r.h, finishDecoder) == C.CODE_OK {
			return 0, r.end()
		}
		if _, err := r.source.Peek(1); err == io.EOF {
			return 0, r.end()
		} else if err != nil {
			return 0, err
		}
	}
}

func finishDecoder(decoder *C.code_decoder_t) status { return C.code_decoder_finish(decoder) }

// end gives io.EOF if the stream is complete, and else says that it is cut short or closed.
func (r *Reader) end() error {
	if err := r.h.call(finishDecoder); err != nil {
		return err
	}
	return io.EOF
}

// Close releases the Reader, and leaves its source open. It always returns nil.
func (r *Reader) Close() error { return r.h.close() }
