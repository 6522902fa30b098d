# The nodes that a localnet runs on: Solana's own test validator or the one in xtask/validator, and Surfpool.

# validator_cargo ARGUMENTS...: from its own folder, whose .cargo/config.toml chooses the system's libraries.
validator_cargo() {
    need_packages "compiling a validator (or install Solana's CLI, which has solana-test-validator)" \
        build-essential clang-14 libclang-14-dev libudev-dev libssl-dev pkg-config cmake \
        protobuf-compiler libprotobuf-dev librocksdb-dev libjemalloc-dev
    [[ -d $cache/validator/debug ]] || say "Compiling the Agave validator: about 6 minutes on two cores, once"
    (cd "$root/xtask/validator" && CARGO_TARGET_DIR=$cache/validator cargo "$@") >&2
}

need_validator() {
    [[ -x ${LASTCALL_VALIDATOR-} ]] || LASTCALL_VALIDATOR=$(command -v solana-test-validator) || {
        validator_cargo build --locked
        LASTCALL_VALIDATOR=$cache/validator/debug/lastcall-validator
    }
    export LASTCALL_VALIDATOR
}

# All that any localnet needs but its node, and whatever other COMMANDs are given. Each build leaves cores idle at times.
build_for_localnet() {
    need_host_tools
    # The app and its tests call ./run again for each localnet that they start.
    [[ -n ${LASTCALL_IS_BUILT-} ]] || set -- build_programs "build_binaries lastcall lastcall-localnet lastcall-server" "$@"
    CARGO_TERM_PROGRESS_WHEN=never in_parallel "$@"
    export LASTCALL_IS_BUILT=yes
}

prepare_agave() {
    build_for_localnet
    need_validator
}

prepare_surfpool() {
    need_node
    build_for_localnet need_npm_packages
}
