name: motjuste
description: Annotate the wrong words in the lines that a pull request changes
branding:
  icon: edit-3
  color: blue

inputs:
  paths:
    description: The files and folders to check, with spaces between
    default: .
  since:
    description: >-
      Report only the lines that differ from this revision. By default that is the base branch of a
      pull request, and for any other event every line is checked.
  arguments:
    description: More arguments for `motjuste check`, such as `--comments`
  fail:
    description: Whether a finding fails the step
    default: "true"

runs:
  using: composite
  steps:
    - shell: bash
      run: '"$GITHUB_ACTION_PATH/.ci/action" install'
      env:
        RELEASE_REPOSITORY: ${{ github.action_repository }}
        RELEASE_TAG: ${{ github.action_ref }}
    - shell: bash
      run: '"$GITHUB_ACTION_PATH/.ci/action" check'
      env:
        PATHS: ${{ inputs.paths }}
        SINCE: ${{ inputs.since }}
        BASE: ${{ github.event.pull_request.base.sha }}
        ARGUMENTS: ${{ inputs.arguments }}
        FAIL: ${{ inputs.fail }}
