//! Regenerates `bgw-always-respond`.

fn main() -> std::process::ExitCode {
    infoset_reproductions::harness::main(&infoset_reproductions::bgw::always_respond::REPRODUCTION)
}
