//! Regenerates `bll-svar`.

fn main() -> std::process::ExitCode {
    infoset_reproductions::harness::main(&infoset_reproductions::franco::svar::REPRODUCTION)
}
