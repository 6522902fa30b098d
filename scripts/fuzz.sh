# The fuzzers: the engine's and the Rust parsers', and then the SDK's, with one seed and length.

# run_fuzz [--sdk | --api] [OPTIONS]: the options are those of lastcall-fuzz. With --sdk, nothing is compiled.
run_fuzz() {
    local rust_arguments=() only='' status=0
    local seed=$((RANDOM * 32768 + RANDOM)) operations=1000000
    [[ " $* " != *' --api '* ]] || operations=5000
    while (($#)); do
        case $1 in
        --sdk | --api) only=$1 ;;
        --seed=* | --operations=*) set -- "" "${1%%=*}" "${1#*=}" "${@:2}" ;;
        --seed) seed=${2-} && shift $(($# > 1)) ;;
        --operations) operations=${2-} && shift $(($# > 1)) ;;
        *) rust_arguments+=("$1") ;;
        esac
        shift
    done
    [[ $seed =~ ^[0-9]{1,20}$ ]] || fail "--seed must be a whole number"
    [[ $operations =~ ^[1-9][0-9]{0,14}$ ]] || fail "--operations must be a whole number above zero"

    if [[ -z $only ]]; then
        build_binaries lastcall-fuzz
        "$binaries/lastcall-fuzz" --seed "$seed" --operations "$operations" \
            ${rust_arguments[@]+"${rust_arguments[@]}"} || status=$?
        # Status 1 is a fault that it found. Any other is a refusal of the options, or an interruption.
        ((status <= 1)) || exit "$status"
        if [[ " ${rust_arguments[*]-} " =~ \ (-h|--help)\  ]]; then
            printf '\nThe parsers of the TypeScript SDK are fuzzed next, with the same seed. --sdk runs only those.\n'
            echo "--api fuzzes the server's API instead."
            return
        fi
    elif ((${#rust_arguments[@]})); then
        fail "unknown argument $(quoted "${rust_arguments[0]}"). Usage: ./run fuzz $only [--seed S] [--operations N]"
    elif [[ $only == --api ]]; then
        fuzz_api "$seed" "$operations"
        return
    fi

    need_npm_packages
    say "Fuzzing the SDK from seed $seed"
    (cd "$root" && LASTCALL_FUZZ_SEED=$seed LASTCALL_FUZZ_OPERATIONS=$operations npm run fuzz) || status=1
    return "$status"
}
