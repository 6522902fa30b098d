# What the machine must provide. Debian's packages are installed; anything else is named.

# is_at_least VERSION MINIMUM
is_at_least() { [[ $(printf '%s\n' "$1" "$2" | sort -V | head -n 1) == "$2" ]]; }

rust_version_of() { sed -n 's/^rust-version = "\(.*\)"/\1/p' "$1"; }

need_rust() {
    local minimum version
    minimum=$(rust_version_of "$root/Cargo.toml")
    has cargo || PATH=${CARGO_HOME:-$HOME/.cargo}/bin:$PATH
    has cargo || fail "Rust $minimum or later is missing. Install it from https://rustup.rs"
    version=$(cargo --version | cut -d ' ' -f 2)
    is_at_least "$version" "$minimum" || fail "Rust $version is older than $minimum. Run: rustup update"
}

# use_rust VERSION: installs an older Rust beside yours, and makes it the calling subshell's.
use_rust() {
    local prefix=$cache/rust-$1/toolchain
    if has micromamba; then
        [[ -x $prefix/bin/cargo ]] || {
            say "Installing Rust $1 from conda-forge into $prefix"
            micromamba create --quiet --yes --prefix "$prefix" --channel conda-forge "rust=$1" >&2
        }
        export PATH=$prefix/bin:$PATH
    elif has rustup; then
        rustup run "$1" rustc --version &>/dev/null || rustup toolchain install "$1" --profile minimal >&2
        export RUSTUP_TOOLCHAIN=$1
    fi
    [[ $(rustc --version) == "rustc $1."* ]] || fail "Rust $1 is missing. Install rustup or micromamba, to fetch it"
}

need_node() {
    local minimum=20.19 version
    has node && has npm || fail "Node.js $minimum or later, with npm, is missing. Install it from https://nodejs.org"
    version=$(node --version)
    is_at_least "${version#v}" "$minimum" || fail "Node.js $version is older than $minimum. See https://nodejs.org"
}

is_installed() { [[ $(dpkg-query --show --showformat='${db:Status-Status}' "$1" 2>/dev/null) == installed ]]; }

# need_packages PURPOSE PACKAGE...
need_packages() {
    local purpose=$1 package missing=() as_root=(env DEBIAN_FRONTEND=noninteractive)
    shift
    has apt-get || fail "this system has no apt-get. These Debian 12 packages are needed for $purpose: $*"
    for package; do
        is_installed "$package" || missing+=("$package")
    done
    ((${#missing[@]})) || return 0

    if [[ $(id -u) != 0 ]]; then
        has sudo || fail "sudo is missing. For $purpose, run as root: apt-get install ${missing[*]}"
        as_root=(sudo "${as_root[@]}")
    fi
    say "Installing with apt-get: ${missing[*]}"
    say "They are needed for $purpose"
    (
        lock packages
        # One unreachable source fails the update, though the others may have what is needed.
        "${as_root[@]}" apt-get update -q || true
        "${as_root[@]}" apt-get install -qy --no-install-recommends "${missing[@]}"
    ) >&2 </dev/null || fail "could not install ${missing[*]}. Debian 12 has them; they are needed for $purpose"
}

# need_commands PURPOSE COMMAND:PACKAGE...: for tools that any system may have by its own means.
need_commands() {
    local purpose=$1 pair packages=()
    shift
    for pair; do
        has "${pair%%:*}" || packages+=("${pair#*:}")
    done
    ((${#packages[@]} == 0)) || need_packages "$purpose" "${packages[@]}"
}
