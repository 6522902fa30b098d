# Builds what runs on this machine: the workspace's binaries, and the npm packages.

export CARGO_TARGET_DIR=$cache/host
binaries=$CARGO_TARGET_DIR/debug

need_linker() { need_commands "compiling Rust's dependencies" cc:build-essential; }

need_host_tools() {
    need_commands "compiling Rust's dependencies" cc:build-essential pkg-config:pkg-config
    [[ ${OPENSSL_NO_VENDOR-} == 0 ]] || pkg-config --exists openssl || need_packages "Solana's runtime" libssl-dev
    [[ -d $binaries ]] || say "Compiling Solana's crates: about 5 minutes on two cores, once"
    mkdir -p "$binaries"
}

# With --workspace every binary and test shares one set of features, and so one build of Agave.
build_binaries() {
    local name targets=()
    for name; do targets+=(--bin "$name"); done
    need_host_tools
    (cd "$root" && cargo build --workspace "${targets[@]}") >&2
}

need_npm_packages() {
    need_node
    # npm writes this file at the end of every install.
    [[ $root/package-lock.json -nt $root/node_modules/.package-lock.json ]] || return 0
    say "Installing the npm packages of package-lock.json into node_modules/"
    (cd "$root" && npm ci --no-audit --no-fund) >&2
}
