# The linters, and the checks of versions, licences and generated files. Those that compile no Rust come first.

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

    say "One version for all parts"
    need_node
    check_versions

    say "Licences and sources"
    check_dependencies

    say "Prettier, the generated client, tsc and ESLint"
    need_npm_packages
    npm run lint:format
    in_parallel "npm run lint:types" "npm run lint:rules"

    check_on_solanas_rust

    say "The IDLs"
    run_idl --check

    say "clippy"
    clippy_on_workspace
    idl_cargo clippy --locked --all-targets -- -D warnings
    has_solana_compiler || xtask/sbpf/build --lint
    has solana-test-validator || with_clippy validator_cargo build --locked
}

# Prints each file that states the project's version, with the version that it states.
# A Rust crate's own is in a lock file, which check_dependencies holds to the manifests.
stated_versions() {
    awk -F '"' -v RS= '/^\[\[package]]/ && !/\nsource = / { print FILENAME ":" $2, $4 }' Cargo.lock xtask/*/Cargo.lock
    sed -n 's/^\([a-z-]*\) = { path = .*, version = "\([^"]*\)".*/Cargo.toml:\1 \2/p' Cargo.toml
    awk '/^## / { print FILENAME, $2; exit }' CHANGELOG.md
    node --input-type=commonjs --eval '
        const { workspaces } = require("./package.json"), { packages } = require("./package-lock.json");
        for (const folder of workspaces) {
            console.log(`${folder}/package.json`, require(`./${folder}/package.json`).version);
            console.log(`package-lock.json:${folder}`, packages[folder].version);
        }
        console.log("app/package.json:@lastcall/sdk", require("./app/package.json").dependencies["@lastcall/sdk"].slice(1));
        for (const idl of process.argv.slice(1)) console.log(idl, require(`./${idl}`).metadata.version);
    ' idl/*.json
}

check_versions() {
    local version others
    version=$(sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
    others=$(set -e; stated_versions | awk -v version="$version" '$2 != version { print "  " $1 " has " $2 }')
    [[ -z $others ]] || fail "Cargo.toml has the version $version, but"$'\n'"$others"
}

check_dependencies() (
    use_cargo_deny
    for manifest in Cargo.toml xtask/*/Cargo.toml; do
        # A crate whose manifest names no licence is judged by its licence file, and needs no warning.
        cargo deny --locked --workspace --manifest-path "$manifest" \
            check --config deny.toml --allow no-license-field licenses sources
    done
)

# Installs cargo-deny into the cache, and makes it the calling subshell's. conda-forge's is prebuilt.
use_cargo_deny() {
    local version=0.19.0
    local prefix=$cache/cargo-deny-$version
    export PATH=$prefix/bin:$PATH
    [[ ! -x $prefix/bin/cargo-deny ]] || return 0
    say "Installing cargo-deny $version into $prefix"
    if has micromamba; then
        micromamba create --quiet --yes --prefix "$prefix" --channel conda-forge "cargo-deny=$version" >&2
    else
        need_linker
        env -u CARGO_TARGET_DIR cargo install --locked --root "$prefix" "cargo-deny@$version"
    fi
}

# Cargo gives a cdylib's files one name, so this build and the tests' undo each other, with all that uses a program.
# It is therefore left out while the sources are those that last passed.
clippy_on_workspace() {
    local sources=(.cargo Cargo.toml Cargo.lock crates examples idl migrations programs scripts tests) state
    state="$(cargo clippy --version) $(fingerprint "${sources[@]}")"
    need_host_tools
    [[ $(cat "$CARGO_TARGET_DIR/passed-clippy" 2>/dev/null) != "$state" ]] || return 0
    with_clippy cargo build --locked --workspace --all-targets
    echo "$state" >"$CARGO_TARGET_DIR/passed-clippy"
}

# cargo clippy would check all of Agave anew. As a wrapper, clippy shares the tests' build of it.
with_clippy() { RUSTC_WORKSPACE_WRAPPER=clippy-driver CLIPPY_ARGS=-Dwarnings "$@"; }

# Clippy knows only when the standard library gained a function. The old compiler also judges syntax and dependencies.
check_on_solanas_rust() (
    version=$(rust_version_of "$(folder_of lastcall)/Cargo.toml")
    say "The programs on Rust $version, which Solana's compiler has"
    use_rust "$version"
    export CARGO_TARGET_DIR=$cache/rust-$version/target
    for manifest in "$root"/programs/*/Cargo.toml; do
        cargo check --locked --manifest-path "$manifest"
    done
    say "The exchange with Anchor's own entrypoint, without the feature lean-entrypoint"
    cargo check --locked --manifest-path "$(folder_of lastcall)/Cargo.toml" --no-default-features --features no-log-ix-name
)
