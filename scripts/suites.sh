# One suite of tests, or some of its tests, with only what they need built.

suite_names="engine, program, replay, client, cli, units, server, validator, sdk, app or compiler"

# run_suite SUITE [FILTER]
run_suite() {
    local filter=${2-}
    # A localnet that is running already has the programs of its own start.
    unset LASTCALL_LOCALNET
    case $1 in
    engine) test_with_cargo "$filter" -p lastcall-engine -p lastcall-model -p lastcall-layers --tests -- ;;
    program)
        build_programs
        build_caller
        build_binaries lastcall
        test_with_cargo "$filter" --workspace --test program --
        ;;
    replay)
        build_programs
        build_binaries lastcall-sandbox
        test_with_cargo "$filter" --workspace --test replay --
        ;;
    client) test_with_cargo "$filter" --workspace --test sending --test events --test views --test send_futures --test released -- ;;
    cli) test_with_cargo "$filter" --workspace --test command -- ;;
    units)
        build_programs
        test_with_cargo "$filter" --workspace --lib --bins --
        ;;
    server)
        build_programs
        need_postgres
        test_with_cargo "$filter" --workspace --test following --test api --
        ;;
    validator)
        # The proxy that acts as a public node is a Node.js program.
        need_npm_packages
        prepare_validator_tests
        test_with_cargo "$filter" "${on_a_validator[@]}"
        ;;
    sdk | app) test_with_vitest "$1" "$filter" ;;
    compiler) test_compiler "$filter" ;;
    *) fail "unknown suite $(quoted "$1"). Choose $suite_names" ;;
    esac
}

fail_for_no_test() { fail "no test of this suite matches $(quoted "$1")"; }

# require_listed FILTER COMMAND...: Rust's test runner passes when its filter matches nothing.
require_listed() {
    local listed
    listed=$("${@:2}" --list)
    [[ $listed == *': test'* ]] || fail_for_no_test "$1"
}

# test_with_cargo FILTER ARGUMENTS...: the arguments are cargo's, then --, then the test runner's.
test_with_cargo() {
    local command=(cargo test "${@:2}" ${1:+"$1"})
    if [[ $2 == --workspace ]]; then need_host_tools; else need_linker; fi
    [[ -z $1 ]] || require_listed "$1" "${command[@]}"
    "${command[@]}"
}

test_compiler() {
    [[ -z $1 ]] || require_listed "$1" xtask/sbpf/build --test "$1"
    xtask/sbpf/build --test ${1:+"$1"}
}

# test_with_vitest FOLDER FILTER: the filter is a part of some files' paths, or else of some tests' names.
test_with_vitest() {
    local files names=() report=$cache/vitest-$$.json status=0
    if ! files=$(find "$1/tests" -name '*.test.js' | grep -F -- "$2"); then
        files=$(grep -rlF --include '*.test.js' -- "$2" "$1/tests") || fail_for_no_test "$2"
        names=(--testNamePattern "$(sed 's/[][\\.*+?^$(){}|]/\\&/g' <<<"$2")")
    fi
    need_npm_packages
    [[ $files != */vm/* ]] || build_programs
    [[ $files != */validator/* && $files != */browser/* ]] || prepare_browser
    # shellcheck disable=SC2086 # One argument for each file.
    npm run test:validator -- $files ${names[@]+"${names[@]}"} \
        --reporter=default --reporter=json --outputFile.json="$report" || status=$?
    ((status)) || grep -q '"status":"passed","title"' "$report" || status=none
    rm -f "$report"
    [[ $status != none ]] || fail_for_no_test "$2"
    return "$status"
}
