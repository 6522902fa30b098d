# Builds the on-chain programs. Each result is cached under a hash of its sources and its addresses.

# Everything that the exchange is compiled from. A new path dependency belongs in this list.
program_sources=(Cargo.toml Cargo.lock programs/lastcall crates/engine/Cargo.toml crates/engine/src)

# The folder of the program whose library has this name: lastcall, box_office, or the tests' caller.
folder_of() { if [[ $1 == caller ]]; then echo "$root/tests/caller"; else echo "$root/programs/${1//_/-}"; fi; }

has_solana_compiler() { has cargo-build-sbf; }

# Compute figures compare only between builds by one compiler.
program_compiler() {
    if has_solana_compiler; then
        cargo-build-sbf --version | sed -n 1p
    else
        echo "xtask/sbpf with rustc $(dpkg-query --show --showformat='${source:Upstream-Version}' rustc-web | cut -d + -f 1)"
    fi
}

# read_destination COMMAND [OPTIONS]: sets the caller's `exchange` and `box_office`, each an address or empty for the
# one in its source, its `output`, and its `programs`: the one that the options are for, or else both.
read_destination() {
    local usage="./run $1 [--program-id ADDRESS] [--box-office-id ADDRESS] [--out FILE]" address
    shift
    exchange=${LASTCALL_PROGRAM_ID-} box_office=${LASTCALL_BOX_OFFICE_ID-} output=
    programs=(lastcall)
    (($#)) || [[ -n $exchange && -z $box_office ]] || programs+=(box_office)
    while (($#)); do
        case $1 in
        --program-id=* | --box-office-id=* | --out=*) set -- "${1%%=*}" "${1#*=}" "${@:2}" && continue ;;
        --program-id) exchange=${2-} ;;
        --box-office-id) box_office=${2-} programs=(box_office) ;;
        --out) output=${2-} ;;
        *) fail "unknown argument $(quoted "$1"). Usage: $usage" ;;
        esac
        [[ -n ${2-} ]] || fail "$1 needs a value"
        shift 2
    done
    exchange=${exchange//[[:space:]]/} box_office=${box_office//[[:space:]]/}
    for address in "$exchange" "$box_office"; do
        [[ $address =~ ^([1-9A-HJ-NP-Za-km-z]{32,44})?$ ]] || fail "$(quoted "$address") is not a Solana address"
    done
    [[ ! -d $output && $output != */ ]] || fail "--out needs a file's name, and '$output' is a folder"
}

# address_of PROGRAM: the one that read_destination found.
address_of() { if [[ $1 == lastcall ]]; then echo "$exchange"; else echo "$box_office"; fi; }

# build_programs [OPTIONS]: lists what it wrote in `program_files`.
build_programs() {
    local exchange box_office output programs program address
    read_destination build "$@"
    program_files=()
    for program in "${programs[@]}"; do
        address=$(address_of "$program")
        program_files+=("${output:-$root/target/deploy/$program${address:+-$address}.so}")
        build_program "$program" "${program_files[${#program_files[@]} - 1]}"
    done
}

# build_program PROGRAM FILE
build_program() (
    lock program
    sources=("${program_sources[@]}")
    folder=$(folder_of "$1")
    [[ $1 == lastcall ]] || sources+=("${folder#"$root"/}")
    has_solana_compiler || [[ ! -d $root/xtask/sbpf ]] || sources+=(xtask/sbpf)
    hash=$(fingerprint "${sources[@]}")
    build=$cache/programs/$hash-${exchange:-default}${box_office:+-$box_office}
    if [[ ! -d $build ]]; then
        compile_program "$1" "$cache/programs/partial"
        # If a file was saved meanwhile, the result may not be that of the hash.
        [[ $(fingerprint "${sources[@]}") == "$hash" ]] || build=$cache/programs/edited
        rm -rf "$build"
        mv "$cache/programs/partial" "$build"
    fi
    touch "$build"
    [[ $1 != lastcall || -n $exchange ]] || ln -sfn "$build" "$cache/program"
    publish "$build/$1.so" "$2"
)

# Hands the compiler the addresses that read_destination found.
export_addresses() {
    unset LASTCALL_PROGRAM_ID LASTCALL_BOX_OFFICE_ID
    [[ -z $exchange ]] || export LASTCALL_PROGRAM_ID=$exchange
    [[ -z $box_office ]] || export LASTCALL_BOX_OFFICE_ID=$box_office
}

# compile_program PROGRAM FOLDER
compile_program() {
    local work=$2 address name
    address=$(address_of "$1")
    case $1 in
    lastcall) name="the program" ;;
    box_office) name="the box office" ;;
    caller) name="the tests' calling program" ;;
    esac
    say "Compiling $name${address:+ for $address}"
    rm -rf "$work"
    mkdir -p "$work"
    find "$cache/programs" -mindepth 1 -maxdepth 1 -mtime +7 -exec rm -rf {} +
    export_addresses
    compile_crate "$(folder_of "$1")/Cargo.toml" "$1" "$work"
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
build_caller() {
    local exchange= box_office=
    build_program caller "$root/target/tests/caller.so"
}

# publish SOURCE DESTINATION: a reader sees the old file or the new one, never a part.
publish() {
    cmp -s "$1" "$2" && return
    mkdir -p "$(dirname "$2")"
    cp "$1" "$2.partial"
    mv "$2.partial" "$2"
}
