//! Regenerates `bgw-convergence`.

fn main() -> std::process::ExitCode {
    infoset_reproductions::harness::main(&infoset_reproductions::bgw::convergence::REPRODUCTION)
}
