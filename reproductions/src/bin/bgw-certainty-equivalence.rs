//! Regenerates `bgw-certainty-equivalence`.

fn main() -> std::process::ExitCode {
    infoset_reproductions::harness::main(
        &infoset_reproductions::bgw::certainty_equivalence::REPRODUCTION,
    )
}
