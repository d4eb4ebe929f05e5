//! Regenerates `sw-gain-equivalence`.

fn main() -> std::process::ExitCode {
    infoset_reproductions::harness::main(
        &infoset_reproductions::svensson::gain_equivalence::REPRODUCTION,
    )
}
