name: verlint
description: Stops a wrong package version, says which one is right, and gives the build's version
branding:
  icon: tag
  color: blue

inputs:
  token:
    description: The token for the comment, and for downloading verlint
    default: ${{ github.token }}
  base:
    description: The revision to compare with, in place of the one that the event gives
    default: ""
  comment:
    description: "Whether to keep one comment on the pull request; needs `pull-requests: write`"
    default: "false"
  lang:
    description: "The language of the annotations, the summary and the comment: `en` or `zh-CN`"
    default: ""
  deny-warnings:
    description: Whether warnings fail the step too
    default: "false"
  working-directory:
    description: Check only the packages in this folder
    default: "."
  binary:
    description: A verlint to use, as a path or a name on PATH
    default: ""
  policy:
    description: A team's settings to lay over the repository's, as a path from the workspace
    default: ""
  online:
    description: Whether to ask the archives that the settings name
    default: "false"
  dist:
    description: For a spec, the dist tag of the ci-version output, as in .fc44
    default: ""

outputs:
  version:
    description: The version of the package nearest the working directory
    value: ${{ steps.check.outputs.version }}
  ci-version:
    description: The version for a build of this commit
    value: ${{ steps.check.outputs.ci-version }}
  previous-version:
    description: That package's version before the change
    value: ${{ steps.check.outputs.previous-version }}
  changed:
    description: Whether any package's version changed, as true or false
    value: ${{ steps.check.outputs.changed }}
  errors:
    description: The number of errors
    value: ${{ steps.check.outputs.errors }}
  warnings:
    description: The number of warnings
    value: ${{ steps.check.outputs.warnings }}
  packages:
    description: The packages that were checked or whose folder changed, each with its ci_version, as JSON
    value: ${{ steps.check.outputs.packages }}
  binary:
    description: The path of the verlint that ran, for later steps
    value: ${{ steps.find.outputs.binary || steps.build.outputs.binary }}

runs:
  using: composite
  steps:
    - id: find
      shell: bash
      run: bash "$GITHUB_ACTION_PATH/scripts/action-find.sh"
      env:
        INPUT_BINARY: ${{ inputs.binary }}
        ACTION_REPOSITORY: ${{ github.action_repository }}
        GITHUB_TOKEN: ${{ inputs.token }}
    - if: steps.find.outputs.binary == ''
      uses: actions/cache@cdf6c1fa76f9f475f3d7449005a359c84ca0f306 # v5.0.3
      with:
        path: ${{ steps.find.outputs.cache-path }}
        key: ${{ steps.find.outputs.cache-key }}
    - id: build
      if: steps.find.outputs.binary == ''
      shell: bash
      run: bash "$GITHUB_ACTION_PATH/scripts/action-build.sh"
      env:
        CACHE_PATH: ${{ steps.find.outputs.cache-path }}
    - id: check
      shell: bash
      run: bash "$GITHUB_ACTION_PATH/scripts/action-check.sh"
      env:
        VERLINT: ${{ steps.find.outputs.binary || steps.build.outputs.binary }}
        INPUT_BASE: ${{ inputs.base }}
        INPUT_DIST: ${{ inputs.dist }}
        INPUT_POLICY: ${{ inputs.policy }}
        INPUT_ONLINE: ${{ inputs.online }}
        INPUT_LANG: ${{ inputs.lang }}
        INPUT_COMMENT: ${{ inputs.comment }}
        INPUT_DENY_WARNINGS: ${{ inputs.deny-warnings }}
        INPUT_WORKING_DIRECTORY: ${{ inputs.working-directory }}
        GITHUB_TOKEN: ${{ inputs.token }}
