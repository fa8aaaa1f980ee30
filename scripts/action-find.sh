#!/usr/bin/env bash
# Finds the Action's binary: the `binary` input, or else the release asset of the Action's own
# version. With neither, it says where a build of this source is cached.
set -euo pipefail

source=$(cd "$(dirname "$0")/.." && pwd)
output() { printf '%s=%s\n' "$1" "$2" >>"$GITHUB_OUTPUT"; }
fail() { echo "::error title=verlint::$1" && exit 2; }
sha256() { if command -v sha256sum >/dev/null; then sha256sum; else shasum -a 256; fi | cut -d' ' -f1; }

if [[ -n ${INPUT_BINARY:-} ]]; then
    binary=$(command -v -- "$INPUT_BINARY" || true)
    [[ -f $binary && -x $binary && $binary != *$'\n'* ]] ||
        fail "the binary input names no program that can be run"
    output binary "$(cd "$(dirname "$binary")" && pwd)/$(basename "$binary")"
    exit
fi

machine=$(uname -m)
case $(uname -s) in
Linux) target=${machine/riscv64/riscv64gc}-unknown-linux-gnu ;;
Darwin) target=${machine/arm64/aarch64}-apple-darwin ;;
*) target=$machine-pc-windows-msvc.exe ;;
esac
version=$(sed -n 's/^version = "\(.*\)".*/\1/p' "$source/Cargo.toml" | head -n1)
asset=verlint-$target
folder=$RUNNER_TEMP/verlint-$version
mkdir -p "$folder"

# The token goes in on standard input, where no process list shows it. curl drops it on a redirect
# to another host.
download() {
    curl --fail --silent --location --connect-timeout 10 --max-time 120 --header @- --output "$folder/$1" \
        "$GITHUB_SERVER_URL/$ACTION_REPOSITORY/releases/download/v$version/$1" \
        <<<"${GITHUB_TOKEN:+Authorization: Bearer $GITHUB_TOKEN}"
}

if [[ -n ${ACTION_REPOSITORY:-} ]] && download "$asset.sha256" && download "$asset"; then
    [[ $(sha256 <"$folder/$asset") == "$(cut -d' ' -f1 "$folder/$asset.sha256")" ]] ||
        fail "the release asset $asset does not match its checksum"
    chmod +x "$folder/$asset"
    if "$folder/$asset" --version >/dev/null 2>&1; then
        output binary "$folder/$asset"
        exit
    fi
fi

echo "There is no release of verlint $version that runs here, so it is built from source."
digest=$(cd "$source" && find Cargo.toml Cargo.lock src hooks locales -type f | LC_ALL=C sort | xargs cat | sha256)
output cache-path "$RUNNER_TEMP/verlint-built"
output cache-key "verlint-$target-${ImageOS:-any}-$digest"
