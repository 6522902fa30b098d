# The server's API: its benchmark, and its fuzzer.

schemathesis_version=4.32.5

run_server_bench() {
    [[ " $* " != *' --postgres '* ]] || need_postgres
    build_programs
    need_host_tools
    cd "$root"
    # Each viewer takes an open file.
    ulimit -n 8192 2>/dev/null || true
    say "Compiling the server with optimisation: about 7 minutes on two cores, once"
    cargo build --locked --profile light -p lastcall-server --target-dir "$cache/light"
    export LASTCALL_BENCH_DIR=$cache/bench-server LASTCALL_SERVER=$cache/light/light/lastcall-server
    cargo bench --workspace --profile dev --bench speed -- "$@"
}

# fuzz_api SEED OPERATIONS
fuzz_api() {
    need_schemathesis
    need_postgres
    build_programs
    need_host_tools
    cd "$root"
    say "Fuzzing the API from seed $1"
    LASTCALL_FUZZ_SEED=$1 LASTCALL_FUZZ_OPERATIONS=$2 \
        cargo test --workspace --test api -- --ignored --nocapture --test-threads=1 fuzzing::
}

need_schemathesis() {
    local folder=$cache/schemathesis-$schemathesis_version
    export LASTCALL_SCHEMATHESIS=$folder/bin/schemathesis
    [[ ! -x $LASTCALL_SCHEMATHESIS ]] || return 0
    need_commands "the API's fuzzer" python3:python3
    python3 -c 'import sys; sys.exit(sys.version_info < (3, 11))' || fail "the API's fuzzer needs Python 3.11 or later"
    python3 -c 'import ensurepip' 2>/dev/null || need_packages "the API's fuzzer" python3-venv
    say "Installing Schemathesis $schemathesis_version into $folder"
    python3 -m venv "$folder"
    "$folder/bin/pip" install --quiet --disable-pip-version-check "schemathesis==$schemathesis_version" >&2
}
