# The tests.

# A thread for every test: tests/validator/fixture.rs decides which run at once.
on_a_validator=(--workspace --test validator -- --ignored --skip install:: --test-threads=100)

# run_tests [--validator | --install | SUITE [FILTER]]
run_tests() {
    cd "$root"
    case $* in
    '') test_workspace ;;
    --validator)
        test_workspace
        test_on_validator
        ;;
    --install) test_installations ;;
    *)
        [[ $# -le 2 && $1 != -* && ${2-} != -* ]] ||
            fail "unknown argument $(quoted "$*"). Usage: ./run test [--validator | --install | SUITE [FILTER]]"
        run_suite "$@"
        ;;
    esac
}

test_workspace() {
    build_programs
    build_caller
    if ! has_solana_compiler; then
        say "Testing the compiled arithmetic against native results"
        xtask/sbpf/build --test
    fi
    need_host_tools
    say "Testing the workspace"
    cargo test --workspace
}

prepare_validator_tests() {
    prepare_agave
    build_binaries lastcall-deploy
}

prepare_browser() {
    need_npm_packages
    has chromium || need_packages "the browser tests" chromium fonts-dejavu-core
    prepare_validator_tests
}

test_on_validator() {
    prepare_browser
    say "Testing on a validator"
    cargo test "${on_a_validator[@]}"
    say "Testing the SDK and the app"
    npm run test:validator
}

test_installations() {
    prepare_validator_tests
    say "Installing the CLI from a Git URL and from packages"
    cargo test --workspace --test validator -- --ignored --test-threads=1 install::
}

run_door_bench() {
    (($# == 0)) || fail "unknown argument $(quoted "$*"). Usage: ./run bench-door"
    cd "$root"
    prepare_browser
    npm run bench
}
