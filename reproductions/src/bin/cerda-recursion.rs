//! Regenerates `cerda-recursion`.

fn main() -> std::process::ExitCode {
    infoset_reproductions::harness::main(&infoset_reproductions::cerda::recursion::REPRODUCTION)
}
