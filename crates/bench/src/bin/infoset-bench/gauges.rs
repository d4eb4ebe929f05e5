//! Processor time and resident memory, as Linux reports them.

use std::fs;
use std::hint::black_box;
use std::time::Instant;

use infoset_bench::Result;

fn processor_nanoseconds() -> Option<u64> {
    // The kernel brings the count up to date when a thread yields.
    std::thread::yield_now();
    let counts = fs::read_to_string("/proc/thread-self/schedstat").ok()?;
    let count = counts.split_whitespace().next()?.parse().ok()?;
    (count > 0).then_some(count)
}

/// The processor time that `work` takes, or the time on the clock where the system does not say.
pub fn seconds(work: impl FnOnce() -> Result<()>) -> Result<f64> {
    let (before, clock) = (processor_nanoseconds(), Instant::now());
    work()?;
    let elapsed = clock.elapsed().as_secs_f64();
    Ok(match before.zip(processor_nanoseconds()) {
        Some((before, after)) => (after - before) as f64 * 1e-9,
        None => elapsed,
    })
}

fn peak_bytes() -> Result<u64> {
    let status = fs::read_to_string("/proc/self/status")?;
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"));
    let kibibytes = line.and_then(|line| line.split_whitespace().next());
    Ok(1024
        * kibibytes
            .ok_or("the system reports no peak memory")?
            .parse::<u64>()?)
}

/// How far the peak of resident memory during `work` lies above the level before it.
pub fn extra_memory<T>(work: impl FnOnce() -> Result<T>) -> Result<u64> {
    const RESET_PEAK: &str = "5";
    fs::write("/proc/self/clear_refs", RESET_PEAK)?;
    let before = peak_bytes()?;
    drop(black_box(work()?));
    Ok(peak_bytes()?.saturating_sub(before))
}
