#!/usr/bin/env bash
# Installs the committed verlint in every way that it ships, outside the checkout, and has each one
# block a bad commit and pass a good one.
#
#   try-installs.sh [crate] [git] [wheel] [pre-commit] [prek]     (default: all)
#
# Needs cargo, python3 with venv, maturin, pre-commit and prek. try-packages.sh tries the .deb and the RPM.
set -euo pipefail

source=$(cd "$(dirname "$0")/.." && pwd)
# shellcheck source=scripts/lib-trial.sh
. "$source/scripts/lib-trial.sh"
git clone -q "$source" "$scratch/source"

# One build folder for all ways, and no link-time optimisation, so that this takes minutes.
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$source/target}/installs
export CARGO_PROFILE_RELEASE_LTO=off CARGO_PROFILE_RELEASE_OPT_LEVEL=0 CARGO_PROFILE_RELEASE_CODEGEN_UNITS=16
export PRE_COMMIT_HOME=$scratch/pre-commit-home PREK_HOME=$scratch/prek-home

built_binary() {
    cargo build --quiet --release --locked --manifest-path "$scratch/source/Cargo.toml"
    echo "$CARGO_TARGET_DIR/release/verlint"
}

try_framework() {
    local tool=$1 hook
    mkdir -p "$scratch/path" && cp "$(built_binary)" "$scratch/path"
    for hook in verlint verlint-system; do
        # Only the second may find a verlint on PATH.
        [[ $hook == verlint ]] || PATH=$scratch/path:$PATH
        new_repository
        printf 'repos:\n  - repo: %s\n    rev: %s\n    hooks:\n      - id: %s\n' \
            "$scratch/source" "$(git -C "$scratch/source" rev-parse HEAD)" "$hook" >.pre-commit-config.yaml
        git add -A && git commit -qm Settings
        git clone -q --bare . "$PWD.git" && git remote add origin "$PWD.git" && git fetch -q origin
        "$tool" install -t pre-commit -t pre-merge-commit -t pre-push
        git switch -qc topic && set_version 1.1.0 && git commit -qm Unchecked --no-verify
        refused "$tool" run --all-files
        refused git push -q origin topic:main
        git switch -q main
        refused git merge -q --no-ff -m Merge topic
        git merge --abort
        blocks_and_passes
        git push -q origin main
    done
}

try() {
    cd "$scratch/source"
    case $1 in
    crate)
        cargo package --quiet --locked --no-verify --target-dir "$scratch/packed"
        tar -xf "$scratch"/packed/package/verlint-*.crate -C "$scratch"
        cargo install --quiet --locked --path "$scratch"/verlint-*/ --root "$scratch/crate"
        try_binary "$scratch/crate/bin/verlint"
        ;;
    git)
        cargo install --quiet --locked --git "file://$scratch/source" --root "$scratch/git" verlint
        try_binary "$scratch/git/bin/verlint"
        ;;
    wheel)
        maturin build --quiet --release --out "$scratch/wheels"
        python3 -m venv "$scratch/venv"
        "$scratch/venv/bin/pip" install --quiet --no-index "$scratch"/wheels/verlint-*.whl
        try_binary "$scratch/venv/bin/verlint"
        ;;
    pre-commit | prek) try_framework "$1" ;;
    *) echo "unknown way: $1" >&2 && exit 2 ;;
    esac
}

[[ $# -gt 0 ]] || set -- crate git wheel pre-commit prek
for way; do
    (try "$way")
    echo "ok: $way"
done
