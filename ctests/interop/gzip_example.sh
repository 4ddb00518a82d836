#!/bin/sh
# Usage: gzip_example.sh WRITER TEXT. gzip must give back whatever the example writer packed.
set -eu
writer=$1
text=$2
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

: >"$work/empty"
printf xxx >"$work/one-symbol"
head -c 65536 /dev/zero >"$work/one-whole-block"
cat "$text" "$writer" "$text" "$text" "$text" >"$work/several-blocks"

for input in "$work"/* "$text"; do
  "$writer" <"$input" >"$work/packed.gz"
  gzip -dc "$work/packed.gz" >"$work/unpacked"
  cmp "$input" "$work/unpacked"
done

# The text, packed last, must also have shrunk.
test "$(wc -c <"$work/packed.gz")" -lt "$(($(wc -c <"$text") * 3 / 4))"
