#!/usr/bin/env bash
# Packs a built verlint as a .deb, with its manual page and completions. Needs dpkg-dev.
#
#   build-deb.sh BINARY OUTPUT-FOLDER [ARCHITECTURE RUNNABLE-BINARY]
#
# For another architecture, RUNNABLE-BINARY is a verlint that can print the page and completions here.
set -euo pipefail

source=$(cd "$(dirname "$0")/.." && pwd)
# shellcheck source=scripts/lib-package.sh
. "$source/scripts/lib-package.sh"
binary=${1:?the binary} output=${2:?the output folder}
architecture=${3:-$(dpkg --print-architecture)} runnable=${4:-$binary}
debian=$source/packaging/debian
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
root=$scratch/root

version=$(dpkg-parsechangelog -l "$debian/changelog" -S Version)
same_version "$runnable" debian "${version%-*}"
lay_out "$root" "$binary" "$runnable" vendor-completions
install -D -m 644 -t "$root/usr/share/doc/verlint" "$debian/copyright" "$source/LICENSE-MIT"
gzip -9n <"$debian/changelog" >"$root/usr/share/doc/verlint/changelog.Debian.gz"

# Read from the binary itself, which unlike dpkg-shlibdeps works for any architecture.
glibc=$(readelf --version-info "$binary" | grep -o 'GLIBC_[0-9.]*' | cut -d_ -f2 | sort -V | tail -n1)
others=$(readelf --dynamic "$binary" | sed -n 's/.*\[libgcc_s\.so.*/, libgcc-s1/p; s/.*\[libz\.so.*/, zlib1g/p' | tr -d '\n')
fields=("-Vshlibs:Depends=libc6 (>= $glibc)$others")
[[ -z ${DEBEMAIL:-} ]] || fields+=("-DMaintainer=${DEBFULLNAME:-The verlint maintainers} <$DEBEMAIL>")

(cd "$root" && find usr -type f | sort | xargs md5sum) | put "$root/DEBIAN/md5sums"
DEB_HOST_ARCH=$architecture dpkg-gencontrol -c"$debian/control" -l"$debian/changelog" -P"$root" -f"$scratch/files" "${fields[@]}"
mkdir -p "$output"
# Ubuntu's default is zstd, which the dpkg of Debian 11 cannot read.
dpkg-deb --root-owner-group -Zxz --build "$root" "$output"
