# Paths and messages that every script shares. Messages go to stderr: stdout is for results.

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd -P)
cache=${XDG_CACHE_HOME:-$HOME/.cache}/lastcall
mkdir -p "$cache"

# Tests call ./run from under cargo. Build scripts watch these, and Agave would compile again.
unset "${!CARGO_PKG_@}" "${!CARGO_MANIFEST_@}" OUT_DIR

say() { printf '==> %s\n' "$*" >&2; }

fail() {
    printf 'error: %s\n' "$*" >&2
    exit 1
}

# Text that was typed, for a message, unless it could be a key or a URL that holds one.
quoted() { if ((${#1} > 44)) || [[ $1 == *://* ]]; then echo "(not shown)"; else echo "'$1'"; fi; }

has() { command -v "$1" >/dev/null; }

# lock NAME: waits for the lock, and holds it until the calling subshell ends.
lock() {
    has flock || return 0
    exec 9>"$cache/$1.lock"
    flock --nonblock 9 || {
        say "Waiting for another ./run ($1)"
        flock 9
    }
}

# in_parallel COMMAND...: each is one string. They run as a pipeline, which Ctrl-C reaches, unlike jobs started with &.
in_parallel() (
    (($#)) || return 0
    exec 3>&1
    # A failure is named at the end, where the others' output cannot bury it.
    set +e
    (set -e && eval "$1") </dev/null >&3 3>&- | (set -e && in_parallel "${@:2}")
    statuses=("${PIPESTATUS[@]}")
    ((statuses[0] == 0)) || fail "$1 failed; its own message is above"
    return "${statuses[1]}"
)

# One hash of the names and contents of every file at or under the given paths of the checkout.
fingerprint() {
    local hash=(sha256sum)
    has sha256sum || hash=(shasum -a 256)
    (cd "$root" && find "$@" -name target -prune -o -type f -exec "${hash[@]}" {} + | LC_ALL=C sort | "${hash[@]}" | cut -c1-16)
}

# Cargo judges by file times, so it would take another checkout's build in the cache for this one's.
claim_cache() {
    [[ $(cat "$cache/checkout" 2>/dev/null) == "$root" ]] && return
    find "$cache" -maxdepth 7 \( -path '*/.fingerprint/lastcall-*/dep-*' -o -path '*/.fingerprint/sbpf-*/dep-*' \) \
        -exec rm -f {} +
    printf %s "$root" >"$cache/checkout"
}

source "$root/scripts/system.sh"
