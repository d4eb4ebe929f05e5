//! Regenerates `bgw-parallel-problem`.

fn main() -> std::process::ExitCode {
    infoset_reproductions::harness::main(
        &infoset_reproductions::bgw::parallel_problem::REPRODUCTION,
    )
}
