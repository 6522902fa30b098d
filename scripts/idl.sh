# The IDL, which Anchor's own builder prints from the program's source.

# run_idl [--check | [--program-id ADDRESS] [--out FILE]]
run_idl() {
    local address= output= check=()
    if [[ $* == --check ]]; then check=(--check); else read_destination idl "$@"; fi
    [[ -z $address ]] || output=${output:-$root/target/idl/lastcall-$address.json}
    output=${output:-$root/idl/lastcall.json}
    [[ $output == /* ]] || output=$PWD/$output
    (
        compile_for "$address"
        idl_cargo run --locked -- "$root/programs/lastcall" "$output" ${check[@]+"${check[@]}"}
    )
}

# A cache of its own: the IDL is printed by a build of the program with other features.
idl_cargo() {
    need_commands "compiling Rust's dependencies" cc:build-essential
    (cd "$root/xtask/idl" && CARGO_TARGET_DIR=$cache/idl cargo "$@")
}
