//! Regenerates `sw-instrument-rules`.

fn main() -> std::process::ExitCode {
    infoset_reproductions::harness::main(
        &infoset_reproductions::svensson::instrument_rules::REPRODUCTION,
    )
}
