#!/usr/bin/env bash
# Turns the Action's inputs into a call of `verlint github`.
set -euo pipefail

arguments=(-C "${INPUT_WORKING_DIRECTORY:-.}" github "--base=${INPUT_BASE:-}")

[[ -z ${INPUT_DIST:-} ]] || arguments+=("--dist=$INPUT_DIST")

switch() {
    case $2 in
    true | True | TRUE) arguments+=("--$1") ;;
    false | False | FALSE | '') ;;
    *) echo "::error title=verlint::the $1 input must be true or false" && exit 2 ;;
    esac
}
switch comment "${INPUT_COMMENT:-}"
switch deny-warnings "${INPUT_DENY_WARNINGS:-}"

exec "$VERLINT" "${arguments[@]}"
