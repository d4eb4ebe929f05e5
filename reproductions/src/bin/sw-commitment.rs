//! Regenerates `sw-commitment`.

fn main() -> std::process::ExitCode {
    infoset_reproductions::harness::main(&infoset_reproductions::svensson::commitment::REPRODUCTION)
}
