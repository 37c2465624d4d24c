#!/bin/sh
# Builds the Cargo project in the current folder as WebAssembly components, and prints the folder that holds them.
# It uses rustup's wasm32-wasip2 target if that is installed, and else Debian's Rust, which has the library's source.
set -eu

export CARGO_TARGET_DIR="${CARGO_TARGET_DIR:-$PWD/target}"
sysroot=$(rustc --print sysroot)
cargo fetch --quiet

# Keeps the paths of this machine out of panic messages. The flags are parted by the unit separator.
hide_paths() {
  CARGO_ENCODED_RUSTFLAGS=--remap-path-prefix=$1/lib/rustlib/src/rust=rust
  for registry in "${CARGO_HOME:-$HOME/.cargo}"/registry/src/*; do
    CARGO_ENCODED_RUSTFLAGS=$(printf '%s\037--remap-path-prefix=%s=crates' "$CARGO_ENCODED_RUSTFLAGS" "$registry")
  done
  export CARGO_ENCODED_RUSTFLAGS
}

if [ -d "$sysroot/lib/rustlib/wasm32-wasip2" ]; then
  target=wasm32-wasip2
  hide_paths "$sysroot"
  cargo build --release --target $target "$@"
elif [ -x /usr/bin/cargo ] && [ -d /usr/lib/rustlib/src/rust/library ]; then
  target=wasm32-unknown-unknown
  hide_paths /usr
  linkers=$sysroot/lib/rustlib/$(rustc --print host-tuple)/bin
  PATH=$linkers:$PATH RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 \
    CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_LINKER=$linkers/wasm-component-ld \
    /usr/bin/cargo build --release --target $target -Zbuild-std=std,panic_abort "$@"
else
  echo "No WebAssembly target is installed. Run: rustup target add wasm32-wasip2" >&2
  echo "On Debian this will also do: apt-get install rustc-web cargo-web rust-web-src" >&2
  exit 1
fi
echo "$CARGO_TARGET_DIR/$target/release"
