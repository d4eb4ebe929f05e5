//! Regenerates `sw-simple-rules`.

fn main() -> std::process::ExitCode {
    infoset_reproductions::harness::main(
        &infoset_reproductions::svensson::simple_rules::REPRODUCTION,
    )
}
