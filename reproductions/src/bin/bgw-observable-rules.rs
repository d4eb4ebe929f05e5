//! Regenerates `bgw-observable-rules`.

fn main() -> std::process::ExitCode {
    infoset_reproductions::harness::main(
        &infoset_reproductions::bgw::observable_rules::REPRODUCTION,
    )
}
