# The git hooks.
