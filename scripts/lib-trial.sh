# shellcheck shell=bash
# What the try-*.sh scripts share: a scratch folder, and a hook that must block and pass.

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export LC_ALL=C.UTF-8 LANGUAGE=en
export GIT_AUTHOR_NAME=Packager GIT_AUTHOR_EMAIL=packager@example.org
export GIT_COMMITTER_NAME=Packager GIT_COMMITTER_EMAIL=packager@example.org

set_version() {
    printf '[package]\nname = "demo"\nversion = "%s"\n' "$1" >Cargo.toml
    git add -A
}

new_repository() {
    cd "$(mktemp -d "$scratch/try-XXXX")" || exit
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
