#!/usr/bin/env bash
# Packs BINARY as a .deb and an RPM. Each is installed on this system by its package manager, must
# block a bad commit and pass a good one, and is removed again.
#
#   try-packages.sh BINARY
#
# For Debian or Ubuntu, as root or with sudo. Needs dpkg-dev and rpm.
set -euo pipefail

source=$(cd "$(dirname "$0")/.." && pwd)
# shellcheck source=scripts/lib-trial.sh
. "$source/scripts/lib-trial.sh"
installed=/usr/bin/verlint
as_root=(env DEBIAN_FRONTEND=noninteractive)
[[ $EUID == 0 ]] || as_root=(sudo "${as_root[@]}")
apt=("${as_root[@]}" apt-get -qq -o DPkg::Lock::Timeout=300 -o Dpkg::Use-Pty=0)
# rpm has a database of its own here, and knows nothing of the libraries that dpkg installed.
rpm=("${as_root[@]}" rpm --dbpath "$scratch/rpmdb" --nodeps)

if [[ -e $installed ]]; then
    echo "$installed is there already; this trial would remove it" >&2
    exit 2
fi
removal=()
clean_up() {
    [[ ${#removal[@]} == 0 ]] || "${removal[@]}" || true
    "${as_root[@]}" rm -rf "$scratch"
}
trap clean_up EXIT

# use_and_remove SCHEME VERSION FILES
use_and_remove() {
    "$installed" verify --scheme "$1" --deny-warnings "$2"
    grep -q /man1/verlint.1.gz <<<"$3"
    grep -q 'complete .*verlint' /usr/share/bash-completion/completions/verlint
    (try_binary "$installed")
    "${removal[@]}"
    removal=()
    [[ ! -e $installed && ! -e /usr/share/bash-completion/completions/verlint ]]
}

# apt reads a package as a user of its own.
chmod 755 "$scratch"
strip -o "$scratch/verlint" "${1:?the binary}"
"$scratch/verlint" -C "$source" check --deny-warnings

DPKG_DEB_COMPRESSOR_LEVEL=1 "$source/scripts/build-deb.sh" "$scratch/verlint" "$scratch/packages"
removal=("${apt[@]}" purge verlint)
"${apt[@]}" install --no-install-recommends "$scratch"/packages/verlint_*.deb
use_and_remove debian "$(dpkg-query --show --showformat '${Version}' verlint)" "$(dpkg --listfiles verlint)"
echo "ok: deb"

"$source/scripts/build-rpm.sh" "$scratch/verlint" "$scratch/packages"
package=("$scratch"/packages/verlint-*.rpm)
query() { rpm --dbpath "$scratch/no-db" --query --package "${package[0]}" "$@"; }
grep -q '^libc\.so' <<<"$(query --requires)"
removal=("${rpm[@]}" --erase verlint)
"${rpm[@]}" --install "${package[0]}"
"${rpm[@]}" --verify verlint
use_and_remove rpm "$(query --queryformat '%{version}-%{release}')" "$(query --list)"
echo "ok: rpm"
