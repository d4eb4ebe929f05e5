//! infoset's side of `just bench-peers`.
//!
//! The argument is a JSON object that describes the work; see [`work::Work::new`]. Each line of
//! standard input is a request, and gets one line of JSON in reply.
//!
//! | Request | Reply |
//! |---|---|
//! | `inputs` | What another program needs to do the same work; with private signals, the order and error reached |
//! | `answers` | The result of each variant, as a list of numbers |
//! | `careful` | The same from the careful route |
//! | `time N` | The seconds that `N` calls take |
//! | `once` | The first variant's result, and the seconds on the clock that it takes |
//! | `memory` | The bytes by which one call raises the peak of resident memory |
//! | `ballast N` | The same for filling `N` bytes, to show that the gauge works |

mod gauges;
mod work;

use std::hint::black_box;
use std::process::ExitCode;
use std::time::Instant;

use infoset_bench::{Result, VARIANTS};
use serde_json::{Value, json};
use work::Work;

fn each_variant(answer: impl Fn(usize) -> Result<Vec<f64>>) -> Result<Value> {
    Ok(json!(
        (0..VARIANTS).map(answer).collect::<Result<Vec<_>>>()?
    ))
}

fn serve() -> Result<()> {
    let description = std::env::args().nth(1);
    let description = description.ok_or("this program is run by `just bench-peers`")?;
    let work = Work::new(&serde_json::from_str(&description)?)?;
    let mut variants = (0..VARIANTS).cycle();
    for request in std::io::stdin().lines() {
        let request = request?;
        let reply = match request.split_whitespace().collect::<Vec<_>>()[..] {
            ["inputs"] => work.inputs()?,
            ["answers"] => each_variant(|k| work.answer(k))?,
            ["careful"] => each_variant(|k| Ok(vec![work.careful_answer(k)?]))?,
            ["time", calls] => {
                let mut batch = variants.by_ref().take(calls.parse()?);
                let run = || batch.try_for_each(|k| work.answer(k).map(|x| drop(black_box(x))));
                json!(gauges::seconds(run)?)
            }
            ["once"] => {
                let clock = Instant::now();
                let answer = work.answer(0)?;
                json!({"seconds": clock.elapsed().as_secs_f64(), "answer": answer})
            }
            ["memory"] => json!(gauges::extra_memory(|| work.answer(0))?),
            ["ballast", bytes] => {
                let bytes = bytes.parse()?;
                json!(gauges::extra_memory(|| Ok(vec![1_u8; bytes]))?)
            }
            _ => return Err(format!("unknown request `{request}`").into()),
        };
        println!("{reply}");
    }
    Ok(())
}

fn main() -> ExitCode {
    match serve() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}
