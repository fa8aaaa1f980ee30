# shellcheck shell=bash
# What build-deb.sh and build-rpm.sh share.

umask 022
export LC_ALL=C

# put FILE: writes standard input there.
put() { mkdir -p "$(dirname "$1")" && cat >"$1"; }

# lay_out ROOT BINARY RUNNABLE-BINARY ZSH-FOLDER
lay_out() {
    install -D -m 755 "$2" "$1/usr/bin/verlint"
    "$3" man | gzip -9n | put "$1/usr/share/man/man1/verlint.1.gz"
    "$3" completions bash | put "$1/usr/share/bash-completion/completions/verlint"
    "$3" completions fish | put "$1/usr/share/fish/vendor_completions.d/verlint.fish"
    "$3" completions zsh | put "$1/usr/share/zsh/$4/_verlint"
}

# same_version RUNNABLE-BINARY SCHEME UPSTREAM-VERSION: the packaging must name the binary's version.
same_version() {
    local own
    own=$("$1" map --scheme "$2" "$("$1" --version | cut -d' ' -f2)")
    if [[ $own != "$3" ]]; then
        echo "the binary is verlint $own, but packaging/ is for $3" >&2
        exit 1
    fi
}
