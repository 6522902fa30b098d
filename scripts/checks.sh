# The tests, the linters and the IDL.

# run_tests [--validator]
run_tests() {
    [[ $# == 0 || $* == --validator ]] || fail "unknown argument '$*'. Usage: ./run test [--validator]"
    cd "$root"
    build_program
    if ! has_solana_compiler; then
        say "Testing the compiled arithmetic against native results"
        xtask/sbpf/build --test
    fi
    need_host_tools
    say "Testing the workspace"
    cargo test --workspace
    (($#)) || return 0

    need_npm_packages
    has chromium || need_packages "the browser tests" chromium fonts-dejavu-core
    prepare_localnet
    say "Testing on a validator"
    cargo test --workspace --test validator -- --ignored --test-threads=1
    say "Testing the SDK and the app"
    npm run test:validator
}

# run_idl [--check]
run_idl() {
    [[ $# == 0 || $* == --check ]] || fail "unknown argument '$*'. Usage: ./run idl [--check]"
    idl_cargo run --locked -- "$root/programs/lastcall" "$root/idl/lastcall.json" "$@"
}

# A cache of its own: the IDL is printed by a build of the program with other features.
idl_cargo() {
    need_commands "compiling Rust's dependencies" cc:build-essential
    (cd "$root/xtask/idl" && CARGO_TARGET_DIR=$cache/idl cargo "$@")
}

run_lint() {
    (($# == 0)) || fail "unknown argument '$*'. Usage: ./run lint"
    cargo fmt --version >/dev/null 2>&1 && cargo clippy --version >/dev/null 2>&1 ||
        fail "rustfmt or clippy is missing. Run: rustup component add rustfmt clippy"
    cd "$root"

    say "rustfmt"
    local manifest
    for manifest in Cargo.toml xtask/*/Cargo.toml; do
        cargo fmt --all --check --manifest-path "$manifest"
    done

    say "clippy"
    need_host_tools
    cargo clippy --locked --workspace --all-targets -- -D warnings
    idl_cargo clippy --locked --all-targets -- -D warnings
    has_solana_compiler || xtask/sbpf/build --lint
    # cargo clippy would check all of Agave anew. As a wrapper, clippy reuses the validator's build.
    has solana-test-validator || RUSTC_WORKSPACE_WRAPPER=clippy-driver CLIPPY_ARGS=-Dwarnings validator_cargo build --locked

    say "The IDL"
    run_idl --check

    say "ESLint, tsc and the generated client"
    need_npm_packages
    npm run lint
}
