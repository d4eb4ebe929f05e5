//! Regenerates `agents-compared`.

fn main() -> std::process::ExitCode {
    infoset_reproductions::harness::main(&infoset_reproductions::agents::compared::REPRODUCTION)
}
