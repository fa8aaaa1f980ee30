#!/usr/bin/env bash
# Installs the committed verlint in every way that it ships, outside the checkout, and has each one
# block a bad commit and pass a good one.
#
#   try-installs.sh [crate] [git] [wheel] [deb] [pre-commit] [prek]     (default: all)
#
# Needs cargo, python3 with venv, dpkg-deb, maturin, pre-commit and prek.
set -euo pipefail

source=$(cd "$(dirname "$0")/.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
git clone -q "$source" "$scratch/source"

# One build folder for all ways, and no link-time optimisation, so that this takes minutes.
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$source/target}/installs
export CARGO_PROFILE_RELEASE_LTO=off CARGO_PROFILE_RELEASE_OPT_LEVEL=0 CARGO_PROFILE_RELEASE_CODEGEN_UNITS=16
export PRE_COMMIT_HOME=$scratch/pre-commit-home PREK_HOME=$scratch/prek-home
export GIT_AUTHOR_NAME=Packager GIT_AUTHOR_EMAIL=packager@example.org
export GIT_COMMITTER_NAME=Packager GIT_COMMITTER_EMAIL=packager@example.org

set_version() {
    printf '[package]\nname = "demo"\nversion = "%s"\n' "$1" >Cargo.toml
    git add -A
}

new_repository() {
    cd "$(mktemp -d "$scratch/try-XXXX")"
    git init -q -b main
    set_version 1.2.0
    git commit -qm Start
}

# The command must fail, and name the right version.
refused() {
    local said
    if said=$("$@" 2>&1) || [[ $said != *"use 1.2.1"* ]]; then
        printf 'not refused as it should be: %s\n%s\n' "$*" "$said" >&2
        exit 1
    fi
}

blocks_and_passes() {
    set_version 1.1.0
    refused git commit -qm Bad
    set_version 1.2.1
    git commit -qm Good
}

try_binary() {
    new_repository
    "$1" install
    blocks_and_passes
}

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
    deb)
        scripts/build-deb.sh "$(built_binary)" "$scratch/debs"
        dpkg-deb --extract "$scratch"/debs/verlint_*.deb "$scratch/deb"
        test -s "$scratch/deb/usr/share/man/man1/verlint.1.gz"
        test -s "$scratch/deb/usr/share/bash-completion/completions/verlint"
        try_binary "$scratch/deb/usr/bin/verlint"
        ;;
    pre-commit | prek) try_framework "$1" ;;
    *) echo "unknown way: $1" >&2 && exit 2 ;;
    esac
}

[[ $# -gt 0 ]] || set -- crate git wheel deb pre-commit prek
for way; do
    (try "$way")
    echo "ok: $way"
done
