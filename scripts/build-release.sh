#!/usr/bin/env bash
# Builds one target's release files: the binary with its checksum, named as the Action looks for
# them, and a wheel. For Linux it adds a .deb and an RPM.
#
#   build-release.sh TARGET [OUTPUT-FOLDER]
#
# Needs maturin, and for Linux the Python package ziglang, dpkg-dev and rpm. PROFILE names another
# profile of cargo's than release. RUNNABLE_BINARY is a verlint for this machine, if one is built.
set -euo pipefail
cd "$(dirname "$0")/.."

target=${1:?the Rust target} output=${2:-dist} profile=${PROFILE:-release}
built=${CARGO_TARGET_DIR:-target} suffix='' deb=''
options=(--profile "$profile" --target "$target" --out "$output")

# zig links against the glibc that is named here, however new the one of this machine is.
case $target in
x86_64-*-linux-gnu) deb=amd64 glibc=2_17 ;;
aarch64-*-linux-gnu) deb=arm64 glibc=2_17 ;;
riscv64gc-*-linux-gnu) deb=riscv64 glibc=2_31 ;;
loongarch64-*-linux-gnu) deb=loong64 glibc=2_36 ;;
*-windows-*) suffix=.exe ;;
esac
[[ -z $deb ]] || options+=(--zig --compatibility "manylinux_$glibc")

maturin build "${options[@]}"
asset=verlint-$target$suffix
cp "$built/$target/${profile/#dev/debug}/verlint$suffix" "$output/$asset"
(cd "$output" && if command -v sha256sum >/dev/null; then sha256sum "$asset"; else shasum -a 256 "$asset"; fi >"$asset.sha256")

[[ -n $deb ]] || exit 0
[[ -n ${RUNNABLE_BINARY:-} ]] || cargo build --locked
runnable=${RUNNABLE_BINARY:-$built/debug/verlint} processor=${target%%-*}
scripts/build-deb.sh "$output/$asset" "$output" "$deb" "$runnable"
scripts/build-rpm.sh "$output/$asset" "$output" "${processor%gc}" "$runnable"
