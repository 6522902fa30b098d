# The IDLs, which Anchor's own builder prints from each program's source.

# run_idl [--check | the options of build]
run_idl() (
    check=()
    if [[ $* == --check ]]; then
        check=(--check)
        unset LASTCALL_PROGRAM_ID LASTCALL_BOX_OFFICE_ID
        set --
    fi
    read_destination idl "$@"
    export_addresses
    for program in "${programs[@]}"; do
        address=$(address_of "$program")
        file=$root/idl/$program.json
        [[ -z $address ]] || file=$root/target/idl/$program-$address.json
        file=${output:-$file}
        [[ $file == /* ]] || file=$PWD/$file
        idl_cargo run --locked -- "$(folder_of "$program")" "$file" ${check[@]+"${check[@]}"}
    done
)

# A cache of its own: the IDL is printed by a build of the program with other features.
idl_cargo() {
    need_linker
    (cd "$root/xtask/idl" && CARGO_TARGET_DIR=$cache/idl cargo "$@")
}
