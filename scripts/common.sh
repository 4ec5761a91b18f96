# shellcheck shell=bash
# Sourced by the other scripts: goes to the project's root and puts the tools on the PATH.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

WASM_TARGET=wasm32-unknown-unknown
TOOLS=${CARGO_HOME:-$HOME/.cargo}/bin

has() {
  command -v "$1" >/dev/null
}

has_wasm_target() {
  local folder
  folder=$("$1" --print target-libdir --target "$WASM_TARGET" 2>/dev/null) && compgen -G "$folder/libstd-*" >/dev/null
}

# Debian's Rust goes first only where it has the wasm target and the default one does not.
choose_rust() {
  if ! has_wasm_target rustc && has_wasm_target /usr/bin/rustc; then
    export PATH="/usr/bin:$PATH"
  fi
}

export PATH="$PWD/node_modules/.bin:$PATH:$TOOLS"
choose_rust
