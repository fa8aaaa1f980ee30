# The GitHub Action.
