//! Regenerates `bgw-asymptotic-revelation`.

fn main() -> std::process::ExitCode {
    infoset_reproductions::harness::main(
        &infoset_reproductions::bgw::asymptotic_revelation::REPRODUCTION,
    )
}
