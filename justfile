set positional-arguments

# Recipes that take --out stay in the caller's folder, so that relative paths mean what they say.
run := "cargo run --release --manifest-path " + quote(justfile_directory() / "Cargo.toml") + " --bin"

[private]
default:
    @{{ quote(just_executable()) }} --list --unsorted

# Regenerate every result and the gallery: [--out DIR]
[no-cd]
reproduce-all *args:
    @{{ run }} reproduce-all -- "$@"

# Regenerate one result: [--set name=value]... [--seed N] [--out DIR], or --help
[no-cd]
reproduce id *args:
    @shift; {{ run }} {{ quote(id) }} -- "$@"

# List the results and their IDs
list:
    @{{ run }} reproduce-all -- --list

# Print BibTeX for one result and its source
cite id:
    @{{ run }} reproduce-all -- --cite "$1"

# Check the theorems, and that the committed figures are current
test *args:
    cargo test --workspace "$@"
