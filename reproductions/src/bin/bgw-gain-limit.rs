//! Regenerates `bgw-gain-limit`.

fn main() -> std::process::ExitCode {
    infoset_reproductions::harness::main(&infoset_reproductions::bgw::gain_limit::REPRODUCTION)
}
