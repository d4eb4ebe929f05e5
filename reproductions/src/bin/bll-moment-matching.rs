//! Regenerates `bll-moment-matching`.

fn main() -> std::process::ExitCode {
    infoset_reproductions::harness::main(
        &infoset_reproductions::franco::moment_matching::REPRODUCTION,
    )
}
