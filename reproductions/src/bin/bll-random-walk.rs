//! Regenerates `bll-random-walk`.

fn main() -> std::process::ExitCode {
    infoset_reproductions::harness::main(&infoset_reproductions::franco::random_walk::REPRODUCTION)
}
