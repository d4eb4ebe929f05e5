//! Regenerates `bll-smoothed-shocks`.

fn main() -> std::process::ExitCode {
    infoset_reproductions::harness::main(
        &infoset_reproductions::franco::smoothed_shocks::REPRODUCTION,
    )
}
