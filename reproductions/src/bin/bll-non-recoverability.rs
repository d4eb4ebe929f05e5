//! Regenerates `bll-non-recoverability`.

fn main() -> std::process::ExitCode {
    infoset_reproductions::harness::main(
        &infoset_reproductions::franco::non_recoverability::REPRODUCTION,
    )
}
