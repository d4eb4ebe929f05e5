//! Regenerates `sw-ideal-indicators`.

fn main() -> std::process::ExitCode {
    infoset_reproductions::harness::main(
        &infoset_reproductions::svensson::ideal_indicators::REPRODUCTION,
    )
}
