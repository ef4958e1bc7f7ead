name: isoframe conformance
description: >-
  Runs the isoframe conformance suite on a dataframe backend, annotates each finding and writes a
  step summary. The project's dependencies, isoframe among them, must be installed first: the action
  never fetches isoframe.
branding:
  icon: check-circle
  color: green

inputs:
  target:
    description: The files, packages or shipped backends to test, one a line. By default, all that are installed.
  library:
    description: Working copies of shipped libraries, as NAME=PATH, one a line. Within a checkout of a library, that is the default.
  bare:
    description: With true, test each library by itself, without its adapter.
    default: "false"
  expect:
    description: The expectations file.
  level:
    description: Run the tests up to this level, and require them.
  seed:
    description: The seed of the generated cases.
  runs:
    description: How many cases each generated test tries.
  grep:
    description: A regular expression that test ids must match.
  shard:
    description: The part to run, as I/N.
  timeout:
    description: The time limit of one test, in seconds.
  badges:
    description: A directory for SVG badges.
  report:
    description: Where to save the JSON report.
    default: isoframe-report.json
  working-directory:
    description: The directory of the project.
    default: .

outputs:
  report:
    description: The path of the JSON report.
    value: ${{ inputs.working-directory }}/${{ inputs.report }}

runs:
  using: composite
  steps:
    # Inputs reach the script as variables, so that none of their text is run as shell code.
    - shell: bash
      working-directory: ${{ inputs.working-directory }}
      env:
        ISOFRAME_TARGET: ${{ inputs.target }}
        ISOFRAME_LIBRARY: ${{ inputs.library }}
        ISOFRAME_BARE: ${{ inputs.bare }}
        ISOFRAME_EXPECT: ${{ inputs.expect }}
        ISOFRAME_LEVEL: ${{ inputs.level }}
        ISOFRAME_SEED: ${{ inputs.seed }}
        ISOFRAME_RUNS: ${{ inputs.runs }}
        ISOFRAME_GREP: ${{ inputs.grep }}
        ISOFRAME_SHARD: ${{ inputs.shard }}
        ISOFRAME_TIMEOUT: ${{ inputs.timeout }}
        ISOFRAME_BADGES: ${{ inputs.badges }}
        ISOFRAME_REPORT: ${{ inputs.report }}
      run: |
        arguments=(--reporter github)
        flag() { if [ -n "$2" ]; then arguments+=("--$1=$2"); fi; }
        while IFS= read -r library; do flag library "$library"; done <<< "$ISOFRAME_LIBRARY"
        case "$ISOFRAME_BARE" in
          true | True | TRUE) arguments+=(--bare) ;;
          false | False | FALSE | "") ;;
          *) echo "error: The input bare must be true or false." >&2; exit 2 ;;
        esac
        flag expect "$ISOFRAME_EXPECT"
        flag level "$ISOFRAME_LEVEL"
        flag seed "$ISOFRAME_SEED"
        flag runs "$ISOFRAME_RUNS"
        flag grep "$ISOFRAME_GREP"
        flag shard "$ISOFRAME_SHARD"
        flag timeout "$ISOFRAME_TIMEOUT"
        flag badges "$ISOFRAME_BADGES"
        flag json "$ISOFRAME_REPORT"
        arguments+=(--)
        while IFS= read -r target; do
          if [ -n "$target" ]; then arguments+=("$target"); fi
        done <<< "$ISOFRAME_TARGET"
        npx --no -- isoframe test "${arguments[@]}"
