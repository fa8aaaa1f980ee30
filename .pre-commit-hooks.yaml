# Each hook runs at commit, merge and push. `verbose` is on because a passing hook's warnings would
# otherwise be hidden.
- id: verlint
  name: verlint
  description: Stop a wrong package version. Built from source.
  entry: verlint check --staged
  language: rust
  always_run: true
  pass_filenames: false
  verbose: true
  stages: [pre-commit, pre-merge-commit, pre-push]
  minimum_pre_commit_version: "3.2.0"

- id: verlint-system
  name: verlint
  description: Stop a wrong package version. Uses the verlint on PATH.
  entry: verlint check --staged
  language: system
  always_run: true
  pass_filenames: false
  verbose: true
  stages: [pre-commit, pre-merge-commit, pre-push]
  minimum_pre_commit_version: "3.2.0"
