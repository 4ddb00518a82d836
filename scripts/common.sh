# shellcheck shell=bash
# What the scripts share. Sourcing it moves to the root of the checkout.

set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
root=$PWD
# One target folder for every package, so that they share their dependencies.
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$root/target}
PATH=$PATH:${CARGO_HOME:-$HOME/.cargo}/bin:/usr/local/go/bin

step() { printf '\n== %s (at %d s)\n' "$*" "$SECONDS"; }
fail() { printf '%s\n' "$*" >&2; exit 1; }
have() { command -v "$1" >/dev/null; }

# Installs those of the Debian packages that are missing. Other systems must bring their own.
install_packages() {
  local package missing=() as_root=()
  have apt-get || { echo "No apt-get here; the tests need the equivalents of: $*"; return; }
  for package; do
    # shellcheck disable=SC2016 # the format is dpkg-query's
    dpkg-query -W -f '${Status}\n' "$package" 2>/dev/null | grep -q 'ok installed' || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  ((EUID == 0)) || as_root=(sudo)
  step "Installing ${missing[*]}"
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

# Whether version $1 is at least $2.
at_least() { printf '%s\n' "$2" "$1" | sort -CV; }

# Installs Rust and Go if there are none, and checks that they are new enough.
install_toolchains() {
  local rust go
  rust=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
  go=$(sed -n 's/^go //p' bindings/go/go.mod)
  if ! cargo --version >/dev/null 2>&1; then
    if have rustup; then rustup default stable; else install_packages cargo-web; fi
  fi
  at_least "$(cargo --version | cut -d' ' -f2)" "$rust" || fail "The tests need Rust $rust or later."
  have go || install_packages golang-go
  at_least "$(go env GOVERSION | sed 's/^go//')" "$go" || fail "The tests need Go $go or later."
}
