name: dana-test
description: Run annotated Dana programs, mark the failing lines, and write an HTML report

inputs:
  paths:
    description: Files, folders or globs, one a line. By default, the config's `include`.
    default: ''
  conformance:
    description: Set to `true` to run the suite that ships with dana-test, which takes no `paths`.
    default: 'false'
  impl:
    description: The implementations to test, one a line. By default, the config's `impl`, or else the reference.
    default: ''
  baseline:
    description: A file of known failures.
    default: ''
  shard:
    description: The part of the suite to run, as I/N.
    default: ''
  args:
    description: Further arguments, one a line, such as `--timeout=30`.
    default: ''
  working-directory:
    description: The folder to run in.
    default: .
  out-dir:
    description: Where result.json and, unless `shard` is set, the reports are written.
    default: dana-test-report
  node-version:
    description: The Node.js to install. Set to an empty string to keep the job's own, which must be 20 or newer.
    default: '22'

outputs:
  out-dir:
    description: The absolute path of the folder with the result and the reports.
    value: ${{ steps.run.outputs.out-dir }}

runs:
  using: composite
  steps:
    - if: inputs.node-version != ''
      uses: actions/setup-node@v5
      with:
        node-version: ${{ inputs.node-version }}
        # The project's own package manager may not be installed yet.
        package-manager-cache: false

    # GitHub checks out the whole repository of an action, so the ref after `@` chooses the version.
    - name: Build dana-test
      shell: bash
      run: |
        cd "$GITHUB_ACTION_PATH/../../.."
        test -f dist/cli.js || npm ci --include=dev --no-audit --no-fund

    # Inputs travel as variables, so that none is ever read as shell code.
    - name: Run dana-test
      id: run
      shell: bash
      working-directory: ${{ inputs.working-directory }}
      env:
        INPUT_PATHS: ${{ inputs.paths }}
        INPUT_CONFORMANCE: ${{ inputs.conformance }}
        INPUT_IMPL: ${{ inputs.impl }}
        INPUT_BASELINE: ${{ inputs.baseline }}
        INPUT_SHARD: ${{ inputs.shard }}
        INPUT_ARGS: ${{ inputs.args }}
        INPUT_OUT_DIR: ${{ inputs.out-dir }}
      run: node "$GITHUB_ACTION_PATH/run.js"
