# Finds Solana's own test validator, or builds the one in xtask/validator.

# validator_cargo ARGUMENTS...: from its own folder, whose .cargo/config.toml chooses the system's libraries.
validator_cargo() {
    need_packages "compiling a validator (or install Solana's CLI, which has solana-test-validator)" \
        build-essential clang-14 libclang-14-dev libudev-dev libssl-dev pkg-config cmake \
        protobuf-compiler libprotobuf-dev librocksdb-dev libjemalloc-dev
    [[ -d $cache/validator/debug ]] || say "Compiling the Agave validator: about 12 minutes on two cores, once"
    (cd "$root/xtask/validator" && CARGO_TARGET_DIR=$cache/validator cargo "$@") >&2
}

need_validator() {
    [[ -x ${LASTCALL_VALIDATOR-} ]] || LASTCALL_VALIDATOR=$(command -v solana-test-validator) || {
        validator_cargo build --locked
        LASTCALL_VALIDATOR=$cache/validator/debug/lastcall-validator
    }
    export LASTCALL_VALIDATOR
}
