//! Regenerates `sw-separation`.

fn main() -> std::process::ExitCode {
    infoset_reproductions::harness::main(&infoset_reproductions::svensson::separation::REPRODUCTION)
}
