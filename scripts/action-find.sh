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
rm -f "$folder/release.json"

# fetch URL FILE TYPE. The token goes in on standard input, where no process list shows it. curl
# drops it on a redirect to another host.
fetch() {
    curl --fail --silent --location --connect-timeout 10 --max-time 120 \
        --header @- --header "Accept: $3" --output "$folder/$2" "$1" \
        <<<"${GITHUB_TOKEN:+Authorization: Bearer $GITHUB_TOKEN}"
}

# The id of the asset with this name in the release's JSON. Few containers have jq.
asset_id() {
    local token previous='' key='' depth=0 id='' name=''
    while read -r token; do
        case $token in
        '{') depth=$((depth + 1)) ;;
        '}')
            if [[ $depth == 2 ]]; then
                [[ $name != "\"$1\"" ]] || { echo "$id" && return; }
                id='' name=''
            fi
            depth=$((depth - 1))
            ;;
        :) key=$previous ;;
        *)
            case $depth$previous$key in
            '2:"id"') id=$token ;;
            '2:"name"') name=$token ;;
            esac
            ;;
        esac
        previous=$token
    done < <(LC_ALL=C grep -oE '"([^"\\]|\\.)*"|[{}:,]|[0-9]+' "$folder/release.json")
    return 1
}

# A private repository's assets are served only by the API, which has a rate limit and so comes second.
download() {
    local releases=${GITHUB_API_URL:-}/repos/$ACTION_REPOSITORY/releases id
    fetch "$GITHUB_SERVER_URL/$ACTION_REPOSITORY/releases/download/v$version/$1" "$1" '*/*' && return
    [[ -n ${GITHUB_API_URL:-} ]] &&
        { [[ -s $folder/release.json ]] || fetch "$releases/tags/v$version" release.json application/vnd.github+json; } &&
        id=$(asset_id "$1") &&
        fetch "$releases/assets/$id" "$1" application/octet-stream
}

# The files below these paths. Fedora's container has no find.
contents() {
    local path
    for path; do
        if [[ -d $path ]]; then contents "$path"/*; else echo "$path" && cat "$path"; fi
    done
}

if [[ -z ${ACTION_REPOSITORY:-} ]]; then
    echo "This copy of the Action comes from no release, so verlint is built from source."
elif ! command -v curl >/dev/null; then
    command -v cargo >/dev/null ||
        fail "curl is missing, so verlint cannot be downloaded; install curl in an earlier step, or set the binary input"
    echo "::warning title=verlint::curl is missing, so verlint is built from source; install curl in an earlier step to download it"
elif download "$asset.sha256" && download "$asset"; then
    [[ $(sha256 <"$folder/$asset") == "$(cut -d' ' -f1 "$folder/$asset.sha256")" ]] ||
        fail "the release asset $asset does not match its checksum"
    chmod +x "$folder/$asset"
    if "$folder/$asset" --version >/dev/null 2>&1; then
        output binary "$folder/$asset"
        exit
    fi
    echo "The release asset $asset does not run here, so verlint is built from source."
else
    echo "$asset $version could not be downloaded from $ACTION_REPOSITORY, so verlint is built from source."
    echo "If that repository is private, set the token input to a token that may read it."
fi

digest=$(cd "$source" && LC_ALL=C && contents Cargo.toml Cargo.lock src hooks locales | sha256)
# A build for one container's C library may not run in another.
system=$({ echo "${ImageOS:-}" && cat /etc/os-release; } 2>/dev/null | sha256 || true)
output cache-path "$RUNNER_TEMP/verlint-built"
output cache-key "verlint-$target-${system:0:12}-$digest"
