#!/usr/bin/env bash
# Packs a built verlint as an RPM, with its manual page and completions. Needs rpmbuild.
#
#   build-rpm.sh BINARY OUTPUT-FOLDER [ARCHITECTURE RUNNABLE-BINARY]
#
# For another architecture, RUNNABLE-BINARY is a verlint that can print the page and completions here.
set -euo pipefail

source=$(cd "$(dirname "$0")/.." && pwd)
# shellcheck source=scripts/lib-package.sh
. "$source/scripts/lib-package.sh"
binary=${1:?the binary} output=${2:?the output folder}
architecture=${3:-$(rpm --eval '%{_target_cpu}')} runnable=${4:-$binary}
spec=$source/packaging/verlint.spec
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

same_version "$runnable" rpm "$(rpmspec --query --queryformat '%{version}' "$spec")"
lay_out "$scratch/SOURCES" "$binary" "$runnable" site-functions
install -D -m 644 -t "$scratch/SOURCES/usr/share/licenses/verlint" "$source"/LICENSE-*
rpmbuild --quiet -bb --target "$architecture" --define "_topdir $scratch" --dbpath "$scratch/db" "$spec"
mkdir -p "$output"
cp "$scratch"/RPMS/*/verlint-*.rpm "$output"
