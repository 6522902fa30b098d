# The tests.

# A thread for every test: tests/validator/fixture.rs decides which run at once.
on_a_validator=(--workspace --test validator -- --ignored --skip install:: --test-threads=100)

# run_tests [--validator | --install | SUITE [FILTER]]
run_tests() {
    cd "$root"
    case $* in
    '')
        prepare_workspace_tests
        test_workspace
        ;;
    --validator) test_everything ;;
    --install) test_installations ;;
    *)
        [[ $# -le 2 && $1 != -* && ${2-} != -* ]] ||
            fail "unknown argument $(quoted "$*"). Usage: ./run test [--validator | --install | SUITE [FILTER]]"
        run_suite "$@"
        ;;
    esac
}

prepare_workspace_tests() {
    build_programs
    build_caller
    need_host_tools
    need_postgres
    cargo test --workspace --no-run
}

# The tests start a cluster of their own. Debian keeps initdb off the path.
need_postgres() {
    has initdb || compgen -G '/usr/lib/postgresql/*/bin/initdb' >/dev/null || need_packages "the server's tests" postgresql
}

test_workspace() {
    if ! has_solana_compiler; then
        say "Testing the compiled arithmetic against native results"
        xtask/sbpf/build --test
    fi
    say "Testing the workspace"
    cargo test --workspace
}

prepare_validator_tests() {
    prepare_agave
    build_binaries lastcall-deploy
}

prepare_browser() {
    need_npm_packages
    [[ -n ${LASTCALL_CHROMIUM-} ]] || { ! has apt-get && { has chromium-headless-shell || has chromium; }; } ||
        need_packages "the browser tests" chromium-headless-shell fonts-dejavu-core
    prepare_validator_tests
}

test_everything() {
    prepare_workspace_tests
    prepare_browser
    say "Testing on Agave, and meanwhile all that needs no validator"
    in_parallel test_on_agave "in_spare_time test_without_a_validator"
    say "Testing the app on Surfpool"
    npx vitest run --project surfpool
}

# These mostly wait for blocks.
test_on_agave() {
    cargo test "${on_a_validator[@]}"
    npx vitest run --project validator
}

test_without_a_validator() {
    # Many of the CLI's tests wait for a timer.
    RUST_TEST_THREADS=4 test_workspace
    npx vitest run --project unit --project vm
}

# in_spare_time COMMAND...: it yields to other work, and its output comes whole when it ends.
in_spare_time() (
    output=$(mktemp)
    # Node.js leaves a shared pipe non-blocking, and cat would give up as soon as that is full.
    trap 'node --eval "process.stdin.pipe(process.stdout)" <"$output"; rm -f "$output"' EXIT
    (
        renice -n 10 -p "$(exec sh -c 'echo $PPID')" >/dev/null
        "$@"
    ) >"$output" 2>&1
)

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

run_app_bench() {
    (($# == 0)) || fail "unknown argument $(quoted "$*"). Usage: ./run bench-app"
    cd "$root"
    prepare_browser
    npx vitest run --project bench-app
}
