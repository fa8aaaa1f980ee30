#!/usr/bin/env bash
# Builds the Action's own source into CACHE_PATH, unless the cache has brought a binary there.
set -euo pipefail

name=verlint
[[ ${RUNNER_OS:-} != Windows ]] || name=verlint.exe

if ! "$CACHE_PATH/$name" --version >/dev/null 2>&1; then
    if ! command -v cargo >/dev/null; then
        echo "::error title=verlint::building verlint needs Rust; install it in an earlier step, or set the binary input"
        exit 2
    fi
    # In the workspace, cargo and rustup would obey the settings of the repository being checked.
    cd "$(dirname "$0")/.."
    cargo build --release --locked --target-dir "$RUNNER_TEMP/verlint-target"
    mkdir -p "$CACHE_PATH"
    cp "$RUNNER_TEMP/verlint-target/release/$name" "$CACHE_PATH"
fi
echo "binary=$CACHE_PATH/$name" >>"$GITHUB_OUTPUT"
