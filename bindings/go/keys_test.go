package prefixcode

import (
	"bytes"
	"strings"
	"testing"
)

func TestKeys(t *testing.T) {
	sorted := []string{"", "a", "a\x00", "apple", "apricot", "b", "\xff\xfe\xfd\xfc"}
	var keys Keys
	ok(keys.UnmarshalBinary(must(must(BuildKeys(sorted[3:5], 0)).MarshalBinary())))
	equal(t, keys.Memory() > 0, true)
	lower, upper, err := keys.PrefixBounds([]byte("ap"))
	ok(err)

	var plain, encoded, decoded KeyBatch
	for _, key := range sorted {
		plain.Append([]byte(key))
	}
	ok(keys.EncodeBatch(&encoded, &plain))
	ok(keys.DecodeBatch(&decoded, &encoded))
	equal(t, decoded.Len(), len(sorted))
	for i, key := range sorted {
		one := must(keys.AppendEncode(nil, []byte(key)))
		equal(t, encoded.Key(i), one)
		equal(t, string(decoded.Key(i)), key)
		equal(t, string(must(keys.AppendDecode(nil, one))), key)
		equal(t, len(one) <= keys.EncodeBound(len(key)) && len(key) <= keys.DecodeBound(len(one)), true)
		equal(t, i == 0 || bytes.Compare(encoded.Key(i-1), one) < 0, true)
		equal(t, bytes.Compare(lower, one) <= 0 && bytes.Compare(one, upper) < 0, strings.HasPrefix(key, "ap"))
	}

	_, upper, _ = keys.PrefixBounds(nil)
	equal(t, upper, nil)
	fails(t, keys.EncodeBatch(&plain, &plain), ErrArgument)
	fails(t, keys.DecodeBatch(&decoded, &plain), ErrTruncated)
	equal(t, decoded.Len(), 0)
	ok(keys.EncodeBatch(&encoded, &decoded))
	equal(t, encoded.Len(), 0)
}
