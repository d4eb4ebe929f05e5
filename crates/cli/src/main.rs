//! The `infoset` command.

fn main() -> std::process::ExitCode {
    infoset_cli::main(std::env::args_os()).into()
}
