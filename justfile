set positional-arguments

# Recipes that take --out stay in the caller's folder, so that relative paths mean what they say.
run := "cargo run --release --manifest-path " + quote(justfile_directory() / "Cargo.toml") + " -p infoset-reproductions --bin"

[private]
default:
    @{{ quote(just_executable()) }} --list --unsorted

# Regenerate every result and the gallery: [--out DIR]; or verify the committed numbers: --check [ID]...
[no-cd]
reproduce-all *args:
    @{{ run }} reproduce-all -- "$@"

# Regenerate one result: [--set name=value]... [--seed N] [--data FILE] [--out DIR], or --help
[no-cd]
reproduce id *args:
    @shift; {{ run }} {{ quote(id) }} -- "$@"

# List the results and their IDs
list:
    @{{ run }} reproduce-all -- --list

# Print BibTeX for one result and its source: [--set name=value]... [--seed N] [--data FILE]
[no-cd]
cite id *args:
    @{{ run }} reproduce-all -- --cite "$@"

# Check the theorems, and that the committed figures are current
test *args:
    cargo test --workspace "$@"

# Build the Python package, and test it and its notebooks in an environment of its own: [pytest's arguments]
test-python *args:
    @python/check "$@"

# Time the log posterior from Python against the same from Rust: [--write]
bench-python *args:
    @python/install
    @target/python-venv/bin/python scripts/bench_python.py "$@"

# Build the manual as a book in target/book/html, and check its links and citations
book:
    @book/build

# Time the solvers, filters and likelihood at 4 to 400 states: [PATTERN], or --help
bench *args:
    cargo bench -p infoset-bench --bench speed -- "$@"

# Time infoset against Dynare, dsgelab, statsmodels, SciPy, pandas and release 0.1.0: [--table NAME] [--write] [WORD]..., or --help
bench-peers *args:
    #!/usr/bin/env bash
    set -euo pipefail
    python="${INFOSET_PEERS_PYTHON:-}"
    if [[ -z "$python" ]]; then
        venv=target/peers-venv
        python="$venv/bin/python"
        if ! cmp -s scripts/peers/requirements.txt "$venv/installed.txt"; then
            python3 -m venv "$venv"
            "$python" -m pip install --quiet --requirement scripts/peers/requirements.txt
            cp scripts/peers/requirements.txt "$venv/installed.txt"
        fi
    fi
    cargo build --release -p infoset-bench --bin infoset-bench
    cargo build --release -p infoset-cli --bin infoset
    cargo build --release -p infoset-data --no-default-features --example read
    "$python" scripts/bench_peers.py "$@"

# Check that the tests notice a fault put into a solver: [--file FILE] [--shard K/N], or --help
mutants *args:
    #!/usr/bin/env bash
    set -euo pipefail
    version=27.1.0
    tool=target/tools/bin/cargo-mutants
    if ! cargo nextest --version >/dev/null 2>&1; then
        echo "This needs nextest: cargo install cargo-nextest --locked" >&2
        exit 1
    fi
    if [[ "$("$tool" mutants --version 2>/dev/null)" != "cargo-mutants $version" ]]; then
        cargo install cargo-mutants --version "$version" --locked --debug --root target/tools
    fi
    "$tool" mutants --package infoset "$@"
