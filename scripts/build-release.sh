#!/usr/bin/env bash
# Builds one target's release files into dist/: the binary with its checksum, named as the Action
# looks for them, a wheel, and with DEB_ARCHITECTURE a .deb. CROSS_CC names a cross compiler.
set -euo pipefail
cd "$(dirname "$0")/.."

suffix=
[[ ${TARGET:?the Rust target} != *windows* ]] || suffix=.exe
if [[ -n ${CROSS_CC:-} ]]; then
    export "CC_${TARGET//-/_}=$CROSS_CC" "CARGO_TARGET_$(tr 'a-z-' 'A-Z_' <<<"$TARGET")_LINKER=$CROSS_CC"
fi

maturin build --release --target "$TARGET" --out dist
binary=target/$TARGET/release/verlint$suffix asset=verlint-$TARGET$suffix
cp "$binary" "dist/$asset"
(cd dist && if command -v sha256sum >/dev/null; then sha256sum "$asset"; else shasum -a 256 "$asset"; fi >"$asset.sha256")

if [[ -n ${DEB_ARCHITECTURE:-} ]]; then
    cargo build --locked
    scripts/build-deb.sh "$binary" dist "$DEB_ARCHITECTURE" target/debug/verlint
fi
