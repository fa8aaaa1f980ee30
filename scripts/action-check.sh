#!/usr/bin/env bash
# Turns the Action's inputs into a call of `verlint github`.
set -euo pipefail

arguments=(-C "${INPUT_WORKING_DIRECTORY:-.}" github "--base=${INPUT_BASE:-}")

[[ -z ${INPUT_DIST:-} ]] || arguments+=("--dist=$INPUT_DIST")
[[ -z ${INPUT_LANG:-} ]] || arguments+=("--lang=$INPUT_LANG")

# verlint would look for it in the working directory.
case ${INPUT_POLICY:-} in
'') ;;
/* | [A-Za-z]:*) arguments+=("--policy=$INPUT_POLICY") ;;
*) arguments+=("--policy=$GITHUB_WORKSPACE/$INPUT_POLICY") ;;
esac

switch() {
    case $2 in
    true | True | TRUE) arguments+=("--$1") ;;
    false | False | FALSE | '') ;;
    *) echo "::error title=verlint::the $1 input must be true or false" && exit 2 ;;
    esac
}
switch comment "${INPUT_COMMENT:-}"
switch online "${INPUT_ONLINE:-}"
switch deny-warnings "${INPUT_DENY_WARNINGS:-}"

exec "$VERLINT" "${arguments[@]}"
