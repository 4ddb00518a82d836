# shellcheck shell=bash
# What the scripts share. Sourcing it moves to the root of the checkout.

set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
root=$PWD
# Cargo locks its folder, so builds that run side by side each take their own under this one.
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$root/target}
PATH=$PATH:${CARGO_HOME:-$HOME/.cargo}/bin:/usr/local/go/bin
oldest_rust=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)

step() { printf '\n== %s (at %d s)\n' "$*" "$SECONDS"; }
fail() { printf '%s\n' "$*" >&2; exit 1; }
have() { command -v "$1" >/dev/null; }
# Says that a step cannot run on this machine. .ci/run repeats these lines at its end.
skip() { printf '\n!! SKIPPED: %s\n' "$*"; }

# Runs a `cargo test` command that picks tests by a name or a flag. Cargo passes when it finds none,
# as after a rename, so this fails unless each test program ran at least one.
expect_tests() {
  local output status=0
  output=$("$@" 2>&1) || status=$?
  echo "$output"
  ((status == 0)) || return "$status"
  [[ $output == *"ok. "[1-9]* && $output != *"ok. 0 passed"* ]] || fail "No test matched in: $*"
}

# The value of the variable $2 in the CMake build folder $1.
cmake_variable() { sed -n "s/^$2:[A-Z]*=//p" "$1/CMakeCache.txt"; }
# Rust's target triple for this machine.
rust_host() { cargo --version --verbose | sed -n 's/^host: //p'; }

# Runs a cargo command that needs no optimised code. All such commands use one profile and one
# folder, so that they share the crates that they have in common.
unoptimised() {
  CARGO_PROFILE_DEV_OPT_LEVEL=0 CARGO_PROFILE_DEV_DEBUG=false CARGO_INCREMENTAL=0 \
    CARGO_TARGET_DIR=$CARGO_TARGET_DIR/unoptimised "$@"
}

# ---- Jobs that run side by side ----

job_ids=() job_names=()

# start NAME COMMAND...: runs a command or a function in the background, and keeps its output.
start() {
  if ((${#job_ids[@]} == 0)); then
    job_logs=$(mktemp -d)
    trap stop_jobs EXIT
  fi
  echo "Started: $1"
  # Job control gives the job a process group, by which stop_jobs reaches all that it started.
  set -m
  run_job "$@" </dev/null >"$job_logs/${#job_ids[@]}" 2>&1 &
  set +m
  job_ids+=($!) job_names+=("$1")
}

# The body of a job. It forgets its parent's jobs, so that it can start and finish its own.
run_job() {
  job_ids=() job_names=()
  "${@:2}"
  step "Finished: $1"
}

# Waits for the jobs, prints the output of each in one piece, and fails if any job failed.
finish_jobs() {
  local index failed=()
  for index in "${!job_ids[@]}"; do
    wait "${job_ids[index]}" || failed+=("${job_names[index]}")
    unset 'job_ids[index]'
    cat "$job_logs/$index"
  done
  ((${#failed[@]} == 0)) || fail "$(printf '\nFAILED: %s' "${failed[@]}")"
}

stop_jobs() {
  local id
  for id in "${job_ids[@]}"; do kill -- "-$id" 2>/dev/null || true; done
  rm -rf "$job_logs"
}

# ---- Installing what is missing ----

# Installs those of the Debian packages that are missing. Other systems must bring their own.
install_packages() {
  local package missing=() as_root=()
  have apt-get || { echo "No apt-get here; the tests need the equivalents of: $*"; return; }
  for package; do
    # shellcheck disable=SC2016 # the format is dpkg-query's
    dpkg-query -W -f '${Status}\n' "$package" 2>/dev/null | grep -q 'ok installed' ||
      missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  ((EUID == 0)) || as_root=(sudo)
  step "Installing ${missing[*]}"
  # apt fails if another copy is running, so jobs take turns by locking this file.
  local apt=("${as_root[@]}" flock "$root/scripts/common.sh"
    env DEBIAN_FRONTEND=noninteractive apt-get -qq)
  "${apt[@]}" update && "${apt[@]}" install -y --no-install-recommends "${missing[@]}" >/dev/null
}

# Whether version $1 is at least $2.
at_least() { printf '%s\n' "$2" "$1" | sort -CV; }

# Installs Rust if there is none, and checks that it is new enough.
install_rust() {
  install_packages build-essential ca-certificates
  if ! cargo --version >/dev/null 2>&1; then
    if have rustup; then rustup default stable; else install_packages cargo-web; fi
  fi
  at_least "$(cargo --version | cut -d' ' -f2)" "$oldest_rust" ||
    fail "This needs Rust $oldest_rust or later."
}

# Installs Go if there is none, and checks that it is new enough.
install_go() {
  local oldest
  oldest=$(sed -n 's/^go //p' bindings/go/go.mod)
  have go || install_packages golang-go
  at_least "$(go env GOVERSION | sed 's/^go//')" "$oldest" ||
    fail "The tests need Go $oldest or later."
}
