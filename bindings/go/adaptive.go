// Adaptive coding: a writer and a reader for one pass over any ids, with no stored code.

package prefixcode

/*
#include <prefixcode.h>

#cgo noescape code_adaptive_encode
#cgo nocallback code_adaptive_encode
#cgo noescape code_adaptive_decode
#cgo nocallback code_adaptive_decode
*/
import "C"

import (
	"bufio"
	"io"
	"sync"
)

type (
	adaptiveEncoder = *C.code_adaptive_encoder_t
	adaptiveDecoder = *C.code_adaptive_decoder_t
)

// An AdaptiveWriter encodes any uint32 ids to an [io.Writer] in one pass, with no counts beforehand
// and no stored code. The stream is whole only after Close.
type AdaptiveWriter struct {
	h  *handle[adaptiveEncoder]
	mu sync.Mutex
	// sink keeps the first error of the writer under it, after which the stream cannot go on.
	sink *bufio.Writer
}

// NewAdaptiveWriter returns a writer at the start of a stream. Of the options, only AdaptiveMemory
// applies: the stream's reader will need no more than that.
func NewAdaptiveWriter(w io.Writer, options *Options) (*AdaptiveWriter, error) {
	h, err := create(func(encoder adaptiveEncoder) { C.code_adaptive_encoder_free(encoder) },
		func(out *adaptiveEncoder) status { return C.code_adaptive_encoder_new(options.raw(), out) })
	if err != nil {
		return nil, err
	}
	return &AdaptiveWriter{h: h, sink: bufio.NewWriterSize(w, streamBuffer)}, nil
}

// emit makes a C call that writes straight into the sink's buffer, in which it gets at least the
// room that a flush needs.
func (w *AdaptiveWriter) emit(write func(adaptiveEncoder, []byte) (C.size_t, status)) error {
	if w.h == nil {
		return ErrClosed
	}
	if w.sink.Available() < C.CODE_ADAPTIVE_FLUSH_BOUND {
		if err := w.sink.Flush(); err != nil {
			return err
		}
	}
	bytes, err := appendFrom(w.h, w.sink.AvailableBuffer(), 0, write)
	if err == nil {
		_, err = w.sink.Write(bytes)
	}
	return err
}

// Write encodes symbols, as [io.Writer] writes bytes.
func (w *AdaptiveWriter) Write(symbols []uint32) (done int, err error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	for {
		var consumed C.size_t
		rest := symbols[done:]
		err = w.emit(func(encoder adaptiveEncoder, out []byte) (n C.size_t, s status) {
			s = C.code_adaptive_encode(encoder, u32(rest), size(rest), &consumed, u8(out), size(out), &n)
			return
		})
		if done += int(consumed); err != nil || done == len(symbols) {
			return done, err
		}
	}
}

// Flush writes all that a reader needs for every symbol so far, with a checksum. That adds about 6
// bytes to the stream, which goes on with all that it has learnt.
func (w *AdaptiveWriter) Flush() error {
	w.mu.Lock()
	defer w.mu.Unlock()
	err := w.emit(func(encoder adaptiveEncoder, out []byte) (n C.size_t, s status) {
		s = C.code_adaptive_flush(encoder, u8(out), size(out), &n)
		return
	})
	if err != nil {
		return err
	}
	return w.sink.Flush()
}

// Close ends the stream and releases the writer. It leaves the sink open. A second call gives the
// same result as the first.
func (w *AdaptiveWriter) Close() error {
	w.mu.Lock()
	defer w.mu.Unlock()
	if w.h == nil {
		return nil
	}
	defer w.h.close()
	err := w.emit(func(encoder adaptiveEncoder, out []byte) (n C.size_t, s status) {
		s = C.code_adaptive_encoder_finish(encoder, u8(out), size(out), &n)
		return
	})
	if err != nil && err != ErrClosed {
		return err
	}
	return w.sink.Flush()
}

// An AdaptiveReader decodes what an [AdaptiveWriter] wrote. Its input need not be trusted.
type AdaptiveReader struct {
	h      *handle[adaptiveDecoder]
	mu     sync.Mutex
	source *bufio.Reader
}

// NewAdaptiveReader returns a reader of the stream in r. It never holds more than the options'
// AdaptiveMemory, and Read gives [ErrLimit] for a stream that needs more. If r is a
// [*bufio.Reader], the bytes after the stream stay in it; from any other, the reader may read
// ahead.
func NewAdaptiveReader(r io.Reader, options *Options) (*AdaptiveReader, error) {
	h, err := create(func(decoder adaptiveDecoder) { C.code_adaptive_decoder_free(decoder) },
		func(out *adaptiveDecoder) status { return C.code_adaptive_decoder_new(options.raw(), out) })
	if err != nil {
		return nil, err
	}
	if buffered, is := r.(*bufio.Reader); is {
		return &AdaptiveReader{h: h, source: buffered}, nil
	}
	return &AdaptiveReader{h: h, source: bufio.NewReaderSize(r, streamBuffer)}, nil
}

// Read decodes up to len(symbols) symbols, as [io.Reader] reads bytes. It waits for input only when
// it has no symbol to give. It returns [io.EOF] once the stream's end has been read and its
// checksum agrees, [ErrTruncated] if the input ends before that, and [ErrCorrupt] for damage. A
// checksum follows the symbols that it covers, so those since the last flush may be wrong until
// then.
func (r *AdaptiveReader) Read(symbols []uint32) (int, error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.h == nil {
		return 0, ErrClosed
	}
	for {
		if count, err := r.decodeBuffered(symbols); err != nil || count > 0 || len(symbols) == 0 {
			return count, err
		}
		unfinished := r.h.call(func(decoder adaptiveDecoder) status { return C.code_adaptive_decoder_finish(decoder) })
		if unfinished == nil {
			return 0, io.EOF
		}
		switch _, err := r.source.Peek(1); {
		case err == io.EOF:
			return 0, unfinished
		case err != nil:
			return 0, err
		}
	}
}

// decodeBuffered decodes from the bytes that have arrived already.
func (r *AdaptiveReader) decodeBuffered(symbols []uint32) (int, error) {
	var consumed, produced C.size_t
	arrived, _ := r.source.Peek(r.source.Buffered())
	err := r.h.call(func(decoder adaptiveDecoder) status {
		return C.code_adaptive_decode(decoder, u8(arrived), size(arrived), &consumed, u32(symbols), size(symbols), &produced)
	})
	r.source.Discard(int(consumed))
	return int(produced), err
}

// Memory returns the bytes that the reader holds outside the Go heap. It waits for a Read under
// way.
func (r *AdaptiveReader) Memory() int {
	r.mu.Lock()
	defer r.mu.Unlock()
	return readOrZero(r.h, func(decoder adaptiveDecoder) int { return int(C.code_adaptive_decoder_memory(decoder)) })
}

// Close releases the reader, and leaves its source open. It always returns nil.
func (r *AdaptiveReader) Close() error { return r.h.close() }
