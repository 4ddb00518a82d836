// Compressed sequences that answer access, rank and select in place.

package prefixcode

/*
#include <prefixcode.h>

#cgo noescape code_sequence_access
#cgo nocallback code_sequence_access
#cgo noescape code_sequence_access_batch
#cgo nocallback code_sequence_access_batch
#cgo noescape code_sequence_rank
#cgo nocallback code_sequence_rank
#cgo noescape code_sequence_rank_batch
#cgo nocallback code_sequence_rank_batch
#cgo noescape code_sequence_select
#cgo nocallback code_sequence_select
#cgo noescape code_sequence_select_batch
#cgo nocallback code_sequence_select_batch
#cgo noescape code_sequence_extract
#cgo nocallback code_sequence_extract
#cgo noescape code_sequence_serialize
#cgo nocallback code_sequence_serialize
*/
import "C"

// A Sequence holds ids near their entropy, and answers queries in place. Positions and ranks count
// from 0, and one past the end is [ErrArgument].
type Sequence struct{ h *handle[*C.code_sequence_t] }

// A Count says how often a symbol occurs.
type Count struct {
	Symbol uint32
	Count  uint64
}

func newSequence(construct func(out **C.code_sequence_t) status) (*Sequence, error) {
	h, err := create(func(p *C.code_sequence_t) { C.code_sequence_free(p) }, construct)
	if err != nil {
		return nil, err
	}
	return &Sequence{h}, nil
}

func (q *Sequence) handle() *handle[*C.code_sequence_t] {
	if q == nil {
		return nil
	}
	return q.h
}

// BuildSequence compresses symbols, which may be any ids.
func BuildSequence(symbols []uint32) (*Sequence, error) {
	return newSequence(func(out **C.code_sequence_t) status {
		return C.code_sequence_build(u32(symbols), size(symbols), out)
	})
}

// LoadSequence is [Load] for what [Sequence.MarshalBinary] stored.
func LoadSequence(data []byte, options *Options) (*Sequence, error) {
	return newSequence(func(out **C.code_sequence_t) status {
		return C.code_sequence_deserialize(u8(data), size(data), options.raw(), out)
	})
}

// Close releases the sequence. It always returns nil.
func (q *Sequence) Close() error { return q.handle().close() }

// AppendBinary implements [encoding.BinaryAppender].
func (q *Sequence) AppendBinary(dst []byte) ([]byte, error) {
	return appendFrom(q.handle(), dst, q.Memory(), func(p *C.code_sequence_t, out []byte) (n C.size_t, s status) {
		s = C.code_sequence_serialize(p, u8(out), size(out), &n)
		return
	})
}

// MarshalBinary implements [encoding.BinaryMarshaler].
func (q *Sequence) MarshalBinary() ([]byte, error) { return q.AppendBinary(nil) }

// UnmarshalBinary is as [Code.UnmarshalBinary].
func (q *Sequence) UnmarshalBinary(data []byte) error {
	loaded, err := LoadSequence(data, nil)
	return replace(&q.h, loaded.handle(), err)
}

// Len returns the number of elements.
func (q *Sequence) Len() uint64 {
	return readOrZero(q.handle(), func(p *C.code_sequence_t) uint64 { return uint64(C.code_sequence_length(p)) })
}

// Distinct returns how many different symbols occur.
func (q *Sequence) Distinct() int {
	return readOrZero(q.handle(), func(p *C.code_sequence_t) int { return int(C.code_sequence_distinct(p)) })
}

// Memory returns the bytes that the sequence holds outside the Go heap.
func (q *Sequence) Memory() int {
	return readOrZero(q.handle(), func(p *C.code_sequence_t) int { return int(C.code_sequence_memory(p)) })
}

// Access returns the symbol at a position.
func (q *Sequence) Access(position uint64) (symbol uint32, err error) {
	err = q.handle().call(func(p *C.code_sequence_t) status {
		return C.code_sequence_access(p, C.uint64_t(position), (*C.uint32_t)(&symbol))
	})
	return symbol, err
}

// Rank returns how often symbol occurs before position.
func (q *Sequence) Rank(symbol uint32, position uint64) (rank uint64, err error) {
	err = q.handle().call(func(p *C.code_sequence_t) status {
		return C.code_sequence_rank(p, C.uint32_t(symbol), C.uint64_t(position), (*C.uint64_t)(&rank))
	})
	return rank, err
}

// Select returns where occurrence number rank of symbol is, or [ErrArgument] if there is none.
func (q *Sequence) Select(symbol uint32, rank uint64) (position uint64, err error) {
	err = q.handle().call(func(p *C.code_sequence_t) status {
		return C.code_sequence_select(p, C.uint32_t(symbol), C.uint64_t(rank), (*C.uint64_t)(&position))
	})
	return position, err
}

// AppendAccess appends [Sequence.Access] of each position. A batch is faster than single queries.
func (q *Sequence) AppendAccess(dst []uint32, positions []uint64) ([]uint32, error) {
	return appendExactly(q.handle(), avoidOverlap(dst, positions), len(positions), func(p *C.code_sequence_t, out []uint32) status {
		return C.code_sequence_access_batch(p, u64(positions), size(out), u32(out))
	})
}

// AppendRank appends [Sequence.Rank] of each symbols[i] and positions[i].
func (q *Sequence) AppendRank(dst []uint64, symbols []uint32, positions []uint64) ([]uint64, error) {
	if len(symbols) != len(positions) {
		return dst, errLengths
	}
	return appendExactly(q.handle(), avoidOverlap(avoidOverlap(dst, symbols), positions), len(symbols), func(p *C.code_sequence_t, out []uint64) status {
		return C.code_sequence_rank_batch(p, u32(symbols), u64(positions), size(out), u64(out))
	})
}

// AppendSelect appends [Sequence.Select] of each symbols[i] and ranks[i].
func (q *Sequence) AppendSelect(dst []uint64, symbols []uint32, ranks []uint64) ([]uint64, error) {
	if len(symbols) != len(ranks) {
		return dst, errLengths
	}
	return appendExactly(q.handle(), avoidOverlap(avoidOverlap(dst, symbols), ranks), len(symbols), func(p *C.code_sequence_t, out []uint64) status {
		return C.code_sequence_select_batch(p, u32(symbols), u64(ranks), size(out), u64(out))
	})
}

// AppendExtract appends the count symbols from start on.
func (q *Sequence) AppendExtract(dst []uint32, start uint64, count int) ([]uint32, error) {
	// The range is checked first, so that a count far past the end allocates nothing.
	if !q.handle().enter() {
		return dst, ErrClosed
	}
	defer q.h.leave()
	if length := uint64(C.code_sequence_length(q.h.pointer)); count > 0 && (start > length || uint64(count) > length-start) {
		return dst, &failure{ErrArgument, "the range reaches past the end of the sequence"}
	}
	return appendExactly(q.handle(), dst, count, func(p *C.code_sequence_t, out []uint32) status {
		return C.code_sequence_extract(p, C.uint64_t(start), size(out), u32(out))
	})
}

// Counts returns the distinct symbols from start up to but without end, in ascending order.
func (q *Sequence) Counts(start, end uint64) ([]Count, error) {
	return q.tally(end-start, func(p *C.code_sequence_t, symbols []uint32, counts []uint64, n *C.size_t) status {
		return C.code_sequence_counts(p, C.uint64_t(start), C.uint64_t(end), u32(symbols), u64(counts), size(counts), n)
	})
}

// MostFrequent returns at most k symbols of that range, the most frequent first and ties by symbol.
func (q *Sequence) MostFrequent(start, end uint64, k int) ([]Count, error) {
	if k < 0 {
		return nil, errNegative
	}
	return q.tally(uint64(k), func(p *C.code_sequence_t, symbols []uint32, counts []uint64, n *C.size_t) status {
		return C.code_sequence_most_frequent(p, C.uint64_t(start), C.uint64_t(end), u32(symbols), u64(counts), size(counts), n)
	})
}

func (q *Sequence) tally(most uint64, call func(*C.code_sequence_t, []uint32, []uint64, *C.size_t) status) ([]Count, error) {
	room := min(most, uint64(q.Distinct()))
	symbols, counts := make([]uint32, room), make([]uint64, room)
	var produced C.size_t
	if err := q.handle().call(func(p *C.code_sequence_t) status { return call(p, symbols, counts, &produced) }); err != nil {
		return nil, err
	}
	found := make([]Count, produced)
	for i := range found {
		found[i] = Count{symbols[i], counts[i]}
	}
	return found, nil
}
