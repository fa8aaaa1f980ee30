# The git hooks.

## Installing

hook-installed-in-framework = installed { $hook }, which { $tool }'s own hook runs
hook-left-to-framework = left { $hook } alone: it is { $tool }'s, and { $settings } already has verlint
hook-framework-settings = `{ $tool } install -f` would remove that. To keep the check, and share it with the team, add this under `repos:` in .pre-commit-config.yaml:
hook-given-back = gave { $hook } back to { $tool }
hook-copy-removed = removed { $hook }, a second copy of { $tool }'s hook
hook-two-frameworks = { $hook } and { $legacy } are both a hook framework's, so they would run each other; run `{ $tool } install -f`, and install again

## A push

push-needs-input = --push reads the refs that git gives a pre-push or pre-receive hook on standard input; to check a branch by hand, use --base
push-input-unreadable = cannot read the pushed refs from standard input
push-line-unknown = `{ $line }` is not a line that git gives a pre-push or pre-receive hook
push-branch = branch { $name }
push-tag = tag { $name }
push-first = { $pushed } shares no commit with what the remote is known to have, so its packages are judged as they stand
push-tip-not-fetched = the remote's { $pushed } is at { $commit }, which is not fetched, so nothing is compared with that commit; run `git fetch`
push-tag-moved = { $pushed } moves from { $commit }; whoever has fetched it keeps the old release
push-refused = { $pushed } ({ $commit }) is refused: { $rules }
push-warned = { $pushed } ({ $commit }) has a warning: { $rules }
push-not-checked = { $pushed } could not be checked
push-incomplete = the push is refused, because not all of it could be checked

## With no repository

option-needs-repository = this is not a git repository, and { $option } needs one; plain `verlint check` works without
fix-needs-repository = this is not a git repository, and --fix needs one; `verlint check` names the version to write
folder-has-no-package = this is not a git repository, and no package is in this folder or below it
folder-has-no-history = this is not a git repository, so the packages are judged as they stand
