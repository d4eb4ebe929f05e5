//! Regenerates `agents-myopia-and-anchoring`.

fn main() -> std::process::ExitCode {
    infoset_reproductions::harness::main(
        &infoset_reproductions::agents::myopia_and_anchoring::REPRODUCTION,
    )
}
