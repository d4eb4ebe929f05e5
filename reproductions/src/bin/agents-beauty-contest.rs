//! Regenerates `agents-beauty-contest`.

fn main() -> std::process::ExitCode {
    infoset_reproductions::harness::main(
        &infoset_reproductions::agents::beauty_contest::REPRODUCTION,
    )
}
