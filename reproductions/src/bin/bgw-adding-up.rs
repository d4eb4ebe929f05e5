//! Regenerates `bgw-adding-up`.

fn main() -> std::process::ExitCode {
    infoset_reproductions::harness::main(&infoset_reproductions::bgw::adding_up::REPRODUCTION)
}
