// Keys that keep their order while compressed.

package prefixcode

/*
#include <prefixcode.h>

#cgo noescape code_keys_encode
#cgo nocallback code_keys_encode
#cgo noescape code_keys_encode_batch
#cgo nocallback code_keys_encode_batch
#cgo noescape code_keys_decode
#cgo nocallback code_keys_decode
#cgo noescape code_keys_decode_batch
#cgo nocallback code_keys_decode_batch
#cgo noescape code_keys_serialize
#cgo nocallback code_keys_serialize
*/
import "C"

import (
	"slices"
	"unsafe"
)

// Keys is a dictionary that compresses byte strings and keeps their order: [bytes.Compare] gives
// the same result for any two keys as for their encodings.
type Keys struct{ h *handle[*C.code_keys_t] }

// A KeyBatch holds many keys in one buffer. The zero value is empty.
type KeyBatch struct {
	bytes   []byte
	offsets []C.size_t // none, or one more than there are keys
}

// Append adds a copy of key.
func (b *KeyBatch) Append(key []byte) {
	if len(b.offsets) == 0 {
		b.offsets = append(b.offsets, 0)
	}
	b.bytes = append(b.bytes, key...)
	b.offsets = append(b.offsets, size(b.bytes))
}

// Len returns the number of keys.
func (b *KeyBatch) Len() int { return max(len(b.offsets)-1, 0) }

// Key returns key i, which is valid until the batch changes.
func (b *KeyBatch) Key(i int) []byte { return slices.Clip(b.bytes[b.offsets[i]:b.offsets[i+1]]) }

// Reset empties the batch, and keeps its memory.
func (b *KeyBatch) Reset() { b.bytes, b.offsets = b.bytes[:0], b.offsets[:0] }

func newKeys(construct func(out **C.code_keys_t) status) (*Keys, error) {
	h, err := create(func(keys *C.code_keys_t) { C.code_keys_free(keys) }, construct)
	if err != nil {
		return nil, err
	}
	return &Keys{h}, nil
}

func (k *Keys) handle() *handle[*C.code_keys_t] {
	if k == nil {
		return nil
	}
	return k.h
}

// BuildKeys trains a dictionary on a sample. It takes at most maxMemory bytes; 0 means 1 MiB.
func BuildKeys[K ~string | ~[]byte](sample []K, maxMemory int) (*Keys, error) {
	if maxMemory < 0 {
		return nil, errNegative
	}
	var batch KeyBatch
	for _, key := range sample {
		batch.Append([]byte(key))
	}
	return newKeys(func(out **C.code_keys_t) status {
		return C.code_keys_build(u8(batch.bytes), unsafe.SliceData(batch.offsets), size(sample), C.size_t(maxMemory), out)
	})
}

// LoadKeys is [Load] for what [Keys.MarshalBinary] stored.
func LoadKeys(data []byte, options *Options) (*Keys, error) {
	return newKeys(func(out **C.code_keys_t) status {
		return C.code_keys_deserialize(u8(data), size(data), options.raw(), out)
	})
}

// Close releases the dictionary. It always returns nil.
func (k *Keys) Close() error { return k.handle().close() }

// AppendBinary implements [encoding.BinaryAppender].
func (k *Keys) AppendBinary(dst []byte) ([]byte, error) {
	return appendFrom(k.handle(), dst, 0, func(keys *C.code_keys_t, out []byte) (n C.size_t, s status) {
		s = C.code_keys_serialize(keys, u8(out), size(out), &n)
		return
	})
}

// MarshalBinary implements [encoding.BinaryMarshaler].
func (k *Keys) MarshalBinary() ([]byte, error) { return k.AppendBinary(nil) }

// UnmarshalBinary is as [Code.UnmarshalBinary].
func (k *Keys) UnmarshalBinary(data []byte) error {
	loaded, err := LoadKeys(data, nil)
	return replace(&k.h, loaded.handle(), err)
}

// Memory returns the bytes that the dictionary holds outside the Go heap.
func (k *Keys) Memory() int {
	return readOrZero(k.handle(), func(keys *C.code_keys_t) int { return int(C.code_keys_memory(keys)) })
}

// EncodeBound returns the most bytes that a key of the given length encodes to.
func (k *Keys) EncodeBound(length int) int {
	return bound(k.handle(), length, func(keys *C.code_keys_t, n C.size_t) C.size_t { return C.code_keys_encode_bound(keys, n) })
}

// DecodeBound returns the most bytes that an encoding of the given length decodes to.
func (k *Keys) DecodeBound(length int) int {
	return bound(k.handle(), length, func(keys *C.code_keys_t, n C.size_t) C.size_t { return C.code_keys_decode_bound(keys, n) })
}

// AppendEncode appends the encoding of a key, which may be any bytes.
func (k *Keys) AppendEncode(dst, key []byte) ([]byte, error) {
	return appendFrom(k.handle(), avoidOverlap(dst, key), len(key)+8, func(keys *C.code_keys_t, out []byte) (n C.size_t, s status) {
		s = C.code_keys_encode(keys, u8(key), size(key), u8(out), size(out), &n)
		return
	})
}

// AppendDecode appends the key whose encoding is exactly src.
func (k *Keys) AppendDecode(dst, src []byte) ([]byte, error) {
	return appendFrom(k.handle(), avoidOverlap(dst, src), 4*len(src), func(keys *C.code_keys_t, out []byte) (n C.size_t, s status) {
		s = C.code_keys_decode(keys, u8(src), size(src), u8(out), size(out), &n)
		return
	})
}

// EncodeBatch sets dst to the encodings of the keys of src, in one call into C.
func (k *Keys) EncodeBatch(dst, src *KeyBatch) error {
	return k.batch(dst, src, func(keys *C.code_keys_t, out []byte) (n C.size_t, s status) {
		s = C.code_keys_encode_batch(keys, u8(src.bytes), unsafe.SliceData(src.offsets), C.size_t(src.Len()), u8(out), size(out), &dst.offsets[0], &n)
		return
	})
}

// DecodeBatch is the reverse of [Keys.EncodeBatch].
func (k *Keys) DecodeBatch(dst, src *KeyBatch) error {
	return k.batch(dst, src, func(keys *C.code_keys_t, out []byte) (n C.size_t, s status) {
		s = C.code_keys_decode_batch(keys, u8(src.bytes), unsafe.SliceData(src.offsets), C.size_t(src.Len()), u8(out), size(out), &dst.offsets[0], &n)
		return
	})
}

func (k *Keys) batch(dst, src *KeyBatch, write func(*C.code_keys_t, []byte) (C.size_t, status)) (err error) {
	if dst == src {
		return &failure{ErrArgument, "a batch cannot be its own output"}
	}
	dst.Reset()
	// A batch that was copied by value shares its arrays with the original.
	dst.bytes, dst.offsets = avoidOverlap(dst.bytes, src.bytes), avoidOverlap(dst.offsets, src.offsets)
	dst.offsets = slices.Grow(dst.offsets, src.Len()+1)[:src.Len()+1]
	if dst.bytes, err = appendFrom(k.handle(), dst.bytes, 2*len(src.bytes), write); err != nil {
		dst.Reset()
	}
	return err
}

// PrefixBounds returns the bounds of a range scan: a key starts with prefix exactly when
// lower <= its encoding < upper. A nil upper means no upper bound.
func (k *Keys) PrefixBounds(prefix []byte) (lower, upper []byte, err error) {
	room := k.EncodeBound(len(prefix))
	lower, upper = make([]byte, room), make([]byte, room)
	var lowerSize, upperSize C.size_t
	if err = k.handle().call(func(keys *C.code_keys_t) status {
		return C.code_keys_prefix_bounds(keys, u8(prefix), size(prefix), u8(lower), u8(upper), size(lower), &lowerSize, &upperSize)
	}); err != nil {
		return nil, nil, err
	}
	if upperSize == 0 {
		return lower[:lowerSize], nil, nil
	}
	return lower[:lowerSize], upper[:upperSize], nil
}
