#!/usr/bin/env bash
# Has a built verlint install its hook, which must block a bad commit and pass a good one.
#
#   try-binary.sh BINARY [PROCESSOR]
#
# With a PROCESSOR such as aarch64, it runs under qemu-user. That needs the processor's C library,
# from Debian's libc6-*-cross or in QEMU_LD_PREFIX.
set -euo pipefail

# shellcheck source=scripts/lib-trial.sh
. "$(dirname "$0")/lib-trial.sh"
binary=$scratch/$(basename "${1:?the binary}") processor=${2:-}
install -m 755 "$1" "$binary"

new_repository
if [[ -z $processor ]]; then
    "$binary" install
else
    export QEMU_LD_PREFIX=${QEMU_LD_PREFIX:-/usr/$processor-linux-gnu}
    "qemu-$processor" "$binary" install
    # The hook calls the path that it was installed from. Without binfmt_misc, only a script there
    # can start the emulator.
    mv "$binary" "$binary.foreign"
    printf '#!/bin/sh\nexec qemu-%s "%s" "$@"\n' "$processor" "$binary.foreign" >"$binary"
    chmod +x "$binary"
fi
blocks_and_passes

# The other way into a repository starts the git program.
git reset -q --hard HEAD^
export VERLINT_GIT=program
blocks_and_passes
echo "ok: $1"
