# shellcheck shell=bash
# What the run scripts of this folder share.
set -euo pipefail
here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)

# compile NAME FLAGS...: compiles NAME.cpp, and sets `program` to the result. That is kept until a
# source, the library's header or a flag changes, since sdsl takes long to compile.
compile() {
  local sum
  sum=$(cat "$here/$1.cpp" "$here"/*.h "$here/../../include/prefixcode.h" - <<<"$*" | cksum)
  program=${TMPDIR:-/tmp}/prefixcode-$1-${sum%% *}
  [ -x "$program" ] || g++ -std=c++17 -o "$program" "$here/$1.cpp" "${@:2}" -ldl
}

# The same for a program that uses baselines.h. The baselines are compiled for this very CPU.
compile_with_baselines() { compile "$1" -O3 -march=native -DNDEBUG -lsdsl "${@:2}"; }
