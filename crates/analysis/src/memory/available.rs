//! How much more memory this process can have.

use std::fs::read_to_string;
use std::path::Path;

/// Where the system does not say, as outside Linux. It errs toward letting a request be tried.
const ASSUMED_BYTES: u64 = 32_000_000_000;

/// The least of the limits that can be read, and which that is.
pub(super) fn bytes() -> (u64, &'static str) {
    least(&|path| read_to_string(path).ok())
}

/// Gives the text of a system file.
type Reader<'a> = &'a dyn Fn(&Path) -> Option<String>;

fn least(read: Reader) -> (u64, &'static str) {
    [
        (address_space(read), "what ulimit -v leaves"),
        (control_group(read), "what the control group leaves"),
        (machine(read), "what the machine has free"),
    ]
    .into_iter()
    .filter_map(|(bytes, source)| Some((bytes?, source)))
    .min()
    .unwrap_or((ASSUMED_BYTES, "what any machine is taken to have"))
}

/// The number after `key`, on the first line that starts with it.
fn field(text: &str, key: &str) -> Option<u64> {
    let rest = text.lines().find_map(|line| line.strip_prefix(key))?;
    rest.split_whitespace().next()?.parse().ok()
}

fn address_space(read: Reader) -> Option<u64> {
    let limit = field(&read("/proc/self/limits".as_ref())?, "Max address space")?;
    let used = field(&read("/proc/self/status".as_ref())?, "VmSize:")?;
    Some(limit.saturating_sub(used.saturating_mul(1024)))
}

fn machine(read: Reader) -> Option<u64> {
    let text = read("/proc/meminfo".as_ref())?;
    let swap = field(&text, "SwapFree:").unwrap_or(0);
    Some((field(&text, "MemAvailable:")?.saturating_add(swap)).saturating_mul(1024))
}

/// The least that the process's group or any above it leaves, in either version of cgroups.
fn control_group(read: Reader) -> Option<u64> {
    let left = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let (root, limit, usage, prefix) = match controllers {
            "" => ("/sys/fs/cgroup", "memory.max", "memory.current", ""),
            _ if controllers.split(',').any(|name| name == "memory") => (
                "/sys/fs/cgroup/memory",
                "memory.limit_in_bytes",
                "memory.usage_in_bytes",
                "total_",
            ),
            _ => return None,
        };
        let in_group = |group: &Path| {
            let number =
                |file, key: &str| field(&read(&Path::new(root).join(group).join(file))?, key);
            let limit = number(limit, "")?;
            // Cached files are given up when the memory is needed.
            let cached = ["active_file ", "inactive_file "]
                .map(|key| number("memory.stat", &format!("{prefix}{key}")).unwrap_or(0));
            let used = number(usage, "").unwrap_or(0);
            Some(limit.saturating_sub(cached.into_iter().fold(used, u64::saturating_sub)))
        };
        let groups = Path::new(group.trim_start_matches('/')).ancestors();
        groups.filter_map(in_group).min()
    };
    let groups = read("/proc/self/cgroup".as_ref())?;
    groups.lines().filter_map(left).min()
}

#[test]
fn the_least_limit_counts_less_what_is_in_use() {
    let mut files = Vec::new();
    let mut with = |more: &[(&'static str, &'static str)]| {
        files.splice(..0, more.iter().copied());
        let found = |path: &Path| files.iter().find(|(name, _)| Path::new(name) == path);
        least(&|path| found(path).map(|(_, text)| text.to_string())).0
    };
    assert_eq!(with(&[]), ASSUMED_BYTES);
    let machine = [
        ("/proc/meminfo", "MemAvailable: 90 kB\nSwapFree: 10 kB"),
        (
            "/proc/self/limits",
            "Max address space  unlimited  unlimited",
        ),
        ("/proc/self/status", "VmSize:\t 10 kB"),
        ("/proc/self/cgroup", "4:memory:/old\n0::/job/step"),
        ("/sys/fs/cgroup/job/step/memory.max", "max"),
    ];
    assert_eq!(with(&machine), 102_400);
    let address_space = ("/proc/self/limits", "Max address space  90240  unlimited");
    assert_eq!(with(&[address_space]), 80_000);
    let parent = [
        ("/sys/fs/cgroup/job/memory.max", "70000"),
        ("/sys/fs/cgroup/job/memory.current", "30000"),
        (
            "/sys/fs/cgroup/job/memory.stat",
            "inactive_file 15000\nactive_file 5000",
        ),
    ];
    assert_eq!(with(&parent), 60_000);
    let first_version = ("/sys/fs/cgroup/memory/old/memory.limit_in_bytes", "50000");
    assert_eq!(with(&[first_version]), 50_000);
}
