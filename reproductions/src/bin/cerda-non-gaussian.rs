//! Regenerates `cerda-non-gaussian`.

fn main() -> std::process::ExitCode {
    infoset_reproductions::harness::main(&infoset_reproductions::cerda::non_gaussian::REPRODUCTION)
}
