//! Regenerates `bll-responses`.

fn main() -> std::process::ExitCode {
    infoset_reproductions::harness::main(&infoset_reproductions::franco::responses::REPRODUCTION)
}
