//! Regenerates `sw-discretion`.

fn main() -> std::process::ExitCode {
    infoset_reproductions::harness::main(&infoset_reproductions::svensson::discretion::REPRODUCTION)
}
