# Sourced by the scripts beside it: moves to the checkout's root and makes a scratch directory.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
root=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

fail() {
    echo "error: $*" >&2
    exit 1
}

workspace_target=$(cargo metadata --no-deps --format-version 1 | sed 's/.*"target_directory":"\([^"]*\)".*/\1/')

apt_install() {
    local apt=(env DEBIAN_FRONTEND=noninteractive apt-get)
    [ "$(id -u)" = 0 ] || apt=(sudo "${apt[@]}")
    # One unreachable source fails the update, though the others may hold all we need.
    "${apt[@]}" update || true
    "${apt[@]}" install --yes --no-install-recommends "$@"
}

# Usage: outside_crate FOLDER, with its dev-dependencies on standard input. Makes a package outside
# the checkout whose one test file is the README's first Rust example.
outside_crate() {
    mkdir -p "$1/src" "$1/tests"
    touch "$1/src/lib.rs"
    awk '/^```rust/ { inside = 1; next } inside && /^```/ { exit } inside' "$root/README.md" >"$1/tests/readme.rs"
    # The checkout's versions, so that another crate's new release cannot fail a check.
    cp "$root/Cargo.lock" "$1/"
    printf '[package]\nname = "outside"\nedition = "2024"\n\n[dev-dependencies]\n' >"$1/Cargo.toml"
    cat >>"$1/Cargo.toml"
}

# Usage: example_passes FOLDER [CARGO-ARGUMENT].. Solves the example afresh, and checks that it
# passes as many tests as the README says. Leaves the output in FOLDER/log, and the path of the Z3
# that the worker loaded in $loaded_z3. Needs glibc, and CARGO_TARGET_DIR.
example_passes() {
    local crate=$1 expected
    shift
    expected=$(sed -n 's/.*`cargo test` runs \([0-9]*\) tests.*/\1/p' "$root/README.md")
    rm -rf "$CARGO_TARGET_DIR/cp-cache" "$crate"/loader.*
    touch "$crate/tests/readme.rs"
    (cd "$crate" && LD_DEBUG=libs LD_DEBUG_OUTPUT=$crate/loader cargo test --test readme "$@") >"$crate/log" 2>&1 &&
        grep -q "^test result: ok. $expected passed" "$crate/log" ||
        { cat "$crate/log"; fail "the README's example did not pass $expected tests"; }
    loaded_z3=$(grep -l 'initialize program: .*cp-z3-worker' "$crate"/loader.* |
        xargs -r sed -n 's/.*calling init: \(.*libz3\.so.*\)/\1/p' | sort -u) ||
        fail "no Z3 worker was started"
}

# Prints the folder of the library of PyPI's Z3, which it installs under the target directory.
current_z3() {
    local version=${Z3_SOLVER_VERSION:-5.5.0.0} wheel
    wheel=$workspace_target/z3-solver-$version
    [ -e "$wheel/z3/lib/libz3.so" ] ||
        python3 -m pip install --quiet --no-deps --only-binary :all: --upgrade --target "$wheel" \
            "z3-solver==$version" >&2
    echo "$wheel/z3/lib"
}

# Usage: with_only_z3_in FOLDER COMMAND.. As on a machine whose only Z3 is in an unusual place,
# after following the build's advice.
with_only_z3_in() {
    PKG_CONFIG_LIBDIR=$scratch Z3_LIBRARY_PATH_OVERRIDE=$1 "${@:2}"
}

# Usage: passes_with_both_z3s FOLDER
passes_with_both_z3s() {
    local current
    current=$(current_z3)
    with_only_z3_in "$current" example_passes "$1"
    [ "$(dirname "$loaded_z3")" -ef "$current" ] || fail "the worker loaded $loaded_z3, not the Z3 in $current"
    example_passes "$1"
    [ ! "$(dirname "$loaded_z3")" -ef "$current" ] || fail "the worker did not load the system's Z3"
    echo "On $(rustc --version), the README's example passes with the system's Z3 and the current one."
}
