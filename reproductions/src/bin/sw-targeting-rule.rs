//! Regenerates `sw-targeting-rule`.

fn main() -> std::process::ExitCode {
    infoset_reproductions::harness::main(
        &infoset_reproductions::svensson::targeting_rule::REPRODUCTION,
    )
}
