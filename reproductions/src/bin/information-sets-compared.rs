//! Regenerates `information-sets-compared`.

fn main() -> std::process::ExitCode {
    infoset_reproductions::harness::main(
        &infoset_reproductions::franco::information_sets::REPRODUCTION,
    )
}
