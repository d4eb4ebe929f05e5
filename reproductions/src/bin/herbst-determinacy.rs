//! Regenerates `herbst-determinacy`.

fn main() -> std::process::ExitCode {
    infoset_reproductions::harness::main(&infoset_reproductions::herbst::determinacy::REPRODUCTION)
}
