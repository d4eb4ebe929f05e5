//! Regenerates `bll-var-limits`.

fn main() -> std::process::ExitCode {
    infoset_reproductions::harness::main(&infoset_reproductions::franco::var_limits::REPRODUCTION)
}
