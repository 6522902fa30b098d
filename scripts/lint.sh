# The linters, and the checks of generated files.

run_lint() {
    (($# == 0)) || fail "unknown argument $(quoted "$*"). Usage: ./run lint"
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
    with_clippy cargo build --locked --workspace --all-targets
    idl_cargo clippy --locked --all-targets -- -D warnings
    has_solana_compiler || xtask/sbpf/build --lint
    has solana-test-validator || with_clippy validator_cargo build --locked

    check_on_solanas_rust

    say "The IDLs"
    run_idl --check

    say "ESLint, tsc and the generated client"
    need_npm_packages
    npm run lint
}

# cargo clippy would check all of Agave anew. As a wrapper, clippy shares the tests' build of it.
with_clippy() { RUSTC_WORKSPACE_WRAPPER=clippy-driver CLIPPY_ARGS=-Dwarnings "$@"; }

# Clippy knows only when the standard library gained a function. The old compiler also judges syntax and dependencies.
check_on_solanas_rust() (
    version=$(rust_version_of "$(folder_of lastcall)/Cargo.toml")
    say "The programs on Rust $version, which Solana's compiler has"
    use_rust "$version"
    for manifest in "$root"/programs/*/Cargo.toml; do
        CARGO_TARGET_DIR=$cache/rust-$version/target cargo check --locked --manifest-path "$manifest"
    done
)
