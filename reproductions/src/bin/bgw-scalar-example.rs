//! Regenerates `bgw-scalar-example`.

fn main() -> std::process::ExitCode {
    infoset_reproductions::harness::main(&infoset_reproductions::bgw::scalar_example::REPRODUCTION)
}
