//! Regenerates `bgw-transitory-effects`.

fn main() -> std::process::ExitCode {
    infoset_reproductions::harness::main(
        &infoset_reproductions::bgw::transitory_effects::REPRODUCTION,
    )
}
