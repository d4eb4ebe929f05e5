//! Regenerates `herbst-nk-likelihood`.

fn main() -> std::process::ExitCode {
    infoset_reproductions::harness::main(
        &infoset_reproductions::herbst::nk_likelihood::REPRODUCTION,
    )
}
