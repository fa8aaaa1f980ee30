#!/usr/bin/env bash
# Packs a built verlint as a .deb, with its manual page and completions.
#
#   build-deb.sh BINARY OUTPUT-FOLDER [ARCHITECTURE RUNNABLE-BINARY]
#
# For another architecture, RUNNABLE-BINARY is a verlint that can print the page and completions here.
set -euo pipefail
umask 022

source=$(cd "$(dirname "$0")/.." && pwd)
binary=${1:?the binary} output=${2:?the output folder}
architecture=${3:-$(dpkg --print-architecture)} runnable=${4:-$binary}
version=$("$runnable" map --scheme debian "$("$runnable" --version | cut -d' ' -f2)")
root=$(mktemp -d)
trap 'rm -rf "$root"' EXIT
chmod 755 "$root"

put() { mkdir -p "$(dirname "$root/$1")" && cat >"$root/$1"; }

install -D -m 755 "$binary" "$root/usr/bin/verlint"
"$runnable" man | gzip -9n | put usr/share/man/man1/verlint.1.gz
"$runnable" completions bash | put usr/share/bash-completion/completions/verlint
"$runnable" completions zsh | put usr/share/zsh/vendor-completions/_verlint
"$runnable" completions fish | put usr/share/fish/vendor_completions.d/verlint.fish
cat "$source/LICENSE-MIT" "$source/LICENSE-APACHE" | put usr/share/doc/verlint/copyright

# Read from the binary itself, which works for any architecture.
glibc=$(readelf --version-info "$binary" | grep -o 'GLIBC_[0-9.]*' | cut -d_ -f2 | sort -V | tail -n1)
zlib=$(readelf --dynamic "$binary" | sed -n 's/.*\[libz\.so.*/, zlib1g/p')
put DEBIAN/control <<CONTROL
Package: verlint
Version: $version
Architecture: $architecture
Maintainer: ${DEBFULLNAME:-The verlint maintainers}${DEBEMAIL:+ <$DEBEMAIL>}
Installed-Size: $(du -sk "$root" | cut -f1)
Depends: libc6 (>= $glibc), libgcc-s1$zlib, git
Section: devel
Priority: optional
Description: stops a wrong package version before it is committed
 verlint checks the versions in debian/changelog, RPM spec files, Cargo.toml
 and RuyiSDK manifests against the previous commit and against the scheme of
 their distribution, and says which version is right.
CONTROL

mkdir -p "$output"
dpkg-deb --root-owner-group --build "$root" "$output/verlint_${version}_$architecture.deb"
