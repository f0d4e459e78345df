//! All that depends on the operating system: process trees, resource use, permissions and [`signals`].
//!
//! Only Linux is tested. As written, other Unix systems end a run's process group, but cannot follow a process
//! that leaves it, or enforce a memory limit. Elsewhere only the started process is ended.
//!
//! This crate is a part of `bdvd`. Only what `bdvd` re-exports is API, and the rest may change.

pub mod inputs;
pub mod signals;

use std::fs::{self, File, Metadata};
use std::io;
use std::path::{Path, PathBuf};
use std::process::Command;

/// A line such as `model name : …` of a file under `/proc`.
fn proc_field(file: &str, key: &str) -> Option<String> {
    let text = fs::read_to_string(format!("/proc/{file}")).ok()?;
    let (_, value) = text.lines().find(|line| line.starts_with(key))?.split_once(':')?;
    Some(value.trim().to_owned())
}

fn proc_mebibytes(file: &str, key: &str) -> Option<f64> {
    Some(proc_field(file, key)?.trim_end_matches(" kB").parse::<f64>().ok()? / 1024.0)
}

pub fn can_measure_memory() -> bool {
    own_peak_memory().is_some()
}

pub fn own_peak_memory() -> Option<f64> {
    proc_mebibytes("self/status", "VmHWM")
}

pub fn reset_peak_memory() {
    // Where this fails, the peak covers the worker's earlier runs too.
    let _ = fs::write("/proc/self/clear_refs", "5");
}

/// The living processes below `root`.
fn descendants(root: u32) -> Vec<u32> {
    let parent_of = |entry: fs::DirEntry| {
        let process: u32 = entry.file_name().to_str()?.parse().ok()?;
        let stat = fs::read(entry.path().join("stat")).ok()?;
        let stat = String::from_utf8_lossy(&stat);
        let mut fields = stat.rsplit_once(')')?.1.split_whitespace();
        let (state, parent, threads) = (fields.next()?, fields.next()?, fields.nth(15)?);
        // The state is that of the main thread, which may have ended before the others.
        (state != "Z" || threads != "1").then_some((process, parent.parse::<u32>().ok()?))
    };
    let pairs: Vec<_> =
        fs::read_dir("/proc").into_iter().flatten().flatten().filter_map(parent_of).collect();
    let (mut found, mut done) = (vec![root], 0);
    while let Some(&next) = found.get(done).filter(|_| done <= pairs.len()) {
        found
            .extend(pairs.iter().filter(|(_, parent)| *parent == next).map(|(process, _)| process));
        done += 1;
    }
    found.split_off(1)
}

pub fn has_descendants(root: u32) -> bool {
    !descendants(root).is_empty()
}

/// In MiB.
pub fn resident_memory(process: u32) -> Option<f64> {
    proc_mebibytes(&format!("{process}/status"), "VmRSS")
}

/// Each process counts its proportional share of a page, so that a shared one counts once.
pub fn resident_memory_below(root: u32) -> f64 {
    let share = |process| {
        // Threads share their memory, but one that has ended shows none.
        let threads = fs::read_dir(format!("/proc/{process}/task")).ok()?.flatten();
        threads.map(|thread| format!("{process}/task/{}", thread.file_name().display())).find_map(
            |thread| {
                proc_mebibytes(&format!("{thread}/smaps_rollup"), "Pss:")
                    .or_else(|| proc_mebibytes(&format!("{thread}/status"), "VmRSS"))
            },
        )
    };
    descendants(root).into_iter().filter_map(share).sum()
}

/// The running binary, even if a rebuild has replaced its file.
pub fn current_exe() -> io::Result<PathBuf> {
    let link = PathBuf::from(format!("/proc/{}/exe", std::process::id()));
    let named = std::env::current_exe()?;
    Ok(if named.exists() || !link.exists() { named } else { link })
}

pub fn processor_name() -> Option<String> {
    proc_field("cpuinfo", "model name")
}

/// In MiB.
pub fn total_memory() -> Option<f64> {
    proc_mebibytes("meminfo", "MemTotal")
}

/// Whether another program can still read a file that this one has locked.
pub const HAS_ADVISORY_LOCKS: bool = cfg!(unix);

pub use system::*;

#[cfg(unix)]
mod system {
    use std::os::unix::fs::{MetadataExt, OpenOptionsExt, PermissionsExt, fchown};
    use std::os::unix::process::CommandExt;

    use nix::sys::resource::{UsageWho, getrusage};
    use nix::sys::signal::{Signal, kill, killpg};
    use nix::sys::time::TimeValLike;
    use nix::sys::wait::{WaitPidFlag, WaitStatus, waitpid};
    use nix::unistd::Pid;

    use super::*;

    /// Keeps a terminal's Ctrl-C from reaching a worker, where it would look like a crash.
    pub fn in_own_group(command: &mut Command) -> &mut Command {
        command.process_group(0)
    }

    /// By default a new process shares this one's memory until its program starts, and its peak then
    /// includes our code. Setting its group, even to the same one, has it start from a fork instead.
    pub fn with_own_memory(command: &mut Command) -> &mut Command {
        command.gid(nix::unistd::getegid().as_raw())
    }

    /// Makes orphans below this process its children, so that none can slip away.
    pub fn adopt_orphans() {
        #[cfg(target_os = "linux")]
        let _ = nix::sys::prctl::set_child_subreaper(true);
    }

    /// Sends SIGTERM to all processes below `root`, or to its `child` where they cannot be found.
    pub fn ask_to_stop(child: u32, root: u32) {
        let living = Some(descendants(root)).filter(|all| !all.is_empty()).unwrap_or(vec![child]);
        living
            .into_iter()
            .for_each(|process| _ = kill(Pid::from_raw(process as i32), Signal::SIGTERM));
    }

    pub fn end_descendants(root: u32) {
        // A process may fork while it is being ended, so look again.
        for _ in 0..200 {
            let living = descendants(root);
            if living.is_empty() {
                break;
            }
            living
                .into_iter()
                .for_each(|process| _ = kill(Pid::from_raw(process as i32), Signal::SIGKILL));
            std::thread::sleep(std::time::Duration::from_millis(2));
        }
    }

    /// Collects ended children, so that their CPU time counts and no zombie is left.
    pub fn reap_children() {
        while waitpid(None, Some(WaitPidFlag::WNOHANG))
            .is_ok_and(|status| status != WaitStatus::StillAlive)
        {}
    }

    pub fn end_group(leader: u32) {
        let _ = killpg(Pid::from_raw(leader as i32), Signal::SIGKILL);
    }

    /// CPU seconds and peak MiB, of this process or of the children that it has collected.
    pub fn usage(of_children: bool) -> Option<(f64, f64)> {
        let usage =
            getrusage(if of_children { UsageWho::RUSAGE_CHILDREN } else { UsageWho::RUSAGE_SELF })
                .ok()?;
        let per_mebibyte = if cfg!(target_os = "macos") { 1024.0 * 1024.0 } else { 1024.0 };
        Some((
            (usage.user_time() + usage.system_time()).num_microseconds() as f64 / 1e6,
            usage.max_rss() as f64 / per_mebibyte,
        ))
    }

    /// Fails if the name is taken. Only its owner can read a private file.
    pub fn create_new(path: &Path, is_private: bool) -> io::Result<File> {
        let mode = if is_private { 0o600 } else { 0o666 };
        File::options().read(true).write(true).create_new(true).mode(mode).open(path)
    }

    /// Lets those read and write `file` who can the `model`, and no others.
    pub fn copy_access(model: &Metadata, file: &File) -> io::Result<()> {
        // Under another group, the group's rights would be those of other people.
        let has_its_group = fchown(file, None, Some(model.gid())).is_ok();
        let mode = model.mode() & if has_its_group { 0o777 } else { 0o707 };
        file.set_permissions(fs::Permissions::from_mode(mode))
    }

    pub fn host_name() -> String {
        nix::unistd::gethostname().unwrap_or_default().to_string_lossy().into_owned()
    }
}

#[cfg(not(unix))]
mod system {
    use super::*;

    pub fn in_own_group(command: &mut Command) -> &mut Command {
        command
    }

    pub fn with_own_memory(command: &mut Command) -> &mut Command {
        command
    }

    pub fn adopt_orphans() {}

    pub fn ask_to_stop(_: u32, _: u32) {}

    pub fn end_descendants(_: u32) {}

    pub fn reap_children() {}

    pub fn end_group(_: u32) {}

    pub fn usage(_: bool) -> Option<(f64, f64)> {
        None
    }

    pub fn create_new(path: &Path, _: bool) -> io::Result<File> {
        File::create_new(path)
    }

    pub fn copy_access(model: &Metadata, file: &File) -> io::Result<()> {
        file.set_permissions(model.permissions())
    }

    pub fn host_name() -> String {
        std::env::var("COMPUTERNAME").unwrap_or_default()
    }
}
