# Builds the on-chain program. Each result is cached under a hash of its sources and its address.

program_manifest=$root/programs/lastcall/Cargo.toml
# Everything that the program is compiled from. A new path dependency belongs in this list.
program_sources=(Cargo.toml Cargo.lock programs/lastcall crates/engine/Cargo.toml crates/engine/src)

has_solana_compiler() { has cargo-build-sbf; }

# Compute figures compare only between builds by one compiler.
program_compiler() {
    if has_solana_compiler; then
        cargo-build-sbf --version | sed -n 1p
    else
        echo "xtask/sbpf with rustc $(dpkg-query --show --showformat='${source:Upstream-Version}' rustc-web | cut -d + -f 1)"
    fi
}

# read_destination COMMAND [--program-id ADDRESS] [--out FILE]: sets the caller's `address` and `output`.
read_destination() {
    local usage="./run $1 [--program-id ADDRESS] [--out FILE]"
    shift
    address=${LASTCALL_PROGRAM_ID-} output=
    while (($#)); do
        case $1 in
        --program-id=* | --out=*) set -- "${1%%=*}" "${1#*=}" "${@:2}" && continue ;;
        --program-id) address=${2-} ;;
        --out) output=${2-} ;;
        *) fail "unknown argument $(quoted "$1"). Usage: $usage" ;;
        esac
        [[ -n ${2-} ]] || fail "$1 needs a value"
        shift 2
    done
    address=${address//[[:space:]]/}
    [[ $address =~ ^([1-9A-HJ-NP-Za-km-z]{32,44})?$ ]] || fail "$(quoted "$address") is not a Solana address"
    [[ ! -d $output && $output != */ ]] || fail "--out needs a file's name, and '$output' is a folder"
}

# build_program [--program-id ADDRESS] [--out FILE]
build_program() {
    local address output
    read_destination build "$@"
    output=${output:-$root/target/deploy/lastcall${address:+-$address}.so}

    (
        lock program
        local sources=("${program_sources[@]}") hash build
        has_solana_compiler || [[ ! -d $root/xtask/sbpf ]] || sources+=(xtask/sbpf)
        hash=$(fingerprint "${sources[@]}")
        build=$cache/programs/$hash-${address:-default}
        if [[ ! -d $build ]]; then
            compile_program "$address" "$cache/programs/partial"
            # If a file was saved meanwhile, the result may not be that of the hash.
            [[ $(fingerprint "${sources[@]}") == "$hash" ]] || build=$cache/programs/edited
            rm -rf "$build"
            mv "$cache/programs/partial" "$build"
        fi
        touch "$build"
        [[ -n $address ]] || ln -sfn "$build" "$cache/program"
        publish "$build/lastcall.so" "$output"
    )
    program_file=$output
}

# compile_for ADDRESS: an empty one is the address in the program's source.
compile_for() {
    unset LASTCALL_PROGRAM_ID
    [[ -z $1 ]] || export LASTCALL_PROGRAM_ID=$1
}

# compile_program ADDRESS FOLDER
compile_program() {
    local work=$2
    say "Compiling the program${1:+ for $1}"
    rm -rf "$work"
    mkdir -p "$work"
    find "$cache/programs" -mindepth 1 -maxdepth 1 -mtime +7 -exec rm -rf {} +
    compile_for "$1"
    compile_crate "$program_manifest" lastcall "$work"
}

# compile_crate MANIFEST LIB_NAME FOLDER
compile_crate() {
    if has_solana_compiler; then
        CARGO_TARGET_DIR=$cache/build-sbf cargo build-sbf --arch v3 --manifest-path "$1" --sbf-out-dir "$3" >&2
    elif [[ -d $root/xtask/sbpf ]]; then
        "$root/xtask/sbpf/build" "$1" "$2" "$3/$2.so" >&2
    else
        fail "cargo build-sbf is missing. Install Solana's CLI: https://solana.com/docs/intro/installation"
    fi
}

# The program by which the tests call ours. It stays out of target/deploy, from which Anchor deploys.
build_caller() (
    lock program
    say "Compiling the tests' calling program"
    mkdir -p "$root/target/tests" "$cache/caller"
    compile_crate "$root/tests/caller/Cargo.toml" caller "$cache/caller"
    publish "$cache/caller/caller.so" "$root/target/tests/caller.so"
)

# publish SOURCE DESTINATION: a reader sees the old file or the new one, never a part.
publish() {
    cmp -s "$1" "$2" && return
    mkdir -p "$(dirname "$2")"
    cp "$1" "$2.partial"
    mv "$2.partial" "$2"
}
