//! Regenerates `bll-maximum-likelihood`.

fn main() -> std::process::ExitCode {
    infoset_reproductions::harness::main(
        &infoset_reproductions::franco::maximum_likelihood::REPRODUCTION,
    )
}
