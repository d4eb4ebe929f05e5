//! Regenerates `cerda-corollary`.

fn main() -> std::process::ExitCode {
    infoset_reproductions::harness::main(&infoset_reproductions::cerda::corollary::REPRODUCTION)
}
