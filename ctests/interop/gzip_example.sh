#!/bin/sh
# Usage: gzip_example.sh WRITER READER TEXT. The examples and gzip must read each other's files.
set -eu
writer=$1
reader=$2
text=$3
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

mkdir "$work/inputs"
: >"$work/inputs/empty"
printf xxx >"$work/inputs/one-symbol"
head -c 65536 /dev/zero >"$work/inputs/whole-blocks"
gzip -c "$text" >"$work/inputs/noise"
cat "$text" "$writer" "$work/inputs/noise" "$text" "$text" >"$work/inputs/mixed"

for input in "$work"/inputs/* "$text"; do
  for block_size in 7 65535 4096; do
    "$writer" "$block_size" <"$input" >"$work/packed.gz"
    gzip -dc "$work/packed.gz" >"$work/unpacked"
    cmp "$input" "$work/unpacked"
    "$reader" <"$work/packed.gz" >"$work/unpacked"
    cmp "$input" "$work/unpacked"
  done
  for level in -1 -9; do
    gzip -c "$level" "$input" | "$reader" >"$work/unpacked"
    cmp "$input" "$work/unpacked"
  done
done

# The text, packed last, must also have shrunk.
test "$(wc -c <"$work/packed.gz")" -lt "$(($(wc -c <"$text") * 3 / 4))"

# Neither may report success when its output is lost.
if [ -w /dev/full ]; then
  if "$writer" <"$text" >/dev/full 2>"$work/error"; then exit 1; fi
  grep -q 'cannot write' "$work/error"
  if "$reader" <"$work/packed.gz" >/dev/full 2>"$work/error"; then exit 1; fi
  grep -q 'cannot write' "$work/error"
fi
